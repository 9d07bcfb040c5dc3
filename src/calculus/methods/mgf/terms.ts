import { total } from "../../numerics/total.js";
import { worstCaseLine } from "../../traffic/lines.js";
import { sourceOf } from "../../traffic/source-of.js";
import type { Bucket, Line, LogMgfBounds, Source } from "../../traffic/source.js";
import type { Leg } from "./legs.js";

/** Legs that have the same law, stages and Hölder exponent. Each source adds Λ(order·θ, t) / order. */
export interface Term extends Leg {
  readonly logMgf: LogMgfBounds;
  readonly order: number;
  sources: number;
}

/** @param laws one log-MGF for each law, so that what it remembers is shared. */
export function termsOf(legs: readonly Leg[], laws: ReadonlyMap<string, LogMgfBounds>): Term[] {
  const orders = new Map<string, number>();
  for (const leg of legs) {
    const clan = clanOf(leg);
    if (clan === null) continue;
    orders.set(clan, (orders.get(clan) ?? 0) + (leg.flow.correlationGroup === null ? 1 : leg.sources));
  }

  const terms = new Map<string, Term>();
  for (const leg of legs) {
    const clan = clanOf(leg);
    const order = clan === null ? 0 : (orders.get(clan) ?? 0);
    const { likeness, flow, sources, stages, weights, isOwn, staysBehind } = leg;
    const key = [
      stages[0].index,
      stages[stages.length - 1].index,
      order,
      isOwn,
      staysBehind,
      likeness.law,
      ...weights,
    ].join();
    const term = terms.get(key);
    const logMgf = (clan !== null && laws.get(likeness.law)) || worstCase(sourceOf(flow).buckets);
    if (term) term.sources += sources;
    else terms.set(key, { ...leg, logMgf, order: order || 1 });
  }
  return [...terms.values()];
}

/**
 * Names the legs that may depend on each other: the copies of a source, or of all the random sources of a group.
 * Null for a group's constrained member, which is taken at its worst.
 */
function clanOf({ flow, likeness, isOwn }: Leg): string | null {
  if (flow.correlationGroup === null) return isOwn ? "own" : likeness.cohort;
  return sourceOf(flow).isStochastic ? `group ${flow.correlationGroup}` : null;
}

function worstCase(buckets: readonly Bucket[]): LogMgfBounds {
  const over = (theta: number, from: number, to: number): Line => worstCaseLine(buckets, theta, from, to);
  return { over, taggedOver: over, tagCost: () => 0 };
}

/** The cost of trying one set of θ, in evaluations of a simple source. */
export function workOf(terms: readonly Term[]): number {
  const laws = new Map(terms.map(({ flow, logMgf }) => [logMgf, sourceOf(flow).workPerTheta ?? 0]));
  const isCut = ({ isStochastic, excessBits }: Source): boolean => isStochastic && excessBits > 0;
  const termWork = terms.map(({ flow, stages }) => (isCut(sourceOf(flow)) ? 3 : 1) + stages.length / 8);
  return total([...laws.values(), ...termWork], (work) => work);
}
