import { PassThrough } from "node:stream";
import type { FastifyInstance } from "fastify";
import type { Control, KeptHashes, VerificationProgress } from "../../control/index.js";
import { invalid } from "../../network/input-error.js";
import { formatError } from "../errors/format-error.js";
import { Visit } from "../visit.js";
import { requestedTopology } from "./requested-topology.js";

/** Often enough that no proxy takes the connection for idle. */
const PROGRESS_EVERY_MS = 1000;
const PARAMETERS = ["topology", "knownHash", "afterHash"];

/** Verifies a ledger for as long as the client stays. It streams JSON Lines: `progress`, and last `report` or `errors`. */
export function serveLedgerVerification(app: FastifyInstance, control: Control): void {
  app.get<{ Querystring: KeptHashes & { topology: string } }>(
    "/ledger/verification",
    { config: { access: "AUDITOR" }, exposeHeadRoute: false },
    async (request, reply) => {
      checkParameters(request.query);
      const topology = await requestedTopology(request, control);
      const { ledger } = control.for({ name: request.principal.name, signal: Visit.until(reply.raw).signal });
      let progress: VerificationProgress = { entryCount: 0, totalCount: topology.sequence };
      const verification = ledger.verifyAtLength(topology, request.query, (latest) => (progress = latest));

      const lines = new PassThrough();
      const showProgress = (): unknown => lines.writableNeedDrain || lines.write(lineOf({ progress }));
      const timer = setInterval(showProgress, PROGRESS_EVERY_MS);
      showProgress();
      void verification
        .then(
          (report) => ({ report }),
          (error: unknown) => ({ errors: [formatError(error, request.log)] }),
        )
        .then((last) => {
          clearInterval(timer);
          lines.end(lineOf(last));
        });
      return reply
        .type("application/x-ndjson; charset=utf-8")
        .headers({ "cache-control": "no-store", "x-accel-buffering": "no" })
        .send(lines);
    },
  );
}

/** A misspelt `knownHash` that was passed over would let a rewritten ledger pass. */
function checkParameters(query: object): void {
  for (const [name, value] of Object.entries(query)) {
    if (!PARAMETERS.includes(name)) throw invalid([name], `is none of ${PARAMETERS.join(", ")}`);
    if (typeof value !== "string") throw invalid([name], "is given more than once");
  }
}

function lineOf(value: object): string {
  return `${JSON.stringify(value)}\n`;
}
