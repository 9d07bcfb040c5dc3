import { graphql, type ResultOf } from "../../client/graphql.js";
import { SLA } from "../../client/shared.js";
import { allPages } from "./client.js";
import { useSession } from "./session.js";
import { useLoad } from "./use-load.js";

const SLA_TARGETS = graphql(
  `query ($first: Int, $after: String) {
    slaTargets(first: $first, after: $after) { nodes { name sla { ...Sla } } pageInfo { hasNextPage endCursor } }
  }`,
  [SLA],
);
type SlaTarget = ResultOf<typeof SLA_TARGETS>["slaTargets"]["nodes"][number];

export function useSlaTargets(): readonly SlaTarget[] {
  const { request } = useSession();
  const load = (signal: AbortSignal): Promise<SlaTarget[]> =>
    allPages(async (page) => (await request(SLA_TARGETS, page, signal)).slaTargets);
  return useLoad("", load).data ?? [];
}
