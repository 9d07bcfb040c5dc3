// Offers have three significant digits. In order, step 0 is 100, step 899 is 999, step 900 is 1000.

export const STEPS_PER_DECADE = 900;

export function figureAt(step: number): number {
  const decade = Math.floor(step / STEPS_PER_DECADE);
  return Number(`${100 + step - decade * STEPS_PER_DECADE}e${decade}`);
}

/** The step of the least figure that is not below a positive value. */
export function stepAtOrAbove(value: number): number {
  const [mantissa, exponent] = value.toExponential(2).split("e").map(Number);
  const nearest = (exponent - 2) * STEPS_PER_DECADE + Math.round(mantissa * 100) - 100;
  return figureAt(nearest) < value ? nearest + 1 : nearest;
}

/** The largest whole number in [low, high] that was seen to hold, for a condition that holds up to some point. */
export function largestWhole(holds: (whole: number) => boolean, low: number, high: number): number | null {
  if (low > high || !holds(low)) return null;
  let [good, bad] = [low, high + 1];
  while (bad - good > 1) {
    const middle = Math.floor((good + bad) / 2);
    if (holds(middle)) good = middle;
    else bad = middle;
  }
  return good;
}

/** The same from zero, for an answer that is likely far below `most`. It grows in steps, since failing costs more. */
export function largestCount(holds: (count: number) => boolean, most: number): number {
  let good = 0;
  while (good < most) {
    const next = Math.min(most, Math.max(1, 4 * good));
    if (!holds(next)) return largestWhole(holds, good + 1, next - 1) ?? good;
    good = next;
  }
  return good;
}
