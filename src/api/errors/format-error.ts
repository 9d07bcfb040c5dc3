import { randomUUID } from "node:crypto";
import { GraphQLError, type GraphQLFormattedError } from "graphql";
import type { BaseLogger } from "pino";
import { ReadTimedOut, ServiceError } from "../../control/index.js";
import { InputError } from "../../network/input-error.js";
import { ApiError, ERROR_STATUS, type ErrorCode } from "./api-error.js";

export interface FormattedError extends GraphQLFormattedError {
  readonly extensions: { readonly code: ErrorCode; readonly retryable: boolean; readonly [key: string]: unknown };
}

export type ErrorLog = Pick<BaseLogger, "error" | "warn">;

const RETRYABLE: readonly ErrorCode[] = ["RATE_LIMITED", "UNAVAILABLE", "QUEUE_FULL"];
const LIMIT_OF_SERVICE_ERROR = {
  QUEUE_FULL: "queuedRequests",
  DEADLINE_EXCEEDED: "analysisSeconds",
  UNAVAILABLE: undefined,
};
const MOST_MESSAGE_CHARACTERS = 2000;

/** The one place where an error becomes what a client sees. What is not known to be meant for it is logged and masked. */
export function formatError(error: unknown, log: ErrorLog): FormattedError {
  const { message, extensions } = explain(error, log);
  const code = extensions.code as ErrorCode;
  return {
    message: shorten(message),
    ...(error instanceof GraphQLError && { locations: error.locations, path: error.path }),
    extensions: { ...extensions, code, retryable: RETRYABLE.includes(code) },
  };
}

function explain(error: unknown, log: ErrorLog): ApiError {
  const cause = error instanceof GraphQLError ? (error.originalError ?? error) : error;
  if (cause instanceof ApiError) return cause;
  if (cause instanceof InputError) return new ApiError(cause.code, cause.message, { field: cause.field });
  if (cause instanceof ServiceError) {
    if (cause.cause) log.warn({ cause: String(cause.cause) }, cause.message);
    const limit = cause instanceof ReadTimedOut ? "readSeconds" : LIMIT_OF_SERVICE_ERROR[cause.code];
    return new ApiError(cause.code, cause.message, { limit });
  }
  if (error instanceof GraphQLError && isFaultOfRequest(error, cause)) {
    const code = error.extensions.code as ErrorCode;
    return new ApiError(code in ERROR_STATUS ? code : "BAD_USER_INPUT", error.message);
  }
  const errorId = randomUUID();
  log.error({ err: cause, errorId }, "Internal error");
  return new ApiError("INTERNAL_SERVER_ERROR", `Internal error. The server's log has it as ${errorId}.`, { errorId });
}

/** Parsing, validation and coercion fail before any field runs, except on a null variable for a required argument. */
function isFaultOfRequest(error: GraphQLError, cause: unknown): boolean {
  if (error.path === undefined) return cause instanceof GraphQLError;
  return cause instanceof GraphQLError && cause.message.startsWith('Argument "');
}

/** graphql-js quotes a bad value in full, and gives the cause after it. */
function shorten(message: string): string {
  const half = MOST_MESSAGE_CHARACTERS / 2;
  return message.length > MOST_MESSAGE_CHARACTERS ? `${message.slice(0, half)}…${message.slice(-half)}` : message;
}
