// `checkCost` must guess the lengths of lists. Here they are counted as they are read, before their items' fields run.
import {
  defaultFieldResolver,
  type FieldNode,
  getNamedType,
  getNullableType,
  type GraphQLField,
  type GraphQLResolveInfo,
  type GraphQLSchema,
  isListType,
  isObjectType,
} from "graphql";
import type { Context } from "../context.js";
import { CHARACTERS_FOR_A_UNIT } from "./costs.js";
import { overLimit } from "./limits.js";
import { costOfItem } from "./operation-cost.js";

/** The guess may have been near the limit, and a little low. */
const TIMES_THE_GUESS = 2;

/** What one operation, or one event of a subscription, has cost so far. */
class Meter {
  private spent = 0;
  private allowance = 0;
  private refusal?: Error;
  private readonly itemCosts = new Map<FieldNode, number>();

  constructor(private readonly context: Context) {}

  allow(cost: number): void {
    this.allowance = Math.max(this.allowance, cost);
  }

  charge(cost: number): void {
    const { limits } = this.context;
    this.spent += cost;
    if (this.spent <= TIMES_THE_GUESS * limits.queryCost + this.allowance) return;
    const what = "Half the cost of what was read, which smaller pages or fewer fields would lower,";
    throw (this.refusal ??= overLimit(limits, "queryCost", what));
  }

  chargeItems(count: number, info: GraphQLResolveInfo): void {
    for (const node of info.fieldNodes) {
      const each = this.itemCosts.get(node) ?? costOfItem(node, info, this.context.limits);
      this.itemCosts.set(node, each);
      this.charge(count * each);
    }
  }
}

const meters = new WeakMap<object, Meter>();

function meterOf(context: Context, { rootValue }: GraphQLResolveInfo): Meter {
  const payer = (rootValue as object | undefined) ?? context;
  const meter = meters.get(payer) ?? new Meter(context);
  meters.set(payer, meter);
  return meter;
}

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
    const meter = meterOf(context, info);
    meter.chargeItems(length?.(root) ?? 0, info);
    const list = resolve(root, args, context, info);
    if (length) return list;
    return whenRead(list, (items) => {
      meter.allow(allowance?.(args) ?? 0);
      meter.chargeItems(countOf(items), info);
    });
  };
}

function meterText(field: Field): void {
  const resolve = field.resolve ?? defaultFieldResolver;
  field.resolve = (root, args, context, info) =>
    whenRead(resolve(root, args, context, info), (value) => {
      const units = unitsOf(value);
      if (units > 0) meterOf(context, info).charge(units);
    });
}

/** Stays synchronous where it can: a promise for each field would cost more than the field. */
function whenRead(value: unknown, count: (value: unknown) => void): unknown {
  if (value instanceof Promise) return value.then((read) => whenRead(read, count));
  count(value);
  return value;
}

function countOf(item: unknown): number {
  if (Array.isArray(item)) return item.reduce((sum: number, each) => sum + countOf(each), 0);
  return typeof item === "string" ? 1 + unitsOf(item) : 1;
}

function unitsOf(value: unknown): number {
  const text = typeof value === "string" ? value : JSON.stringify(value ?? null);
  return Math.floor(text.length / CHARACTERS_FOR_A_UNIT);
}
