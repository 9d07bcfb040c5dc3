import type { LinkStatus, Margin, MarginFilter } from "../../admission/status.js";
import type { Analysis, ViolationCurve } from "../../calculus/analysis.js";
import { checkViolationProbability } from "../../network/checks/check-sla.js";
import { checkInteger } from "../../network/checks/check-value.js";
import { sampleHistories, SAMPLES_KEPT_FOR_A_FLOW } from "../../store/margin-samples.js";
import { keyAfter, type Page, pageOf, type PageRequest } from "../../store/page.js";
import type { MarginSample, Topology } from "../../store/records.js";
import type { Runtime } from "../runtime.js";
import type { ClassOnLink, TopologySummary } from "../worker/tasks.js";

/** These show every commit of every server up to the call, and nothing that is not committed. */
export class Margins {
  constructor(private readonly runtime: Runtime) {}

  /** Null for a flow that has no SLA, or is not there. */
  analyses(topology: Topology, flowNames: readonly string[], exact = false): Promise<(Analysis | null)[]> {
    return this.runtime.read(exact ? "long" : "margins", topology, "analyses", { flowNames, exact });
  }

  curves(topology: Topology, flowName: string): Promise<ViolationCurve[]> {
    return this.runtime.read("long", topology, "curves", flowName);
  }

  summary(topology: Topology): Promise<TopologySummary> {
    return this.runtime.read("margins", topology, "summarize", undefined);
  }

  /** Tightest first. The cursor is a rank, since margins move. */
  async page(topology: Topology, filter: MarginFilter, request: PageRequest): Promise<Page<Margin>> {
    const offset = Number(keyAfter(request, /^\d{1,9}$/) ?? 0);
    const wanted = { filter, first: request.first, offset };
    const { margins, totalCount } = await this.runtime.read("margins", topology, "margins", wanted);
    const end = offset + margins.length;
    const page = pageOf(
      margins,
      request,
      () => String(end),
      async () => totalCount,
    );
    return { ...page, hasNextPage: end < totalCount };
  }

  async linkStatuses(
    topology: Topology,
    links: readonly string[],
    probability: number,
  ): Promise<(LinkStatus | null)[]> {
    const wanted = { links, probability: checkViolationProbability(probability, ["violationProbability"]) };
    const statuses = await this.runtime.read("margins", topology, "linkStatuses", wanted);
    const byLink = new Map(statuses.map((status) => [status.link, status]));
    return links.map((link) => byLink.get(link) ?? null);
  }

  busiestClasses(topology: Topology, most: number, probability: number): Promise<ClassOnLink[]> {
    return this.runtime.read("margins", topology, "busiestClasses", { most, probability });
  }

  /** Each flow's newest samples, at most `last` of them, oldest first. */
  async histories(topology: Topology, flowNames: readonly string[], last: number): Promise<MarginSample[][]> {
    const count = Math.min(checkInteger(last, ["last"], 0, 2 ** 31), SAMPLES_KEPT_FOR_A_FLOW);
    return sampleHistories(this.runtime.database.db, topology, flowNames, count);
  }
}
