// `checkCost` must guess the lengths of lists. Here they are counted as they are read, before their items' fields run.
import {
  defaultFieldResolver,
  getNamedType,
  getNullableType,
  type GraphQLField,
  type GraphQLSchema,
  isListType,
  isObjectType,
} from "graphql";
import type { Context } from "../context.js";
import { CHARACTERS_FOR_A_UNIT } from "./costs.js";

type Field = GraphQLField<unknown, Context>;

export interface Metering<Root = unknown, Args = unknown> {
  /** For a list whose items cost memory to fetch: it is then charged before they are. */
  readonly length?: (root: Root) => number;
  /** What the operation may cost besides, once, since its request is as large. */
  readonly allowance?: (args: Args) => number;
}

export function meterResults(schema: GraphQLSchema): void {
  for (const type of Object.values(schema.getTypeMap()).filter(isObjectType)) {
    if (type.name.startsWith("__")) continue;
    for (const field of Object.values(type.getFields())) {
      if (isListType(getNullableType(field.type))) meterList(field);
      else if (["String", "JSON"].includes(getNamedType(field.type).name)) meterText(field);
    }
  }
}

function meterList(field: Field): void {
  const resolve = field.resolve ?? defaultFieldResolver;
  const { length, allowance } = (field.extensions.metering ?? {}) as Metering;
  field.resolve = (root, args, context, info) => {
    const { meter } = context;
    const read = (): unknown => resolve(root, args, context, info);
    if (length) return meter.chargeItems(length(root), info, true)?.then(read) ?? read();
    return whenPaid(read(), (items) => {
      meter.allow(allowance?.(args) ?? 0);
      return meter.chargeItems(countOf(items), info);
    });
  };
}

function meterText(field: Field): void {
  const resolve = field.resolve ?? defaultFieldResolver;
  field.resolve = (root, args, context, info) =>
    whenPaid(resolve(root, args, context, info), (value) => {
      const units = unitsOf(value);
      return units > 0 ? context.meter.charge(units, info) : undefined;
    });
}

/** Stays synchronous where it can: a promise for each field would cost more than the field. */
function whenPaid(value: unknown, charge: (value: unknown) => Promise<void> | undefined): unknown {
  if (value instanceof Promise) return value.then((read) => whenPaid(read, charge));
  return charge(value)?.then(() => value) ?? value;
}

function countOf(item: unknown): number {
  if (Array.isArray(item)) return item.reduce((sum: number, each) => sum + countOf(each), 0);
  return typeof item === "string" ? 1 + unitsOf(item) : 1;
}

function unitsOf(value: unknown): number {
  const text = typeof value === "string" ? value : JSON.stringify(value ?? null);
  return Math.floor(text.length / CHARACTERS_FOR_A_UNIT);
}
