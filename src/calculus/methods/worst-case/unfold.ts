import type { QueueService } from "./queue-service.js";
import type { Hop, TrunkQueue } from "./trunk-graph.js";

/** What opening a stage costs beside its hops, counted in hops. */
const STAGE_VISITS = 8;

/** A copy of a trunk at one stage. It follows the tree down to the stage of depth `exitDepth`, and ends there. */
export interface Strand {
  readonly hop: Hop;
  readonly exitDepth: number;
}

/** A copy of a link, for one way from it to the flow's last link. Parents come before their feeders in a tree. */
export interface Stage {
  readonly id: number;
  readonly parent: Stage | null;
  /** The links from it to the root, and those from it to the flow's path. */
  readonly depth: number;
  readonly level: number;
  /** The flow's own hop, if the stage is on its path. */
  readonly own: Hop | null;
  /** Of the queues that feed the parent, the one served last. */
  readonly queue: TrunkQueue;
  /** The strands that it hands to its parent, as they are there. */
  readonly onward: readonly Strand[];
  /** Null where the tree is cut: nothing is known of the stage but the bursts of `onward`. */
  service: QueueService | null;
  readonly strands: Strand[];
  readonly feeders: Stage[];
}

export interface UnfoldingRules {
  /** Undefined for a queue at which the tree must be cut. */
  serviceOf(queue: TrunkQueue): QueueService | undefined;
  /** True if a stage holds the cross queues too, false if the caller takes them off the service. */
  readonly holdsCrossQueues: boolean;
  /** Levels are opened whole, the nearest to the path first, while they fit in this many visits to hops. */
  readonly maxVisits: number;
  readonly maxLevel: number;
}

/** Unfolds what lies upstream of a hop into a tree, root first. Null if a link on its path cannot be opened. */
export function unfold(last: Hop, rules: UnfoldingRules): Stage[] | null {
  const stages: Stage[] = [];
  const sprout = (parent: Stage | null, own: Hop | null, queue: TrunkQueue, onward: readonly Strand[]): void => {
    const [depth, level] = parent ? [parent.depth + 1, own ? 0 : parent.level + 1] : [0, 0];
    const id = stages.length;
    stages.push({ id, parent, depth, level, own, queue, onward, service: null, strands: [], feeders: [] });
    parent?.feeders.push(stages[id]);
  };
  const membersOf = (queue: TrunkQueue): TrunkQueue[] => [
    queue,
    ...((rules.holdsCrossQueues && rules.serviceOf(queue)?.crossQueues) || []),
  ];
  const visitsOf = (stage: Stage): number =>
    membersOf(stage.queue).reduce((sum, { hops }) => sum + hops.length, stage.depth + STAGE_VISITS);

  const open = (stage: Stage): void => {
    stage.service = rules.serviceOf(stage.queue) ?? null;
    if (!stage.service) return;
    const exitDepths = new Map<number, number>();
    for (const { hop, exitDepth } of stage.onward) if (hop.previous) exitDepths.set(hop.previous.id, exitDepth);
    const inflows = new Map<TrunkQueue, Strand[]>();
    for (const { hops } of membersOf(stage.queue)) {
      for (const hop of hops) {
        const strand = { hop, exitDepth: exitDepths.get(hop.id) ?? stage.depth };
        stage.strands.push(strand);
        if (!hop.previous) continue;
        const inflow = inflows.get(hop.previous.queue);
        if (inflow) inflow.push(strand);
        else inflows.set(hop.previous.queue, [strand]);
      }
    }
    // A queue that is another's cross traffic joins that one's stage. The lowest classes choose first.
    for (const queue of [...inflows.keys()].sort((a, b) => b.trafficClass - a.trafficClass)) {
      if (!inflows.has(queue)) continue;
      const members = membersOf(queue).filter((member) => inflows.has(member));
      const onward = members.flatMap((member) => inflows.get(member) ?? []);
      const own = stage.own?.previous;
      sprout(stage, own && members.includes(own.queue) ? own : null, queue, onward);
      for (const member of members) inflows.delete(member);
    }
  };

  sprout(null, last, last.queue, []);
  let visits = 0;
  for (const stage of stages) {
    if (!stage.own) continue;
    visits += visitsOf(stage);
    open(stage);
    if (!stage.service) return null;
  }
  let frontier = stages.filter((stage) => !stage.own);
  while (frontier.length > 0 && frontier[0].level <= rules.maxLevel) {
    for (const stage of frontier) visits += visitsOf(stage);
    if (visits > rules.maxVisits) break;
    frontier.forEach(open);
    frontier = frontier.flatMap((stage) => stage.feeders);
  }
  return stages;
}
