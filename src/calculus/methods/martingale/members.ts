import { compareNames } from "../../../network/compare-names.js";
import type { Flow } from "../../../network/flow.js";
import type { Process } from "../../traffic/process.js";
import { sourceKeyOf, sourceOf } from "../../traffic/source-of.js";
import type { OneQueue } from "../one-queue/one-queue.js";
import { serviceProcessOf } from "./service-process.js";

/** Sources of a queue that are alike in every way, or its service. */
export interface Member {
  readonly process: Process;
  count: number;
  /** It counts until the tagged data leaves, and not only until that arrives. */
  readonly overtakes: boolean;
  /** Its process may depend on those of other members. */
  readonly correlated: boolean;
  /** The most by which a source exceeds its process in a span: a burst, or a packet that had nearly gathered. */
  readonly excessBits: number;
  /** The width of that excess's range, where it is independent of all others and has mean zero. Else null. */
  readonly excessRangeBits: number | null;
  /** The most that this mean may be above zero after all, where packets have only some phases. */
  readonly excessBiasBits: number;
}

export interface Members {
  /** In an order that does not depend on the flows' names or order. */
  readonly all: readonly Member[];
  readonly byFlow: ReadonlyMap<Flow, Member>;
  /** The groups that have a random source here. */
  readonly randomGroups: ReadonlySet<string>;
}

export function membersOf(queue: OneQueue): Members | string {
  const flows = [...queue.inOrder, ...queue.overtaking];
  const groupSizes = sourcesByGroup(flows);
  const randomSizes = sourcesByGroup(flows.filter((flow) => sourceOf(flow).isStochastic));
  const byKey = new Map<string, Member>();
  const byFlow = new Map<Flow, Member>();
  for (const [index, flow] of flows.entries()) {
    const overtakes = index >= queue.inOrder.length;
    // A regulated source in a group is taken at its worst, so a random one need not fear it.
    const peers = (sourceOf(flow).isStochastic ? randomSizes : groupSizes).get(flow.correlationGroup) ?? 0;
    const key = `${sourceKeyOf(flow)} ${overtakes} ${peers > 1}`;
    const member = byKey.get(key) ?? createMember(flow, overtakes, peers > 1);
    if (!member) return `Nothing is known of the moments of flow \`${flow.name}\`.`;
    member.count += flow.sources;
    byKey.set(key, member);
    byFlow.set(flow, member);
  }
  const process = serviceProcessOf(queue.link, queue.share);
  const service = {
    process,
    count: 1,
    overtakes: true,
    correlated: false,
    excessBits: 0,
    excessRangeBits: null,
    excessBiasBits: 0,
  };
  const sources = [...byKey].sort(([a], [b]) => compareNames(a, b)).map(([, member]) => member);
  const randomGroups = new Set([...randomSizes.keys()].filter((group) => group !== null));
  return { all: [service, ...sources], byFlow, randomGroups };
}

function createMember(flow: Flow, overtakes: boolean, correlated: boolean): Member | null {
  const { isStochastic, excessBits, phaseStepBits = 0, process: processOf } = sourceOf(flow);
  const process = processOf();
  if (!process) return null;
  // Rounding to packets errs within one packet. A bucket's level may fall as well as rise by its burst.
  const rangeBits = isStochastic ? excessBits : 2 * excessBits;
  const excessRangeBits = correlated || process.peakBps === Infinity || excessBits === 0 ? null : rangeBits;
  return { process, count: 0, overtakes, correlated, excessBits, excessRangeBits, excessBiasBits: phaseStepBits };
}

function sourcesByGroup(flows: readonly Flow[]): Map<string | null, number> {
  const sizes = new Map<string | null, number>();
  for (const { correlationGroup, sources } of flows) {
    if (correlationGroup !== null) sizes.set(correlationGroup, (sizes.get(correlationGroup) ?? 0) + sources);
  }
  return sizes;
}
