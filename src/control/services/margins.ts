import { checkViolationProbability } from "../../network/checks/check-sla.js";
import { checkInteger } from "../../network/checks/check-value.js";
import { sampleHistories, SAMPLES_KEPT_FOR_A_FLOW } from "../../store/margin-samples.js";
import { keyAfter, pageOf } from "../../store/page.js";
import type { Margins } from "../facade/margins.js";
import type { Runtime } from "../runtime.js";

export function createMargins(runtime: Runtime): Margins {
  return {
    analyses: (topology, flowNames, exact = false) =>
      runtime.read(exact ? "study" : "margins", topology, "analyses", { flowNames, exact }),
    curves: (topology, flowName) => runtime.read("study", topology, "curves", flowName),
    summary: (topology) => runtime.read("margins", topology, "summarize", undefined),

    async page(topology, filter, request) {
      const offset = Number(keyAfter(request, /^\d{1,9}$/) ?? 0);
      const { margins, totalCount } = await runtime.read("margins", topology, "margins", {
        filter,
        first: request.first,
        offset,
      });
      const end = offset + margins.length;
      return {
        ...pageOf(
          margins,
          request,
          () => String(end),
          async () => totalCount,
        ),
        hasNextPage: end < totalCount,
      };
    },

    async linkStatuses(topology, links, probability) {
      const violationProbability = checkViolationProbability(probability, ["violationProbability"]);
      const statuses = await runtime.read("margins", topology, "linkStatuses", { links, violationProbability });
      const byLink = new Map(statuses.map((status) => [status.link, status]));
      return links.map((link) => byLink.get(link) ?? null);
    },

    histories: async (topology, flowNames, last) =>
      sampleHistories(
        runtime.database.db,
        topology,
        flowNames,
        Math.min(checkInteger(last, ["last"], 0, 2 ** 31), SAMPLES_KEPT_FOR_A_FLOW),
      ),
  };
}
