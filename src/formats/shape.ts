import { z } from "zod";
import { type Declaration, mapValues, type ObjectDeclaration, type ScalarDeclaration } from "../network/declaration.js";
import { FLOW_INPUT } from "../network/flow.js";
import { type FieldPath, invalid, quote } from "../network/input-error.js";
import { dependsOnDecimalMark, plainDigits, splitNumber } from "../network/quantities/decimal.js";
import { formatProbability } from "../network/quantities/format.js";
import { SLA_INPUT } from "../network/sla.js";
import { TRAFFIC_INPUT, TRAFFIC_MODELS } from "../network/traffic.js";
import { isRecord } from "./parse-data.js";
import { spellRate } from "./tc-units.js";
import { unmodelledIn } from "./unmodelled.js";
import { listed, looseKey } from "./wording.js";

// The shapes of parsed JSON and YAML. What the values mean is for the network's checks.

const BOOLEANS = new Map(Object.entries({ true: true, yes: true, on: true, false: false, no: false, off: false }));
const NOUNS: Readonly<Record<string, string>> = {
  string: "text",
  number: "a number",
  boolean: "true or false",
  array: "a list",
  object: "a mapping of fields",
};

export const text = z.preprocess((value) => (typeof value === "number" ? String(value) : value), z.string());

export const number = z.preprocess(
  (value) => (typeof value === "string" ? (readNumber(value) ?? value) : value),
  z.number(),
);

export const boolean = z.preprocess(
  (value) => (typeof value === "string" ? (BOOLEANS.get(value.toLowerCase()) ?? value) : value),
  z.boolean(),
);

/** Nobody asks to be late more often than not: 99.999%, or a bare 99.999, is how often to be on time. */
export const probabilityShape = z.preprocess((value, context) => {
  const written = String(value).normalize("NFKC");
  const percent = readNumber(written.replace(/%\s*$/, "").replace(",", ".")) ?? 0;
  if (percent > 50 && percent <= 100) {
    const meant = formatProbability(Number(((100 - percent) / 100).toFixed(15)), 6);
    const message = `is ${quote(value)}, which looks like a reliability. It is how often the limit may be missed: write ${meant}`;
    context.addIssue({ code: "custom", message, input: value });
  }
  return value;
}, number);

const count = z.preprocess((value, context) => {
  if (typeof value === "string" && dependsOnDecimalMark(value.trim())) {
    const readings = [".", ","] as const;
    const [low, high] = readings.map((mark) => Number(plainDigits(value.trim(), mark))).sort((a, b) => a - b);
    context.addIssue({
      code: "custom",
      message: `is ${quote(value)}, which could mean ${low} or ${high}: write it in digits alone`,
      input: value,
    });
  }
  return value;
}, number);

const SCALARS: Record<ScalarDeclaration["scalar"], z.ZodType> = {
  text,
  boolean,
  number,
  integer: count,
  rate: text.transform(spellRate),
  duration: text,
  dataSize: text,
};

type FieldShapes<Value> = { [Key in keyof Value]-?: z.ZodType<Value[Key]> };

/** One of some words, in any letter case. */
export function choice<Word extends string>(words: readonly Word[]): z.ZodType<Word> {
  const spell = (value: unknown): unknown => words.find((word) => looseKey(word) === looseKey(String(value))) ?? value;
  return z.preprocess(spell, z.enum(words));
}

/** A mapping with only these fields, whose keys may be in any letter case, with or without underscores. */
export function fields<Shape extends z.ZodRawShape>(shape: Shape): z.ZodType<z.output<z.ZodObject<Shape>>> {
  const keys = new Map(Object.keys(shape).map((key) => [looseKey(key), key]));
  const respell = (value: unknown): unknown => {
    if (!isRecord(value)) return value;
    const respelled = new Map<string, unknown>();
    for (const [key, item] of Object.entries(value)) {
      const known = keys.get(looseKey(key));
      // A second spelling of one field stays as it is, and so is refused.
      const isFree = known !== undefined && !respelled.has(known) && !Object.hasOwn(value, known);
      respelled.set(isFree ? known : key, item);
    }
    return Object.fromEntries(respelled);
  };
  return z.preprocess(respell, z.strictObject(shape));
}

/** The shape of one of the inputs that the network declares. */
export function shapeOf<Value>(declaration: Declaration<Value>): z.ZodType<Value>;
export function shapeOf(declaration: Declaration): z.ZodType {
  switch (declaration.kind) {
    case "scalar":
      return SCALARS[declaration.scalar];
    case "list":
      return z.array(shapeOf(declaration.item));
    case "choice":
      return choice(Object.keys(declaration.words));
    case "object":
      return fields(fieldShapesOf(declaration));
  }
}

export function fieldShapesOf<Value>(declaration: ObjectDeclaration<Value>): FieldShapes<Value>;
export function fieldShapesOf(declaration: ObjectDeclaration): z.ZodRawShape {
  const shapes = mapValues(declaration.fields, ({ holds, isOptional }) =>
    isOptional ? shapeOf(holds).nullish() : shapeOf(holds),
  );
  return "violationProbability" in shapes ? { ...shapes, violationProbability: probabilityShape } : shapes;
}

export const flowShape = shapeOf(FLOW_INPUT);

export function checkShape<Value>(shape: z.ZodType<Value>, data: unknown, field: FieldPath = []): Value {
  const result = shape.safeParse(data, { reportInput: true });
  if (result.success) return result.data;
  // A misspelt key also leaves a field missing, and is the better thing to report.
  const { issues } = result.error;
  issues.forEach((one) => refuseUnmodelledIn(one, field));
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
  const isInFlow = shape === (flowShape as z.ZodType) || issue.path[0] === "flows";
  const home = isInFlow && issue.code === "unrecognized_keys" ? homeOf(issue.keys[0]) : "";
  throw invalid([...field, ...issue.path.map(String)], describeIssue(issue) + home);
}

/** Where in a flow a key belongs, for one that stands elsewhere. Empty if it is no field at all. */
function homeOf(key: string): string {
  const holds = ({ fields }: ObjectDeclaration): boolean =>
    Object.keys(fields).some((known) => looseKey(known) === looseKey(key));
  const model = Object.entries(TRAFFIC_MODELS).find(([, { input }]) => holds(input))?.[0];
  const homes = [
    holds(FLOW_INPUT) && "in the flow itself, level with `name`",
    holds(SLA_INPUT) && "under `sla`, indented further than it",
    holds(TRAFFIC_INPUT) && "under `traffic`, indented further than it",
    model && `under a model that takes it, such as \`traffic.${model}\``,
  ];
  const home = homes.find(Boolean);
  return home ? `. ${quote(key)} belongs ${home}` : "";
}

function refuseUnmodelledIn(issue: z.core.$ZodIssue, field: FieldPath): void {
  const words = issue.code === "unrecognized_keys" ? issue.keys : issue.code === "invalid_value" ? [issue.input] : [];
  for (const word of words) {
    const cause = typeof word === "string" && unmodelledIn(word);
    if (cause) throw invalid([...field, ...issue.path.map(String)], `has ${quote(word)}. That ${cause}`);
  }
}

function describeIssue(issue: z.core.$ZodIssue): string {
  if (issue.code === "unrecognized_keys") return `has no field ${listed(issue.keys)}`;
  if (issue.code === "custom") return issue.message;
  if (issue.input == null) return "is missing";
  if (issue.code === "too_small") return "must not be empty";
  if (issue.code === "invalid_value") return `must be one of ${issue.values.join(", ")}, not ${quote(issue.input)}`;
  if (issue.code === "invalid_type") return `must be ${NOUNS[issue.expected]}, not ${quote(issue.input)}`;
  return `cannot be ${quote(issue.input)}`;
}

/** A number or a percentage. Null for anything else, and for digits such as 1,500 that could be either of two. */
export function readNumber(value: string): number | null {
  const parts = splitNumber(value);
  const digits = parts && plainDigits(parts.digits);
  if (!parts || !digits || !["", "%"].includes(parts.unit)) return null;
  if (parts.digits.includes(",") && dependsOnDecimalMark(parts.digits)) return null;
  return Number(`${parts.negative ? "-" : ""}${digits}e${parts.exponent - (parts.unit === "%" ? 2 : 0)}`);
}
