import { Readable } from "node:stream";
import type { FastifyInstance } from "fastify";
import { type Control, HistoryLost, type Topology } from "../../control/index.js";
import { pagesOf } from "../common/pages-of.js";
import { Visit } from "../visit.js";
import { requestedTopology } from "./requested-topology.js";

/** Streams a ledger as JSON Lines, up to the entry that was its last when the request came. */
export function serveLedgerExport(app: FastifyInstance, control: Control): void {
  app.get<{ Querystring: { topology: string } }>(
    "/ledger",
    { config: { access: "AUDITOR" } },
    async (request, reply) => {
      const topology = await requestedTopology(request, control);
      const caller = { name: request.principal.name, signal: Visit.until(reply.raw).signal };
      return reply
        .type("application/x-ndjson; charset=utf-8")
        .header("cache-control", "no-store")
        .header("tailbound-entry-count", topology.sequence)
        .header("tailbound-head-hash", topology.headHash)
        .send(Readable.from(lines(control.for(caller), topology), { objectMode: false }));
    },
  );
}

async function* lines(control: Control, topology: Topology): AsyncGenerator<string> {
  let remaining = topology.sequence;
  for await (const entries of pagesOf((page) => control.ledger.search(topology, { oldestFirst: true }, page))) {
    const [now] = await control.topologies.byNames([topology.name]);
    if (now?.id !== topology.id || now.sequence < topology.sequence) throw new HistoryLost();
    yield entries
      .slice(0, remaining)
      .map(({ hash, text }) => `${JSON.stringify({ hash, text })}\n`)
      .join("");
    remaining -= entries.length;
    if (remaining <= 0) return;
  }
}
