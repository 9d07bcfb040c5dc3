import type { FastifyError, FastifyInstance, FastifyReply } from "fastify";
import { type ApiLimits, overLimit } from "../limits/limits.js";
import { ApiError, ERROR_STATUS } from "./api-error.js";
import type { ErrorReporter } from "./error-reporter.js";

declare module "fastify" {
  interface FastifyInstance {
    errors: ErrorReporter;
  }
}

/** Refuses a whole request, on any route, in the form of a GraphQL result. */
export function refuse(reply: FastifyReply, error: unknown, status?: number): FastifyReply {
  const formatted = reply.server.errors.report(error, reply.log);
  const { code, retryable } = formatted.extensions;
  if (code === "UNAUTHENTICATED") reply.header("www-authenticate", "Bearer");
  if (retryable) reply.header("retry-after", "1");
  return reply
    .code(status ?? ERROR_STATUS[code])
    .type("application/json")
    .send({ errors: [formatted] });
}

export function handleHttpErrors(app: FastifyInstance, limits: ApiLimits): void {
  app.setNotFoundHandler((_, reply) => refuse(reply, new ApiError("NOT_FOUND", "There is nothing at this address.")));
  app.setErrorHandler((error: FastifyError, _, reply) => {
    if (error.code === "FST_ERR_CTP_BODY_TOO_LARGE") {
      // Closing now would fail a client that is still sending, before it reads why. Node discards the rest.
      reply.removeHeader("connection");
      return refuse(reply, overLimit(limits, "bodyBytes", "The request's size"), 413);
    }
    const isClientsFault = error.statusCode !== undefined && error.statusCode < 500;
    if (isClientsFault) return refuse(reply, new ApiError("BAD_REQUEST", error.message), error.statusCode);
    return refuse(reply, error);
  });
}
