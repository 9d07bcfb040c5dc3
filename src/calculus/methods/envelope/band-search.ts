import { aggregatesIn } from "../../queues/inputs.js";
import { MAX_THETA_INDEX, THETAS_PER_OCTAVE } from "../../traffic/log-mgf-sums.js";
import type { Arrivals } from "./arrivals.js";
import { Band, type BandSums, type BandTail, solveSum, tailOf } from "./band.js";

/** A band that uses less than e^{−this} of the probability is not worth optimising. */
const NEGLIGIBLE_NATS = 8;
/** A band that uses less than e^{−this} of it has next to no say in the result. */
const MINOR_NATS = 4;
const MAX_BANDS = 72;
const FIRST_BAND_GRAINS = 4;
/** A result that has moved this much since the last wide search for θ gets a new one. */
const RESCAN_SHARE = 0.1;

/** The choices that gave a result. Any choice is valid, so old ones serve as a start. */
export interface BandChoices {
  /** The first band ends at 2^firstOctave seconds. Each next one is twice as long, and the last has no end. */
  readonly firstOctave: number;
  readonly thetaIndices: readonly number[];
  readonly result: number;
  readonly scannedResult: number;
  /** That of the band that needs most. */
  readonly leadingThetaIndex: number;
  /** The reach of the longest band that has a say in the result. */
  readonly reachSeconds: number;
}

export interface Replay {
  readonly arrivals: Arrivals;
  readonly aheadSeconds: number;
  readonly bands: readonly BandSums[];
}

/** Sums the bands' tails for one leftover service, and finds where the sum meets the probability asked for. */
export class BandSearch {
  choices: BandChoices | null = null;

  constructor(private readonly finestStep: number) {}

  /** Stops at the first answer within `goodEnough`. If the old choices give one, `onReplay` gets the sums behind it. */
  solve(arrivals: Arrivals, aheadSeconds: number, goodEnough: number, onReplay?: (replay: Replay) => void): number {
    const firstOctave = firstOctaveOf(arrivals);
    const bandAt = (position: number, endless: boolean): Band => {
      const to = 2 ** (firstOctave + position);
      return new Band(arrivals, position === 0 ? 0 : to / 2, endless ? Infinity : to, aheadSeconds);
    };
    const { nats } = arrivals.question;
    const choices = this.choices?.firstOctave === firstOctave ? this.choices : null;
    if (choices) {
      const { thetaIndices } = choices;
      const bands = thetaIndices.map((index, i) => bandAt(i, i === thetaIndices.length - 1).sumsAt(index));
      const tails = bands.map((sums) => tailOf(sums, arrivals.question, arrivals.service));
      const replayed = solveSum(tails, nats);
      if (replayed <= goodEnough) {
        onReplay?.({ arrivals, aheadSeconds, bands });
        return replayed;
      }
      const climbed = this.search(bandAt, nats, firstOctave, choices);
      if (climbed <= goodEnough || Math.abs(climbed / choices.scannedResult - 1) <= RESCAN_SHARE) return climbed;
    }
    return this.search(bandAt, nats, firstOctave, null, firstThetaIndex(firstOctave));
  }

  private search(
    bandAt: (position: number, endless: boolean) => Band,
    nats: number,
    firstOctave: number,
    choices: BandChoices | null,
    startIndex = 0,
  ): number {
    const tails: BandTail[] = [];
    let reference = choices ? choices.result * (1 - RESCAN_SHARE) : 0;
    const isNegligible = (tail: BandTail): boolean =>
      tail.logPrefactor - tail.decay * reference < -nats - NEGLIGIBLE_NATS;
    const lastPlanned = choices ? choices.thetaIndices.length - 1 : 0;
    let closingIndex = choices?.thetaIndices[lastPlanned];
    for (let position = 0; ; position++) {
      const previous = tails.at(-1);
      if (previous && position >= lastPlanned && (isNegligible(previous) || position >= MAX_BANDS)) {
        const start = closingIndex ?? previous.thetaIndex;
        const closing = new ThetaSearch(bandAt(position, true), start, this.finestStep, isNegligible).climb(
          THETAS_PER_OCTAVE,
        );
        closingIndex = closing.thetaIndex;
        if (isNegligible(closing) || position >= MAX_BANDS || closing.need === Infinity) {
          tails.push(closing);
          break;
        }
      }
      const planned = position < lastPlanned ? choices?.thetaIndices[position] : undefined;
      const search = new ThetaSearch(
        bandAt(position, false),
        planned ?? previous?.thetaIndex ?? startIndex,
        this.finestStep,
        isNegligible,
      );
      const tail = planned === undefined ? search.scan() : search.climb();
      if (tail.need === Infinity) return Infinity;
      tails.push(tail);
      reference = Math.max(reference, tail.need);
    }
    const result = solveSum(tails, nats);
    if (result < Infinity) {
      const leading = tails.reduce((most, tail) => (tail.need > most.need ? tail : most));
      const longest = tails.findLastIndex(
        (tail) => tail === leading || tail.logPrefactor - tail.decay * result > -nats - MINOR_NATS,
      );
      this.choices = {
        firstOctave,
        thetaIndices: tails.map((tail) => tail.thetaIndex),
        result,
        scannedResult: choices?.scannedResult ?? result,
        leadingThetaIndex: leading.thetaIndex,
        reachSeconds: bandAt(longest, false).lengths.reachSeconds,
      };
    }
    return result;
  }
}

function firstOctaveOf({ service, question }: Arrivals): number {
  const grainBits =
    question.queue.port.largestPacketBits ||
    aggregatesIn(service).reduce((most, { traffic }) => Math.max(most, traffic.summary.largestGrainBits), 0);
  const seconds = (FIRST_BAND_GRAINS * grainBits) / question.queue.port.link.rateBps;
  return seconds > 0 ? Math.floor(Math.log2(seconds) + 1e-9) : -20;
}

/** About one nat for each grain. */
function firstThetaIndex(firstOctave: number): number {
  return (Math.log2(FIRST_BAND_GRAINS) - firstOctave) * THETAS_PER_OCTAVE;
}

const MAX_SCANNED_OCTAVES = 16;
const LEAST_GAIN = 2e-5;

/** A search on the grid of θ for a band's lowest need. It ends early once the tail is too small to matter. */
export class ThetaSearch {
  private best: BandTail;
  private readonly tried = new Set<number>();

  constructor(
    private readonly band: Band,
    startIndex: number,
    private readonly finestStep: number,
    private readonly isNegligible: (tail: BandTail) => boolean,
  ) {
    const index = Math.max(-MAX_THETA_INDEX, Math.min(startIndex, MAX_THETA_INDEX));
    this.best = band.tailAt(index);
    this.tried.add(index);
  }

  /** Looks only downhill from the start. */
  climb(firstStep = this.finestStep): BandTail {
    this.findFinite();
    for (let step = firstStep; step >= this.finestStep;) {
      const { thetaIndex } = this.best;
      const direction = this.improves(thetaIndex + step) ? 1 : this.improves(thetaIndex - step) ? -1 : 0;
      if (direction === 0) step /= 2;
      else while (this.improves(this.best.thetaIndex + direction * step)) step *= 2;
    }
    return this.best;
  }

  /** Looks at a wide range, since line shaping can give a band two best values of θ, a few octaves apart. */
  scan(): BandTail {
    this.findFinite();
    // At large θ the need levels off at the worst case, from where no slope leads to the best θ.
    const useful = Math.max(this.band.leastUsefulOctave(this.best.need), -MAX_THETA_INDEX / THETAS_PER_OCTAVE);
    const stride = Math.min(this.finestStep, 2);
    const lowest = stride * Math.ceil(useful / stride);
    for (
      let octave = lowest;
      octave <= Math.min(lowest + MAX_SCANNED_OCTAVES, this.bestOctave() + 3);
      octave += stride
    ) {
      this.improves(octave * THETAS_PER_OCTAVE);
    }
    return this.climb(THETAS_PER_OCTAVE);
  }

  private bestOctave(): number {
    return Math.round(this.best.thetaIndex / THETAS_PER_OCTAVE);
  }

  /** Too large a θ has no finite bound. */
  private findFinite(): void {
    const start = this.bestOctave() * THETAS_PER_OCTAVE;
    for (let step = THETAS_PER_OCTAVE; this.best.need === Infinity && step <= 2 * MAX_THETA_INDEX; step *= 2) {
      this.improves(Math.max(start - step, -MAX_THETA_INDEX));
    }
  }

  private improves(index: number): boolean {
    if (Math.abs(index) > MAX_THETA_INDEX || this.tried.has(index) || this.isNegligible(this.best)) return false;
    this.tried.add(index);
    const tail = this.band.tailAt(index);
    const { need } = this.best;
    const better = need === Infinity ? tail.need < need : tail.need < need - LEAST_GAIN * Math.abs(need);
    if (better) this.best = tail;
    return better;
  }
}
