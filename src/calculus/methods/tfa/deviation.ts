import { type ArrivalCurve, kinkSeconds, lowestOf, sumOf } from "../../traffic/arrival-curve.js";

/** The service [rateBps·t − deficitBits − overtaking(t)]⁺. */
export interface LeftoverCurve {
  readonly rateBps: number;
  readonly deficitBits: number;
  readonly overtaking: ArrivalCurve;
}

/** The longest wait. As a function of the arrival time it is concave, so the walk stops where its slope turns. */
export function horizontalDeviation(arrivals: ArrivalCurve, leftover: LeftoverCurve): number {
  const pieces = risingPieces(leftover);
  if (arrivals.length === 0 || pieces.length === 0) return Infinity;
  let seconds = 0;
  for (let own = 0, piece = 0; ;) {
    const { burstBits, rateBps } = arrivals[own];
    const { deficitBits, rateBps: serviceBps, untilBits } = pieces[piece];
    const bits = burstBits + rateBps * seconds;
    if (bits >= untilBits) piece++;
    else if (rateBps <= serviceBps) return (bits + deficitBits) / serviceBps - seconds;
    else {
      const ownKink = own + 1 < arrivals.length ? kinkSeconds(arrivals[own], arrivals[own + 1]) : Infinity;
      const serviceKink = (untilBits - burstBits) / rateBps;
      seconds = Math.min(ownKink, serviceKink);
      if (seconds === Infinity) return Infinity;
      if (ownKink < serviceKink) own++;
      else piece++;
    }
  }
}

/** The largest backlog. It is not reached before the leftover service starts. */
export function verticalDeviation(arrivals: ArrivalCurve, leftover: LeftoverCurve): number {
  const start = Math.min(...risingPieces(leftover).map((piece) => piece.deficitBits / piece.rateBps));
  const total = sumOf([arrivals, leftover.overtaking]);
  const turn = total.findIndex((bucket) => bucket.rateBps <= leftover.rateBps);
  if (turn < 0 || start === Infinity) return Infinity;
  const seconds = Math.max(start, turn === 0 ? 0 : kinkSeconds(total[turn - 1], total[turn]));
  const excess = total.reduce(
    (least, b) => Math.min(least, b.burstBits + (b.rateBps - leftover.rateBps) * seconds),
    Infinity,
  );
  return excess + leftover.deficitBits;
}

/** The min-plus convolution with a constant rate: the leftover as far as it is no steeper, and that rate from there on. */
export function atMostAt(mostBps: number, leftover: LeftoverCurve): LeftoverCurve {
  const pieces = risingPieces(leftover).filter(({ untilBits }) => untilBits > 0);
  const steep = pieces.findIndex(({ rateBps }) => rateBps > mostBps);
  if (steep < 0) return leftover;
  const startBits = steep === 0 ? 0 : pieces[steep - 1].untilBits;
  const startSeconds = (startBits + pieces[steep].deficitBits) / pieces[steep].rateBps;
  const kept = [...pieces.slice(0, steep), { rateBps: mostBps, deficitBits: mostBps * startSeconds - startBits }];
  const overtaking = kept.map(({ rateBps, deficitBits }) => ({ burstBits: deficitBits, rateBps: mostBps - rateBps }));
  return { rateBps: mostBps, deficitBits: 0, overtaking: lowestOf(overtaking) };
}

/** The lines rateBps·t − deficitBits of the leftover that rise, each the highest until it has served `untilBits`. */
function risingPieces(leftover: LeftoverCurve): { rateBps: number; deficitBits: number; untilBits: number }[] {
  const buckets = leftover.overtaking.filter((bucket) => bucket.rateBps < leftover.rateBps);
  return buckets.map((bucket, i) => {
    const rateBps = leftover.rateBps - bucket.rateBps;
    const deficitBits = leftover.deficitBits + bucket.burstBits;
    const untilSeconds = i + 1 < buckets.length ? kinkSeconds(bucket, buckets[i + 1]) : Infinity;
    return { rateBps, deficitBits, untilBits: rateBps * untilSeconds - deficitBits };
  });
}
