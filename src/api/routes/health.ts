import type { FastifyInstance } from "fastify";
import type { Control } from "../../control/index.js";

const PROBE = { config: { access: "PUBLIC" }, logLevel: "warn" } as const;

export function serveHealth(app: FastifyInstance, control: Control, isDraining: () => boolean): void {
  app.get("/healthz", PROBE, async () => ({ status: "alive" }));

  let lastReason: string | undefined;
  app.get("/readyz", PROBE, async (_, reply) => {
    if (isDraining()) return reply.code(503).send({ status: "draining" });
    const obstacle = await control.obstacle();
    if (obstacle && obstacle.reason !== lastReason)
      app.log.warn({ reason: obstacle.reason, cause: obstacle.cause && String(obstacle.cause) }, "Not ready");
    lastReason = obstacle?.reason;
    if (obstacle) return reply.code(503).send({ status: "database unavailable", reason: obstacle.reason });
    return { status: "ready" };
  });
}
