import {
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  getNamedType,
  getNullableType,
  type GraphQLField,
  GraphQLInt,
  type GraphQLNamedType,
  type GraphQLResolveInfo,
  type GraphQLSchema,
  isListType,
  isObjectType,
  Kind,
  type OperationDefinitionNode,
  type SelectionSetNode,
  valueFromAST,
} from "graphql";
import { ApiError } from "../errors/api-error.js";
import { CHARACTERS_FOR_A_UNIT, COST } from "./costs.js";
import { type ApiLimits, DEFAULT_PAGE_SIZE, overLimit } from "./limits.js";
import { fragmentsOf } from "./parse-within-limits.js";

/** What a list that has no pages, such as a path, is taken to hold. */
const TYPICAL_LIST_LENGTH = 4;
const SIZE_ARGUMENTS = ["first", "last"];

export interface Operation {
  readonly document: DocumentNode;
  readonly operation: OperationDefinitionNode;
  readonly variables?: Readonly<Record<string, unknown>> | null;
}

interface Scope extends Omit<Operation, "document"> {
  readonly fragments: ReadonlyMap<string, FragmentDefinitionNode>;
  readonly limits: ApiLimits;
  /** Leaves out what is in lists, which is counted when they are read. */
  readonly outsideLists?: { readonly extraForAnObject: number };
}

/** Refuses a valid operation whose pages are too large, or that would resolve too many fields. */
export function checkCost(schema: GraphQLSchema, request: Operation, limits: ApiLimits): void {
  const { document, operation } = request;
  const scope = { ...request, fragments: fragmentsOf(document), limits };
  const cost = Math.ceil(costOf(operation.selectionSet, schema.getRootType(operation.operation), scope));
  if (cost > limits.queryCost)
    throw overLimit(limits, "queryCost", `The query's cost of ${cost}, which smaller values of \`first\` would lower,`);
}

/** What one item of a list that has been read costs, up to the lists within it. */
export function costOfItem(
  { selectionSet }: FieldNode,
  info: GraphQLResolveInfo,
  limits: ApiLimits,
  extraForAnObject: number,
): number {
  if (!selectionSet) return 1;
  const { operation, variableValues: variables, returnType } = info;
  const fragments = new Map(Object.entries(info.fragments));
  return costOf(selectionSet, getNamedType(returnType), {
    operation,
    variables,
    fragments,
    limits,
    outsideLists: { extraForAnObject },
  });
}

function costOf(set: SelectionSetNode, parent: GraphQLNamedType | null | undefined, scope: Scope): number {
  let total = 0;
  for (const selection of set.selections) {
    if (selection.kind !== Kind.FIELD) {
      // The schema has no interfaces or unions, so a valid fragment is on its parent's type.
      const fragment = selection.kind === Kind.INLINE_FRAGMENT ? selection : scope.fragments.get(selection.name.value);
      total += fragment ? costOf(fragment.selectionSet, parent, scope) : 0;
      continue;
    }
    const field = isObjectType(parent) ? parent.getFields()[selection.name.value] : undefined;
    total += (field ? ownCost(field) : 1) + Math.floor((selection.alias?.value.length ?? 0) / CHARACTERS_FOR_A_UNIT);
    if (!selection.selectionSet) continue;
    const isList = field !== undefined && isListType(getNullableType(field.type));
    const size = field ? pageSizeOf(field, selection, scope) : null;
    const each =
      isList && scope.outsideLists ? 0 : costOf(selection.selectionSet, field && getNamedType(field.type), scope);
    // A page's rows are fetched before its list is read, so each is paid for ahead.
    if (scope.outsideLists) total += each + (size ?? 0) + scope.outsideLists.extraForAnObject;
    else total += each * (size ?? (isList && field.name !== "nodes" ? TYPICAL_LIST_LENGTH : 1));
  }
  return total;
}

function ownCost({ extensions, args }: GraphQLField<unknown, unknown>): number {
  return (extensions.cost as number | undefined) ?? (args.some(({ name }) => name === "after") ? COST.page : 1);
}

function pageSizeOf(field: GraphQLField<unknown, unknown>, node: FieldNode, scope: Scope): number | null {
  const { limits } = scope;
  const name = field.args.find((argument) => SIZE_ARGUMENTS.includes(argument.name))?.name;
  if (!name) return null;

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
