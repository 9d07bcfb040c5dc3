// SQL that bypasses Prisma's models sees columns in snake case, where the models have fields in camel case.

export const toColumns = renamer((field) => field.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`));
export const fromColumns = renamer((column) => column.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase()));

function renamer(rename: (key: string) => string): <Row = object>(row: object) => Row {
  const names: Record<string, string> = {};
  return <Row>(row: object) => {
    const renamed: Record<string, unknown> = {};
    for (const key in row) renamed[(names[key] ??= rename(key))] = row[key as keyof object];
    return renamed as Row;
  };
}

/** For fields that are spread into a row as they are: one that has no column of its name would be lost. */
export type HasColumns<Fields, Row> = { [Key in keyof Fields]: Key extends keyof Row ? unknown : never };

export function nullIfUnlimited(quantity: number): number | null {
  return quantity === Infinity ? null : quantity;
}

/** For a column that a CHECK constraint requires in this kind of row. */
export function required<T>(value: T | null | undefined): T {
  if (value == null) throw new Error("A row lacks a column that its kind requires.");
  return value;
}

import type { ExponentialTail } from "../../network/link.js";
import type { Link as LinkRow } from "../generated/client.js";

type TailColumns = Pick<LinkRow, "tailPrefactor" | "tailScaleBits" | "tailGrowthSeconds">;

export function tailColumns(tail: ExponentialTail): TailColumns {
  return { tailPrefactor: tail.prefactor, tailScaleBits: tail.scaleBits, tailGrowthSeconds: tail.growthSeconds };
}

export function tailOf(row: TailColumns): ExponentialTail {
  return {
    prefactor: required(row.tailPrefactor),
    scaleBits: required(row.tailScaleBits),
    growthSeconds: required(row.tailGrowthSeconds),
  };
}
