import type { Bucket } from "./source.js";

/** A concave curve: the lowest of its buckets, each of which is lowest somewhere, by falling rate. Empty if unbounded. */
export type ArrivalCurve = readonly Bucket[];

/** When `later` becomes lower than `earlier`. */
export function kinkSeconds(earlier: Bucket, later: Bucket): number {
  return (later.burstBits - earlier.burstBits) / (earlier.rateBps - later.rateBps);
}

export function lowestOf(buckets: readonly Bucket[]): ArrivalCurve {
  const curve: Bucket[] = [];
  for (const bucket of buckets.toSorted((a, b) => b.rateBps - a.rateBps || b.burstBits - a.burstBits)) {
    while (curve.length > 0 && isHiddenBy(curve, bucket)) curve.pop();
    curve.push(bucket);
  }
  return curve;
}

function isHiddenBy(curve: ArrivalCurve, next: Bucket): boolean {
  const last = curve[curve.length - 1];
  if (next.burstBits <= last.burstBits) return true;
  return curve.length > 1 && kinkSeconds(last, next) <= kinkSeconds(curve[curve.length - 2], last);
}

export function sumOf(curves: readonly ArrivalCurve[]): ArrivalCurve {
  const kinks: { seconds: number; burstRise: number; rateDrop: number }[] = [];
  let burstBits = 0;
  let rateBps = 0;
  for (const curve of curves) {
    if (curve.length === 0) return [];
    burstBits += curve[0].burstBits;
    rateBps += curve[curve.length - 1].rateBps;
    for (let i = 1; i < curve.length; i++) {
      const burstRise = curve[i].burstBits - curve[i - 1].burstBits;
      const rateDrop = curve[i - 1].rateBps - curve[i].rateBps;
      kinks.push({ seconds: burstRise / rateDrop, burstRise, rateDrop });
    }
  }
  kinks.sort((a, b) => a.seconds - b.seconds);
  // Bursts add up from the start and rates from the end, so that nothing cancels.
  const bursts = [burstBits, ...kinks.map(({ burstRise }) => (burstBits += burstRise))];
  const rates = [rateBps, ...kinks.toReversed().map(({ rateDrop }) => (rateBps += rateDrop))].reverse();
  return lowestOf(bursts.map((burst, i) => ({ burstBits: burst, rateBps: rates[i] })));
}

/** The curve after a stretch of network whose delay varies by `jitterSeconds`. */
export function jittered(curve: ArrivalCurve, jitterSeconds: number): ArrivalCurve {
  if (jitterSeconds === Infinity) return [];
  if (jitterSeconds === 0) return curve;
  return lowestOf(curve.map(({ burstBits, rateBps }) => ({ burstBits: burstBits + rateBps * jitterSeconds, rateBps })));
}

export function scaledBucket({ burstBits, rateBps }: Bucket, factor: number): Bucket {
  return { burstBits: factor * burstBits, rateBps: factor * rateBps };
}
