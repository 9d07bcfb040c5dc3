import { checkPath } from "../network/checks/check-path.js";
import { withPathsAsLinks } from "../network/checks/node-paths.js";
import { counted } from "../network/counted.js";
import type { Flow, FlowRequest } from "../network/flow.js";
import type { Change } from "./change.js";
import type { PathTried } from "./decision.js";
import { Draft } from "./draft.js";
import { accountOf } from "./explain/decision.js";
import { noRouteSentences } from "./explain/no-route.js";
import { capitalize } from "./explain/phrases.js";
import type { NetworkState } from "./network-state.js";
import { largestCount } from "./offers/search.js";
import { isSamePath, placementsOf, placementsToJudge } from "./placements.js";

/** How many flows a path takes, and what stops one more. */
export interface PathHeadroom extends PathTried {
  readonly count: number;
}

export interface Headroom {
  readonly count: number;
  /** True if the count stopped at its ceiling, so that more may fit. */
  readonly capped: boolean;
  readonly paths: readonly PathHeadroom[];
  readonly explanation: string;
}

export const MOST_HEADROOM = 1_000_000;

/** How many more flows like the request fit. As in a run of admissions, each path fills up before the next is used. */
export function headroom(state: NetworkState, asked: FlowRequest): Headroom {
  const request = withPathsAsLinks(asked, state.links, ["flow"]);
  checkPath(request, state.links, ["flow"]);
  const paths: PathHeadroom[] = [];
  let total = 0;
  Draft.run(state, (draft) => {
    for (let flow = nextPlacement(state, request, paths); flow; flow = nextPlacement(state, request, paths)) {
      const copies = copiesOf(state, flow, paths.length + 1);
      const fitting = largestCount((number) => state.fits(copies(number)), MOST_HEADROOM - total);
      total += fitting;
      if (total === MOST_HEADROOM) {
        paths.push({ path: flow.path, count: fitting, reason: "ALL_SLAS_MET", explanation: "No limit was reached." });
        return;
      }
      const { reason, text } = accountOf(state.judge(copies(fitting + 1)));
      const explanation = `${fitting === 0 ? "None fits" : "One more does not fit"}: ${text}`;
      paths.push({ path: flow.path, count: fitting, reason, explanation });
      if (fitting > 0) draft.apply(copies(fitting));
    }
  });
  const capped = total === MOST_HEADROOM;
  const explanation =
    paths.length === 0 ? `None fits: ${noRouteSentences(request, state.links)}` : summarize(total, capped, paths);
  return { count: total, capped, paths, explanation };
}

/** Routes are found afresh each time, since a link that has filled up to the ceiling no longer uses up a try. */
function nextPlacement(state: NetworkState, request: FlowRequest, filled: readonly PathHeadroom[]): Flow | null {
  for (const flow of (filled.length === 0 ? placementsToJudge : placementsOf)(state, request)) {
    if (!filled.some(({ path }) => isSamePath(path, flow.path))) return flow;
  }
  return null;
}

/**
 * Any number of flows as two: one that carries the SLA, and a bundle of the others. All would get the same bound. A
 * single bundle would be too kind, since its sources cannot overtake each other as separate flows can.
 */
function copiesOf(state: NetworkState, flow: Flow, pathNumber: number): (number: number) => Change {
  let name = `${flow.name} on path ${pathNumber}`;
  while (state.flows.has(name) || state.flows.has(`${name}, others`)) name += "'";
  const one = { ...flow, name };
  const others = { ...flow, name: `${name}, others`, sla: null, slaTarget: null };
  return (number) => ({ setFlows: number > 1 ? [one, { ...others, sources: flow.sources * (number - 1) }] : [one] });
}

function summarize(total: number, capped: boolean, paths: readonly PathHeadroom[]): string {
  if (total === 0) return paths[0].explanation;
  const used = paths.filter((path) => path.count > 0);
  const room = `there is room for ${capped ? "at least " : ""}${counted(total, "more such flow")}`;
  if (used.length > 1) return `${capitalize(room)}, over ${used.length} paths.`;
  return capped ? `${capitalize(room)}.` : `${capitalize(room)}. ${used[0].explanation}`;
}
