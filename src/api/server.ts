import type { AddressInfo } from "node:net";
import type { Control } from "../control/index.js";
import { guardRoutes } from "./access/guard-routes.js";
import { ApiError } from "./errors/api-error.js";
import { ErrorReporter } from "./errors/error-reporter.js";
import { handleHttpErrors, refuse } from "./errors/handle-http-errors.js";
import { Gate } from "./gate.js";
import { serveLedgerExport } from "./ledger/export-route.js";
import { serveLedgerVerification } from "./ledger/verification-route.js";
import type { ApiLimits } from "./limits/limits.js";
import { serveMetrics } from "./metrics/metrics-route.js";
import { serveGraphql } from "./routes/graphql.js";
import { serveHealth } from "./routes/health.js";
import { servePages } from "./routes/pages.js";
import { serveWebSocket } from "./websocket/serve-websocket.js";
import fastify, { type FastifyBaseLogger, type FastifyInstance, LogController } from "fastify";

export interface ServerOptions {
  readonly control: Control;
  readonly host: string;
  readonly port: number;
  readonly limits: ApiLimits;
  readonly drainSeconds: number;
  readonly log: FastifyBaseLogger;
}

export interface Server {
  /** Such as `http://127.0.0.1:4000`. */
  readonly origin: string;
  /** The path of every route. */
  readonly routes: ReadonlySet<string>;
  /** Takes no new connection, and resolves when the requests under way are answered or their time is up. */
  drain(): Promise<void>;
}

const RECEIVE_REQUEST_MILLISECONDS = 60_000;
const IDLE_SWEEP_MILLISECONDS = 50;

export async function startServer({ control, host, port, limits, drainSeconds, log }: ServerOptions): Promise<Server> {
  const app = fastify({
    loggerInstance: log,
    logController: new LogController({ disableRequestLogging: true }),
    bodyLimit: limits.bodyBytes,
    requestTimeout: RECEIVE_REQUEST_MILLISECONDS,
    return503OnClosing: false,
    frameworkErrors: (_error, _request, reply) =>
      refuse(reply, new ApiError("BAD_REQUEST", "The address is malformed.")),
  });
  app.decorate("errors", new ErrorReporter(log));
  const gate = new Gate(control, limits);
  const routes = new Set<string>();
  let draining = false;

  app.addHook("onRoute", ({ url }) => void routes.add(url));
  guardRoutes(app, gate);
  handleHttpErrors(app, limits);
  logRequests(app);
  serveMetrics(app, control);
  serveHealth(app, control, () => draining);
  serveLedgerExport(app, control);
  serveLedgerVerification(app, control);
  await serveGraphql(app, gate);
  await servePages(app);
  const drainSockets = serveWebSocket(app, gate);
  await app.listen({ host, port });

  return {
    origin: originOf(app.server.address() as AddressInfo),
    routes,
    async drain() {
      draining = true;
      const sweep = setInterval(() => app.server.closeIdleConnections(), IDLE_SWEEP_MILLISECONDS);
      const deadline = setTimeout(() => app.server.closeAllConnections(), drainSeconds * 1000);
      await Promise.all([drainSockets(), app.close()]);
      clearInterval(sweep);
      clearTimeout(deadline);
    },
  };
}

/** No header, body or raw address is logged, since any of them may hold a token. */
function logRequests(app: FastifyInstance): void {
  app.addHook("onResponse", (request, reply, done) => {
    const { method, routeOptions, principal } = request;
    const milliseconds = Math.round(reply.elapsedTime * 10) / 10;
    request.log.info(
      { method, route: routeOptions.url, status: reply.statusCode, actor: principal?.name, milliseconds },
      "Request",
    );
    done();
  });
}

function originOf({ address, family, port }: AddressInfo): string {
  if (address === "0.0.0.0" || address === "::") return `http://127.0.0.1:${port}`;
  return `http://${family === "IPv6" ? `[${address}]` : address}:${port}`;
}
