import {
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  getNamedType,
  getNullableType,
  type GraphQLField,
  GraphQLInt,
  type GraphQLNamedType,
  type GraphQLSchema,
  isListType,
  isObjectType,
  Kind,
  type OperationDefinitionNode,
  type SelectionSetNode,
  valueFromAST,
} from "graphql";
import { ApiError } from "../errors/api-error.js";
import { COST } from "./costs.js";
import { type ApiLimits, DEFAULT_PAGE_SIZE, overLimit } from "./limits.js";
import { fragmentsOf } from "./parse-within-limits.js";

/** What a list that has no pages, such as a path, is taken to hold. */
export const TYPICAL_LIST_LENGTH = 4;
const SIZE_ARGUMENTS = ["first", "last"];

export interface Operation {
  readonly document: DocumentNode;
  readonly operation: OperationDefinitionNode;
  readonly variables?: Readonly<Record<string, unknown>> | null;
}

interface Scope extends Omit<Operation, "document"> {
  readonly fragments: ReadonlyMap<string, FragmentDefinitionNode>;
  readonly limits: ApiLimits;
}

/** Refuses a valid operation whose pages are too large, or that would resolve too many fields. */
export function checkCost(schema: GraphQLSchema, request: Operation, limits: ApiLimits): void {
  const { document, operation } = request;
  const scope = { ...request, fragments: fragmentsOf(document), limits };
  const cost = Math.ceil(costOf(operation.selectionSet, schema.getRootType(operation.operation), scope));
  if (cost > limits.queryCost)
    throw overLimit(limits, "queryCost", `The query's cost of ${cost}, which smaller values of \`first\` would lower,`);
}

export function costOf(set: SelectionSetNode, parent: GraphQLNamedType | null | undefined, scope: Scope): number {
  let total = 0;
  for (const selection of set.selections) {
    if (selection.kind !== Kind.FIELD) {
      // The schema has no interfaces or unions, so a valid fragment is on its parent's type.
      const fragment = selection.kind === Kind.INLINE_FRAGMENT ? selection : scope.fragments.get(selection.name.value);
      total += fragment ? costOf(fragment.selectionSet, parent, scope) : 0;
      continue;
    }
    const field = isObjectType(parent) ? parent.getFields()[selection.name.value] : undefined;
    total += field ? ownCost(field) : 1;
    if (!selection.selectionSet) continue;
    const each = costOf(selection.selectionSet, field && getNamedType(field.type), scope);
    total += each * (field ? itemsOf(field, selection, scope) : 1);
  }
  return total;
}

function ownCost({ extensions, args }: GraphQLField<unknown, unknown>): number {
  return (extensions.cost as number | undefined) ?? (args.some(({ name }) => name === "after") ? COST.page : 1);
}

function itemsOf(field: GraphQLField<unknown, unknown>, node: FieldNode, scope: Scope): number {
  const { limits } = scope;
  const name = field.args.find((argument) => SIZE_ARGUMENTS.includes(argument.name))?.name;
  if (!name) return isListType(getNullableType(field.type)) && field.name !== "nodes" ? TYPICAL_LIST_LENGTH : 1;

  const size = integerArgument(node, name, scope) ?? DEFAULT_PAGE_SIZE;
  if (size < 0) throw new ApiError("INVALID_INPUT", `\`${name}\` must not be negative.`, { field: [name] });
  if (size > limits.pageSize) throw overLimit(limits, "pageSize", `\`${field.name}(${name}: ${size})\``);
  return Math.max(size, 1);
}

/** Null if it is omitted, or is no number, which execution will refuse. */
function integerArgument(node: FieldNode, name: string, { operation, variables }: Scope): number | null {
  const given = node.arguments?.find((argument) => argument.name.value === name)?.value;
  let value = valueFromAST(given, GraphQLInt, variables);
  if (value === undefined && given?.kind === Kind.VARIABLE) {
    const definition = operation.variableDefinitions?.find(({ variable }) => variable.name.value === given.name.value);
    value = valueFromAST(definition?.defaultValue, GraphQLInt);
  }
  return typeof value === "number" ? value : null;
}
