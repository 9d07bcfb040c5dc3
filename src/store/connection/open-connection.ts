import { Connection, type Route } from "./connection.js";
import type { DatabaseAddress } from "./database-url.js";

const NO_TLS_OFFERED = /does not support SSL/;

/** In the order in which libpq tries them. A Unix socket never has TLS. */
export function routesTo({ hosts, tls }: DatabaseAddress): Route[] {
  return hosts.flatMap((host) =>
    (host.host?.startsWith("/") ? [false] : tls.tries).map((useTls) => ({ ...host, useTls })),
  );
}

/** Connects by the first route that works. If none does, it fails with the error that says most. */
export async function openConnection(address: DatabaseAddress): Promise<{ connection: Connection; route: Route }> {
  const errors: Error[] = [];
  let unreached: Route | undefined;
  for (const route of routesTo(address)) {
    if (unreached && unreached.host === route.host && unreached.port === route.port) continue;
    const connection = new Connection(address, route);
    try {
      await connection.connect();
      await connection.prepare();
      return { connection, route };
    } catch (error) {
      void connection.end();
      errors.push(error as Error);
      if (isUnreachable(error as Error)) unreached = route;
    }
  }
  throw errors.find(({ message }) => !NO_TLS_OFFERED.test(message)) ?? errors[0];
}

function isUnreachable({ code, message }: NodeJS.ErrnoException): boolean {
  return message === "timeout expired" || /^(ECONNREFUSED|ENOTFOUND|EHOSTUNREACH|ENETUNREACH)$/.test(code ?? "");
}
