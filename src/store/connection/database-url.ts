// The one reader of DATABASE_URL. It takes libpq's form and parameters, and Prisma's. No message quotes the URL, which holds a password.
import { checkChoice } from "../../network/checks/check-value.js";
import { type InputError, invalid, quote } from "../../network/input-error.js";
import { readTls, type Tls, TLS_PARAMETERS } from "./tls.js";

/** Pool size and time-outs. */
export interface DatabaseLimits {
  readonly poolSize: number;
  /** For opening a connection to one host. */
  readonly connectMs: number;
  /** For a turn at a connection of the pool. */
  readonly poolWaitMs: number;
  /** For the answer to one statement, its wait for locks included. */
  readonly statementMs: number;
  readonly migrationMs: number;
}

export const DEFAULT_DATABASE_LIMITS: DatabaseLimits = {
  poolSize: 20,
  connectMs: 5000,
  poolWaitMs: 5000,
  // An admission that waits out a read's statement and then its own is still answered within 30 s.
  statementMs: 12_000,
  migrationMs: 3_600_000,
};

/** Whatever is undefined, the driver takes from libpq's PG variables and defaults. */
export interface Host {
  /** A name, an address, or the directory of a Unix socket. */
  readonly host?: string;
  readonly port?: number;
}

export interface DatabaseAddress {
  /** In the order in which they are tried. */
  readonly hosts: readonly Host[];
  readonly user?: string;
  readonly password?: string;
  readonly database?: string;
  readonly applicationName: string;
  readonly options?: string;
  readonly mustBeWritable: boolean;
  readonly tls: Tls;
  readonly limits: DatabaseLimits;
}

export const APPLICATION_NAME = "tailbound";

const FORM = /^postgres(?:ql)?:\/\/(?:([^:/?#]*)(?::([^/?#]*))?@)?([^/?#@]*)(?:\/([^?#]*))?(?:\?([^#]*))?$/;
const HOST_AND_PORT = /^(?:\[([^\]]+)\]|([^:]*))(?::(\d*))?$/;
const MOST = 86_400;

const READ = [
  ...TLS_PARAMETERS,
  ...["host", "port", "user", "password", "dbname", "schema", "options", "target_session_attrs"],
  ...["application_name", "fallback_application_name"],
  ...["connection_limit", "connect_timeout", "pool_timeout", "socket_timeout"],
];
/** These tune a driver in ways that change nothing here. No statement is prepared by name, so poolers need no switch. */
const NEEDLESS = [
  ...["pgbouncer", "statement_cache_size", "max_connection_lifetime", "max_idle_connection_lifetime"],
  ...["keepalives", "keepalives_idle", "keepalives_interval", "keepalives_count", "tcp_user_timeout"],
  ...["client_encoding", "sslcompression", "sslsni", "gssencmode", "load_balance_hosts", "uselibpqcompat"],
  ...["max", "prepare", "idle_timeout", "max_lifetime", "fetch_types"],
];
/** To pass over one of these would connect to another server, or less safely, than was asked for. */
const UNSUPPORTED = ["hostaddr", "service", "passfile", "require_auth", "requirepeer", "sslcrldir", "replication"];

/** `limits` go before those in the URL. */
export function readDatabaseUrl(url: string, limits: Partial<DatabaseLimits> = {}): DatabaseAddress {
  const match = FORM.exec(url);
  if (!match) throw malformed();
  const [, user, password, hosts, database, query] = match;
  const given = new Map([...new URLSearchParams(query)].filter(([, value]) => value !== ""));
  refuseUnsupported(given);
  const attributes = given.get("target_session_attrs") ?? "any";
  checkChoice(attributes, ["DATABASE_URL", "target_session_attrs"], ["any", "read-write", "primary"]);

  return {
    hosts: readHosts(hosts, given),
    user: given.get("user") ?? decode(user),
    password: given.get("password") ?? decode(password),
    database: given.get("dbname") ?? decode(database),
    applicationName:
      given.get("application_name") ??
      (process.env.PGAPPNAME || given.get("fallback_application_name") || APPLICATION_NAME),
    options: readOptions(given),
    mustBeWritable: attributes !== "any",
    tls: readTls(given),
    limits: { ...readLimits(given), ...limits },
  };
}

function refuseUnsupported(given: ReadonlyMap<string, string>): void {
  const name = given.get("gssencmode") === "require" ? "gssencmode" : UNSUPPORTED.find((each) => given.has(each));
  if (name) throw invalid(["DATABASE_URL"], `has the parameter ${quote(name)}, which is not supported`);
  if ((given.get("schema") ?? "public") !== "public")
    throw invalid(["DATABASE_URL"], "may name no schema but `public`");
}

function readHosts(authority: string, given: ReadonlyMap<string, string>): Host[] {
  const written = authority.split(",").map((each) => {
    const match = HOST_AND_PORT.exec(each);
    if (!match) throw malformed();
    return { host: decode(match[1] ?? match[2]), port: match[3] };
  });
  const hosts = given.get("host")?.split(",") ?? written.map(({ host }) => host);
  const ports = given.get("port")?.split(",") ?? written.map(({ port }) => port);
  if (ports.length > 1 && ports.length !== hosts.length)
    throw invalid(["DATABASE_URL"], "must have one port, or one for each host");
  return hosts.map((host, index) => {
    const port = ports[index] ?? (ports.length === 1 ? ports[0] : undefined);
    if (port && !(/^\d+$/.test(port) && Number(port) >= 1 && Number(port) <= 65_535))
      throw invalid(["DATABASE_URL"], "must have a port from 1 to 65535");
    return { host, port: port ? Number(port) : undefined };
  });
}

/** Any other parameter is taken for a setting of Postgres, which refuses by name those that it does not know. */
function readOptions(given: ReadonlyMap<string, string>): string | undefined {
  const settings = [...given]
    .filter(([name]) => !READ.includes(name) && !NEEDLESS.includes(name))
    .map(([name, value]) => `-c ${`${name}=${value}`.replace(/[\\\s]/g, "\\$&")}`);
  return [given.get("options") ?? [], settings].flat().join(" ") || undefined;
}

/** To libpq and Prisma 0 means no limit. Here every wait has one, so it means the default. */
function readLimits(given: ReadonlyMap<string, string>): DatabaseLimits {
  const number = (name: string): number => {
    const text = given.get(name) ?? "0";
    if (/^\d+$/.test(text) && Number(text) <= MOST) return Number(text);
    throw invalid(["DATABASE_URL", name], `must be a whole number from 0 to ${MOST}`);
  };
  const defaults = DEFAULT_DATABASE_LIMITS;
  return {
    ...defaults,
    poolSize: number("connection_limit") || defaults.poolSize,
    connectMs: 1000 * number("connect_timeout") || defaults.connectMs,
    poolWaitMs: 1000 * number("pool_timeout") || defaults.poolWaitMs,
    statementMs: 1000 * number("socket_timeout") || defaults.statementMs,
  };
}

function decode(part: string | undefined): string | undefined {
  try {
    return part ? decodeURIComponent(part) : undefined;
  } catch {
    throw malformed();
  }
}

function malformed(): InputError {
  const form = "postgresql://USER:PASSWORD@HOST:PORT/DATABASE";
  return invalid(["DATABASE_URL"], `must have the form ${form}, with any / ? # or % in a part percent-encoded`);
}
