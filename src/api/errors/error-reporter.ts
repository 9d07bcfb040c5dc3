import { GraphQLError } from "graphql";
import { Counter } from "prom-client";
import { CLIENT_LEFT } from "../visit.js";
import { ERROR_STATUS } from "./api-error.js";
import { type ErrorLog, formatError, type FormattedError } from "./format-error.js";

/** Every error on its way to a client, over any transport, passes one server's reporter. */
export class ErrorReporter {
  readonly counter = new Counter({
    name: "tailbound_errors_total",
    help: "Errors sent to clients, by `extensions.code`. A mutation's user errors are not among them.",
    labelNames: ["code"],
    registers: [],
  });

  constructor(private readonly log: ErrorLog) {
    // A series that starts at zero lets `rate` see its first error.
    for (const code of Object.keys(ERROR_STATUS)) this.counter.inc({ code }, 0);
  }

  report(error: unknown, log = this.log): FormattedError {
    const formatted = formatError(error, log);
    const cause = error instanceof GraphQLError ? error.originalError : error;
    if (cause !== CLIENT_LEFT) this.counter.inc({ code: formatted.extensions.code });
    return formatted;
  }
}
