import { type DocumentNode, type ExecutionArgs, getOperationAST, GraphQLError, validate } from "graphql";
import type { SubscribePayload } from "graphql-ws";
import type { Principal } from "../../control/index.js";
import { ApiError, type ErrorCode } from "../errors/api-error.js";
import type { Gate } from "../gate.js";
import { checkCost } from "../limits/operation-cost.js";
import { schema } from "../schema.js";
import type { Visit } from "../visit.js";

const validated = new WeakSet<DocumentNode>();

/** Does for an operation on a socket what Apollo does for one over HTTP, with the same limits and codes. */
export function prepareOperation(
  gate: Gate,
  principal: Principal,
  visit: Visit,
  { query, operationName, variables }: SubscribePayload,
): ExecutionArgs | GraphQLError[] {
  const document = gate.parse(query);
  if (document instanceof GraphQLError) return withCode([document], "GRAPHQL_PARSE_FAILED");
  if (!validated.has(document)) {
    const errors = validate(schema, document);
    if (errors.length > 0) return withCode(errors, "GRAPHQL_VALIDATION_FAILED");
    validated.add(document);
  }
  const operation = getOperationAST(document, operationName);
  if (!operation)
    throw new ApiError("OPERATION_RESOLUTION_FAILURE", "`operationName` must name one of the operations.");
  checkCost(schema, { document, operation, variables }, gate.limits);
  return {
    schema,
    document,
    operationName,
    variableValues: variables,
    contextValue: gate.contextFor(principal, visit),
  };
}

function withCode(errors: readonly GraphQLError[], code: ErrorCode): GraphQLError[] {
  return errors.map(
    ({ message, source, positions }) => new GraphQLError(message, { source, positions, extensions: { code } }),
  );
}
