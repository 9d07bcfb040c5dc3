import { Random } from "../../../src/simulation/random.js";

const SCALE = Number(process.env.TAILBOUND_PROPERTY_SCALE ?? 1);
const FIRST_SEED = Number(process.env.TAILBOUND_PROPERTY_SEED ?? 0);

/** The seeds of one property. `TAILBOUND_PROPERTY_SCALE` multiplies their number, and `TAILBOUND_PROPERTY_SEED` is the first. */
export function seeds(count: number): number[] {
  return Array.from({ length: Math.ceil(count * SCALE) }, (_, index) => FIRST_SEED + index);
}

export function plainAndEquipped(plain: number, equipped: number): (readonly ["plain" | "equipped", number])[] {
  return [
    ...seeds(plain).map((seed) => ["plain", seed] as const),
    ...seeds(equipped).map((seed) => ["equipped", seed] as const),
  ];
}

export class Dice extends Random {
  chance(probability: number): boolean {
    return this.uniform() < probability;
  }

  between(least: number, most: number): number {
    return least + (most - least) * this.uniform();
  }

  /** Uniform in the logarithm, and rounded so that a counter-example is easy to read. */
  spread(least: number, most: number): number {
    return rounded(Math.exp(this.between(Math.log(least), Math.log(most))));
  }

  integer(least: number, most: number): number {
    return Math.floor(this.between(least, most + 1));
  }

  pick<T>(items: readonly T[]): T {
    return items[this.integer(0, items.length - 1)];
  }

  shuffled<T>(items: readonly T[]): T[] {
    const left = [...items];
    return items.map(() => left.splice(this.integer(0, left.length - 1), 1)[0]);
  }

  /** At least one item, and most often few. */
  some<T>(items: readonly T[]): T[] {
    return this.shuffled(items).slice(0, this.pick([1, 1, 2, items.length]));
  }
}

export function rounded(value: number): number {
  return Number(value.toPrecision(3));
}
