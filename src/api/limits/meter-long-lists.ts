import {
  assertObjectType,
  defaultFieldResolver,
  getNamedType,
  type GraphQLResolveInfo,
  type GraphQLSchema,
} from "graphql";
import type { Context } from "../context.js";
import { overLimit } from "./limits.js";
import { costOf, TYPICAL_LIST_LENGTH } from "./operation-cost.js";

/** Lists without pages that are mostly short, and may be too long to assume the worst of before they are read. */
const LONG_LISTS = [
  ["Analysis", "receivers"],
  ["Decision", "paths"],
  ["Flow", "paths"],
  ["FlowRequest", "paths"],
  ["Link", "classes"],
  ["LinkStatus", "classes"],
] as const;

/** By operation, or by event in a subscription. */
const extraCosts = new WeakMap<object, number>();

/** Counts what those lists hold beyond the length that `checkCost` assumed, and refuses them once that is too much. */
export function meterLongLists(schema: GraphQLSchema): void {
  for (const [type, name] of LONG_LISTS) {
    const field = assertObjectType(schema.getType(type)).getFields()[name];
    const resolve = field.resolve ?? defaultFieldResolver;
    field.resolve = async (root, args, context: Context, info) => {
      const list = (await resolve(root, args, context, info)) as readonly unknown[];
      charge(list.flat().length - TYPICAL_LIST_LENGTH, context, info);
      return list;
    };
  }
}

function charge(extraItems: number, context: Context, info: GraphQLResolveInfo): void {
  if (extraItems <= 0) return;
  const { limits } = context;
  const { operation, variableValues: variables } = info;
  const scope = { operation, variables, fragments: new Map(Object.entries(info.fragments)), limits };
  const payer = (info.rootValue as object | undefined) ?? context;
  let cost = extraCosts.get(payer) ?? 0;
  for (const { selectionSet } of info.fieldNodes) {
    cost += extraItems * (selectionSet ? costOf(selectionSet, getNamedType(info.returnType), scope) : 1);
  }
  extraCosts.set(payer, cost);
  if (cost > limits.queryCost) {
    const what = "The cost of the paths, receivers and classes read, which smaller pages or fewer fields would lower,";
    throw overLimit(limits, "queryCost", what);
  }
}
