import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { ConnectionOptions, SecureVersion } from "node:tls";
import { checkChoice } from "../../network/checks/check-value.js";
import { invalid } from "../../network/input-error.js";

/** For each sslmode, whether its first try, and its second, use TLS. `no-verify` is node-postgres's. */
const TRIES = {
  disable: [false],
  allow: [false, true],
  prefer: [true, false],
  require: [true],
  "no-verify": [true],
  "verify-ca": [true],
  "verify-full": [true],
};
type Mode = keyof typeof TRIES;

const VERSIONS: SecureVersion[] = ["TLSv1", "TLSv1.1", "TLSv1.2", "TLSv1.3"];

export const TLS_PARAMETERS = [
  ...["sslmode", "sslrootcert", "sslcert", "sslkey", "sslpassword", "sslcrl", "sslnegotiation", "channel_binding"],
  ...["ssl_min_protocol_version", "ssl_max_protocol_version", "ssl", "sslaccept", "sslidentity"],
];

export interface Tls {
  readonly tries: readonly boolean[];
  /** Reads the files anew, so that a renewed certificate needs no restart. */
  readonly options: () => ConnectionOptions;
  readonly negotiation: "postgres" | "direct";
  readonly channelBinding: "disable" | "prefer" | "require";
}

/** What a URL's parameters, or else libpq's variables, ask of TLS. */
export function readTls(given: ReadonlyMap<string, string>): Tls {
  const text = (name: string): string | undefined =>
    given.get(name) ?? (process.env[`PG${name.replaceAll("_", "").toUpperCase()}`] || undefined);
  const choice = <Choice extends string>(name: string, choices: readonly Choice[]): Choice | undefined => {
    const value = text(name);
    return value === undefined ? undefined : checkChoice(value, ["DATABASE_URL", name], choices);
  };

  // To libpq `sslcert` is the client's certificate, which needs a key. To Prisma it is the root.
  const key = text("sslkey") ?? (text("sslcert") && inHome("postgresql.key"));
  const named = text("sslrootcert") ?? (key ? undefined : text("sslcert"));
  const root = named === "system" ? undefined : (named ?? inHome("root.crt"));
  const ssl = choice("ssl", ["true", "1", "false", "0", "require", "no-verify"]);
  const strict = choice("sslaccept", ["strict", "accept_invalid_certs"]) === "strict";
  const negotiation = choice("sslnegotiation", ["postgres", "direct"] as const) ?? "postgres";
  const asksForTls = strict || Boolean(named ?? key ?? text("sslidentity")) || negotiation === "direct";
  const mode = choice("sslmode", Object.keys(TRIES) as Mode[]) ?? impliedMode(ssl, asksForTls);
  if (named === "system" && mode !== "verify-full")
    throw invalid(["DATABASE_URL"], "has sslrootcert=system, which needs sslmode=verify-full");
  if (negotiation === "direct" && TRIES[mode].includes(false))
    throw invalid(["DATABASE_URL"], "has sslnegotiation=direct, which needs sslmode=require or stronger");

  const checksChain = strict || mode.startsWith("verify") || (root !== undefined && mode !== "no-verify");
  // Anyone can get a certificate from a public authority, so with those the name is always checked.
  const checksName = strict || mode === "verify-full" || root === undefined;
  const minVersion = choice("ssl_min_protocol_version", VERSIONS);
  const maxVersion = choice("ssl_max_protocol_version", VERSIONS);
  const options = (): ConnectionOptions => ({
    rejectUnauthorized: checksChain,
    ...(!checksName && { checkServerIdentity: () => undefined }),
    ...(minVersion && { minVersion }),
    ...(maxVersion && { maxVersion }),
    ca: contentsOf(root),
    crl: contentsOf(text("sslcrl")),
    cert: contentsOf(key && text("sslcert")),
    key: contentsOf(key),
    pfx: contentsOf(text("sslidentity")),
    passphrase: given.get("sslpassword"),
  });
  if (mode !== "disable") options();
  const channelBinding = choice("channel_binding", ["disable", "prefer", "require"] as const) ?? "disable";
  const insists = mode !== "disable" && (strict || channelBinding === "require");
  return { tries: insists ? [true] : TRIES[mode], options, negotiation, channelBinding };
}

/** Without `sslmode`, a URL that speaks of TLS gets the strictest, as in node-postgres. */
function impliedMode(ssl: string | undefined, asksForTls: boolean): Mode {
  if (ssl === "false" || ssl === "0") return "disable";
  if (ssl === "require" || ssl === "no-verify") return ssl;
  return ssl !== undefined || asksForTls ? "verify-full" : "allow";
}

function inHome(name: string): string | undefined {
  const file = process.env.HOME && join(process.env.HOME, ".postgresql", name);
  return file && existsSync(file) ? file : undefined;
}

function contentsOf(file: string | undefined): Buffer | undefined {
  try {
    return file ? readFileSync(file) : undefined;
  } catch (error) {
    throw invalid(["DATABASE_URL"], `names a file that cannot be read: ${(error as Error).message}`);
  }
}
