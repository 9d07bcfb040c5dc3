// A probabilistic bound takes periodic and token-bucket sources to have independent phases, unless they name a
// correlation group. Sources that one clock drives do not, and nothing in a request shows whether they are.
import type { Analysis } from "../../calculus/analysis.js";
import { slaOf } from "../../calculus/analyze.js";
import { total } from "../../calculus/numerics/total.js";
import { receiversOf } from "../../calculus/receiver.js";
import { sourceOf } from "../../calculus/traffic/source-of.js";
import { type Flow, linkNamesOf } from "../../network/flow.js";
import { formatDuration } from "../../network/quantities/format.js";
import { durationApartFrom, limit, quote } from "../explain/phrases.js";
import { mayShareClock } from "../state/burst-index.js";
import { LiveNetwork } from "../state/live-network.js";
import { allowedDelaySeconds } from "../state/receivers.js";
import { analyzeForVerdict } from "../state/violations.js";

/** A delay bound that is at hand for an admitted flow. */
export type BoundOf = (flow: Flow) => number | undefined;

/** In a small network, a flow whose estimate takes this share of the queueing that it can afford is analysed in full. */
const SUSPECT_SHARE = 0.25;
const MOST_SUSPECTS = 4;
/** In a large network, a port with more promises than this has them looked at only each time that its bursts have grown by a step. */
const FEW_PROMISES = 8;
const BURST_STEP = 1.25;
/** No user's group has this name. */
const ONE_CLOCK = "\0";

interface Suspect {
  readonly flow: Flow;
  readonly delaySeconds: number;
  /** Its estimated queueing on one clock, over what its SLA leaves for that. */
  readonly share: number;
}

/** Tells of a promise that would not hold on one clock: the flow's own, or else one that its sources bear on. */
export function oneClockWarning(
  network: LiveNetwork,
  flow: Flow,
  analysis: Analysis | null,
  boundOf: BoundOf | null,
): string | null {
  const mayLean = analysis?.meetsSla && analysis.sla.violationProbability > 0 && analysis.method !== "TFA";
  const own = mayLean ? outcomeOf(network, estimate(network, flow, analysis.delaySeconds ?? undefined)) : null;
  if (own) return warning("Its promise", "on its path", own);
  if (!boundOf || !mayShareClock(flow)) return null;

  const suspects = neighboursOf(network, flow)
    .flatMap((other) => estimate(network, other, boundOf(other)) ?? [])
    .sort((a, b) => b.share - a.share);
  for (const suspect of suspects.slice(0, MOST_SUSPECTS)) {
    const outcome = outcomeOf(network, suspect);
    if (outcome && (boundOf(suspect.flow) !== undefined || analyzeForVerdict(network, suspect.flow).meetsSla)) {
      return warning(`The promise to ${quote(suspect.flow.name)}`, "on its path, this flow's among them,", outcome);
    }
  }
  return null;
}

function warning(promise: string, where: string, outcome: string): string {
  return (
    `${promise} assumes that the periodic and token-bucket sources ${where} have independent phases. ` +
    `On one clock ${outcome}. Give flows whose sources may send together the same \`correlationGroup\`.`
  );
}

/** The flows with a probabilistic SLA that share a port with this one. */
function neighboursOf({ view, bursts, isSmall }: LiveNetwork, flow: Flow): Flow[] {
  const stepOf = (bits: number): number => Math.floor(Math.log(Math.max(bits, 1)) / Math.log(BURST_STEP));
  const neighbours = new Set<Flow>();
  for (const { queue, traffic } of view.queues.aggregatesOf(flow)) {
    const promises = bursts.promisesAt(queue.port);
    if (promises.size > FEW_PROMISES && !isSmall) {
      const burstBits = bursts.burstBitsAt(queue.port.link);
      if (stepOf(burstBits) === stepOf(burstBits - flow.sources * sourceOf(traffic.onWire(flow)).excessBits)) continue;
    }
    for (const other of promises) if (other !== flow) neighbours.add(other);
  }
  return [...neighbours];
}

/** Settles nearly all flows of a large network with a few additions. */
function hasRoomForEveryBurst({ view, bursts }: LiveNetwork, flow: Flow, boundSeconds = Infinity): boolean {
  const { maxDelaySeconds, maxJitterSeconds } = slaOf(flow);
  const burstSeconds = total(linkNamesOf(flow), (name) => bursts.mostSecondsAt(view.link(name)));
  return !maxJitterSeconds && boundSeconds + burstSeconds <= maxDelaySeconds;
}

/** For the receiver that comes off worst. Null unless several such sources meet on the way to one, and may matter. */
function estimate(network: LiveNetwork, flow: Flow, boundSeconds: number | undefined): Suspect | null {
  if (!network.isSmall && hasRoomForEveryBurst(network, flow, boundSeconds)) return null;
  const [{ view, bursts }, sla] = [network, slaOf(flow)];
  let worst: Suspect | null = null;
  for (const receiver of receiversOf(view, flow)) {
    const hops = receiver.path.map(({ queue }) => bursts.at(queue));
    if (hops.every(({ sources }) => sources < 2)) continue;
    const { propagationSeconds } = receiver;
    const fixedSeconds = total(receiver.path, ({ queue }) => queue.port.link.latencySeconds) + propagationSeconds;
    // The bound stands for what the other traffic adds. A flow that has none at hand is close to its limit.
    const allowedSeconds = allowedDelaySeconds(sla, receiver);
    const baseSeconds = hops.some((hop) => hop.hasOtherTraffic) ? (boundSeconds ?? allowedSeconds) : fixedSeconds;
    const delaySeconds = baseSeconds + total(hops, (hop) => hop.delaySeconds);
    const share = Math.min(
      (delaySeconds - propagationSeconds) / (allowedSeconds - propagationSeconds),
      Number.MAX_VALUE,
    );
    if (!worst || share > worst.share) worst = { flow, delaySeconds, share };
  }
  return worst;
}

/** How the SLA would be missed, or null if it would not. Only a small network is analysed again to find out. */
function outcomeOf(network: LiveNetwork, suspect: Suspect | null): string | null {
  if (!suspect) return null;
  const { flow, share } = suspect;
  const { maxDelaySeconds, maxMeanDelaySeconds } = slaOf(flow);
  const describe = (figure: string, seconds: number): string => {
    if (seconds === Infinity) return "a buffer could overflow, or its delay have no bound";
    return seconds > maxDelaySeconds
      ? `${figure} ${durationApartFrom(seconds, maxDelaySeconds)}, over its ${limit(maxDelaySeconds)}`
      : `${figure} ${formatDuration(seconds)}, which misses its limit on jitter or mean delay`;
  };
  if (!network.isSmall) return share > 1 ? describe("its delay could reach about", suspect.delaySeconds) : null;
  if (share < SUSPECT_SHARE && maxMeanDelaySeconds === null) return null;
  const clocked = onOneClock(network);
  const { meetsSla, delaySeconds } = analyzeForVerdict(clocked, clocked.flows.get(flow.name) ?? flow);
  return meetsSla ? null : describe("its bound would be", delaySeconds ?? Infinity);
}

function onOneClock({ view, links, flows, policy }: LiveNetwork): LiveNetwork {
  const shelf = view.shared(emptyShelf);
  const grouped = (flow: Flow): Flow => (mayShareClock(flow) ? { ...flow, correlationGroup: ONE_CLOCK } : flow);
  return (shelf.network ??= new LiveNetwork(links, [...flows.values()].map(grouped), policy));
}

/** Lasts until the flows change. */
function emptyShelf(): { network?: LiveNetwork } {
  return {};
}
