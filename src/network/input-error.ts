export type InputErrorCode = "INVALID_INPUT" | "NOT_FOUND" | "ALREADY_EXISTS" | "CONFLICT" | "LIMIT_EXCEEDED";

/** The path to an input, such as `["flow", "traffic", "poisson", "rate"]`. */
export type FieldPath = readonly string[];

/** Something that the caller can mend. Its message is a sentence that names the field and the cause. */
export class InputError extends Error {
  override readonly name = "InputError";

  constructor(
    message: string,
    readonly field: FieldPath = [],
    readonly code: InputErrorCode = "INVALID_INPUT",
  ) {
    super(message);
  }
}

const QUOTED_LENGTH = 60;

/** An error whose sentence has the field as its subject: "`links[0].rate` must be above zero." */
export function invalid(field: FieldPath, predicate: string, code?: InputErrorCode): InputError {
  return new InputError(`${describeField(field)} ${predicate}.`, field, code);
}

function describeField(field: FieldPath): string {
  if (field.length === 0) return "The value";
  const steps = field.map((step, index) => {
    if (/^\d+$/.test(step)) return `[${step}]`;
    return index === 0 ? step : `.${step}`;
  });
  return `\`${steps.join("")}\``;
}

/** A user's value as a message shows it: short, on one line, and with control characters escaped. */
export function quote(value: unknown): string {
  if (typeof value !== "string") return typeof value === "object" && value !== null ? "an object" : String(value);
  return JSON.stringify(value.length > QUOTED_LENGTH ? `${value.slice(0, QUOTED_LENGTH)}…` : value);
}
