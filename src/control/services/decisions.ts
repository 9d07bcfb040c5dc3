import { InputError } from "../../network/input-error.js";
import { formatDuration } from "../../network/quantities/format.js";
import type { DecisionRecord } from "../../store/ledger/entry.js";
import { decisionsById, entriesBySequence } from "../../store/ledger/read.js";
import { searchDecisions } from "../../store/ledger/search.js";
import { topologiesByName } from "../../store/topologies.js";
import type { Decisions, DecisionVerification, Finding } from "../facade/audit.js";
import { checkFilter } from "../inputs/check-filter.js";
import type { Runtime } from "../runtime.js";
import type { PastRequest } from "../worker/decide-again.js";

/** Sums taken in another order, and searches that start elsewhere, end this close together. */
const BOUND_TOLERANCE = 1e-6;

export function createDecisions({ database: { db }, past, studyPool }: Runtime): Decisions {
  return {
    byIds: (ids) => decisionsById(db, ids),
    search: async (topology, filter, request) => searchDecisions(db, topology, checkFilter(filter), request),

    async verify(decision) {
      const [topology] = await topologiesByName(db, [decision.topology]);
      const [entry] =
        topology && decision.sequence !== null ? await entriesBySequence(db, topology.id, [decision.sequence]) : [];
      if (!topology || !entry)
        throw new InputError("Only a decision that is in a ledger can be verified.", ["id"], "NOT_FOUND");
      const before = await past.contents({
        id: topology.id,
        sequence: entry.sequence - 1,
        headHash: entry.previousHash,
      });
      const fresh = await studyPool.runOnce(before, "decideAgain", {
        kind: entry.kind as PastRequest["kind"],
        decisions: entry.decisions,
        position: entry.decisions.findIndex(({ id }) => id === decision.id),
      });
      return compare(decision, fresh);
    },
  };
}

function compare({ verdict, reason, analysis, engineVersion }: DecisionRecord, fresh: Finding): DecisionVerification {
  const recorded = { verdict, reason, delaySeconds: analysis?.delaySeconds ?? null, engineVersion };
  const [then, now] = [recorded.delaySeconds ?? Infinity, fresh.delaySeconds ?? Infinity];
  const boundAgrees =
    then >= now * (1 - BOUND_TOLERANCE) && (analysis?.exact === false || then <= now * (1 + BOUND_TOLERANCE));
  const verdictAgrees = verdict === fresh.verdict;
  const agrees = verdictAgrees && boundAgrees;
  const slack = analysis?.exact === false ? " The recorded bound was not exact, so it need only be no lower." : "";
  const explanation = `${agrees ? "Agrees" : "Differs"}: recorded as ${describe(recorded)}, and now ${describe(fresh)}.${slack}`;
  return { agrees, verdictAgrees, boundAgrees, recorded, fresh, explanation };
}

function describe({ verdict, delaySeconds, engineVersion }: Finding): string {
  const bound = delaySeconds === null ? "no bound" : `a bound of ${formatDuration(delaySeconds)}`;
  return `${verdict.toLowerCase()} with ${bound} by engine ${engineVersion}`;
}
