export function countSteps(values: readonly number[]): { rises: number; falls: number } {
  const steps = differences(values);
  return { rises: steps.filter((step) => step > 0).length, falls: steps.filter((step) => step < 0).length };
}

export function differences(values: readonly number[]): number[] {
  return values.slice(1).map((value, index) => value - values[index]);
}

export function median(values: readonly number[]): number {
  return Float64Array.from(values).sort()[Math.floor((values.length - 1) / 2)];
}

export function largest(values: readonly number[]): number {
  return values.reduce((most, value) => Math.max(most, value), -Infinity);
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
