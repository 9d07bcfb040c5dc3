import type { FastifyInstance } from "fastify";
import { exponentialBuckets, Histogram, Registry } from "prom-client";
import type { Control } from "../../control/index.js";
import { Visit } from "../visit.js";
import { addServerMetrics } from "./server-metrics.js";
import { addTopologyMetrics } from "./topology-metrics.js";

/** Times every request, and serves Prometheus's text format. */
export function serveMetrics(app: FastifyInstance, control: Control): void {
  const durations = new Histogram({
    name: "tailbound_http_request_duration_seconds",
    help: "The time to answer an HTTP request.",
    labelNames: ["route", "status"],
    buckets: exponentialBuckets(0.001, 2, 16),
    registers: [],
  });
  app.addHook("onResponse", (request, reply, done) => {
    durations.observe(
      { route: request.routeOptions.url ?? "none", status: reply.statusCode },
      reply.elapsedTime / 1000,
    );
    done();
  });

  app.get("/metrics", { config: { access: "VIEWER" } }, async ({ principal }, reply) => {
    const registry = new Registry();
    // The server's own figures tell of all topologies, so a token that is limited to some does not get them.
    if (principal.topologies === null) {
      registry.registerMetric(durations);
      registry.registerMetric(app.errors.counter);
      addServerMetrics(registry, control.statistics());
    }
    const caller = { name: principal.name, signal: Visit.until(reply.raw).signal };
    await addTopologyMetrics(registry, control.for(caller), principal);
    return reply.type(registry.contentType).send(await registry.metrics());
  });
}
