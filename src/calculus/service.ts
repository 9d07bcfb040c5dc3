import type { Link } from "../network/link.js";

/**
 * β(θ), such that E exp(−θ·S(t)) <= exp(−θ·β·t) for the service S(t) offered in any span t, latency aside.
 * Zero for `ebl` service, of whose moments nothing is known.
 */
export function effectiveCapacityBps(link: Link, theta: number): number {
  const { service, rateBps } = link;
  switch (service.kind) {
    case "constant":
      return rateBps;
    case "poisson":
      return (rateBps * -Math.expm1(-theta * service.quantumBits)) / (theta * service.quantumBits);
    case "slotted": {
      if (service.availability === 1) return rateBps;
      // A part of a slot costs at most that part of the slot's log-MGF, which is convex.
      const perSlot = Math.log1p(service.availability * Math.expm1(-theta * rateBps * service.slotSeconds));
      return -perSlot / (theta * service.slotSeconds);
    }
    case "ebl":
      return 0;
  }
}

/** True if the link always offers its rate, so that it has a worst case. */
export function hasConstantService({ service }: Link): boolean {
  return service.kind === "constant" || (service.kind === "slotted" && service.availability === 1);
}
