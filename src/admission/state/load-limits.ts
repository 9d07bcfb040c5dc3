import { total } from "../../calculus/numerics/total.js";
import { type Flow, linkNamesOf } from "../../network/flow.js";
import { type Link, meanServiceRateBps } from "../../network/link.js";
import { exceeds, wireRateBps } from "../carrying.js";
import type { Change, Excess } from "../change.js";
import { type FlowSwap, type LiveNetwork, touchesOnlyFlows } from "./live-network.js";

/**
 * The link that the change would fill furthest beyond a limit on mean load. Only the first flow is held to the link's
 * rate by itself: a later one may stand for many, as in a search for headroom.
 */
export function excessOf(network: LiveNetwork, change: Change): Excess | null {
  const first = change.setFlows?.at(0);
  if (!first || !touchesOnlyFlows(change)) return null;
  const linksOf = (flows: readonly Flow[]): Link[] =>
    [...new Set(flows.flatMap(linkNamesOf))].flatMap((name) => network.links.get(name) ?? []);
  const swap = network.swapFor(change);
  const tooThin = linksOf([first]).filter((link) => exceeds(wireRateBps(link, first), meanServiceRateBps(link)));
  if (tooThin.length > 0) {
    return fullest(
      tooThin.map((link) => ({ ...loadAfter(network, link, swap), trafficBps: wireRateBps(link, first) })),
    );
  }
  if (network.policy.maxLoad === undefined) return null;
  return fullest(linksOf(swap.added).flatMap((link) => overCeiling(network, link, onLink(swap, link)) ?? []));
}

/** The swap's added flows are taken to cross the link. One that adds nothing may stay on a link that is too full already. */
export function overCeiling(network: LiveNetwork, link: Link, swap: FlowSwap): Excess | null {
  const { maxLoad = Infinity } = network.policy;
  const after = loadAfter(network, link, swap);
  const rises = exceeds(after.trafficBps, leavingBps(network, link, swap));
  return rises && exceeds(after.load, maxLoad) ? { ...after, maxLoad } : null;
}

function onLink({ removed, added }: FlowSwap, link: Link): FlowSwap {
  return { removed, added: added.filter((flow) => linkNamesOf(flow).includes(link.name)) };
}

function loadAfter(network: LiveNetwork, link: Link, swap: FlowSwap): Excess {
  const [trafficBps, rateBps] = [total(swap.added, (flow) => wireRateBps(link, flow)), meanServiceRateBps(link)];
  const stayingBps = network.view.queues.port(link.name).meanTrafficBps - leavingBps(network, link, swap);
  return { link: link.name, load: (stayingBps + trafficBps) / rateBps, maxLoad: null, trafficBps, rateBps };
}

/** A stranded flow counts only as far as its traffic gets. */
function leavingBps({ view }: LiveNetwork, link: Link, { removed }: FlowSwap): number {
  const { flows } = view.queues.port(link.name);
  return total(removed, ({ name }) => {
    const carried = view.flows.get(name);
    return carried && flows.has(carried) ? wireRateBps(link, carried) : 0;
  });
}

function fullest(excesses: readonly Excess[]): Excess | null {
  return excesses.reduce<Excess | null>((most, one) => (most && most.load >= one.load ? most : one), null);
}
