import { INTEGER, NUMBER } from "../../network/declaration.js";
import { InputError } from "../../network/input-error.js";
import { exactDuration } from "../../network/quantities/format.js";
import { FLAT_TRAFFIC_KINDS, TRAFFIC_MODELS, type TrafficKind } from "../../network/traffic.js";
import type { OfferKind } from "../decisions/counter-offers.js";
import type { Decision } from "../decisions/queries.js";

/**
 * The form's text. A key is the path of a field of `FlowInput`, such as "traffic.poisson.rate", so that an error
 * from the server finds its input. "routing" and "model" choose which inputs count.
 */
export type Draft = Readonly<Record<string, string>>;

export interface FieldSpec {
  readonly key: string;
  readonly label: string;
  readonly type?: "number" | "whole" | "lines" | "paragraphs" | "json";
  /** What holds if it is left empty. A field without this is required. */
  readonly otherwise?: string;
}

export const TRAFFIC_FIELDS: Readonly<Record<string, readonly FieldSpec[]>> = {
  ...Object.fromEntries(FLAT_TRAFFIC_KINDS.map((kind) => [kind, trafficFields(kind)])),
  json: [{ key: "traffic", label: "Traffic as JSON", type: "json" }],
};

function trafficFields(kind: TrafficKind): FieldSpec[] {
  return Object.entries(TRAFFIC_MODELS[kind].input.fields).map(([name, { holds, isOptional }]) => ({
    key: `traffic.${kind}.${name}`,
    label: name[0].toUpperCase() + name.slice(1).replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`),
    ...(holds === INTEGER && { type: "whole" }),
    ...(holds === NUMBER && { type: "number" }),
    ...(isOptional && { otherwise: TRAFFIC_MODELS[kind].defaults?.[name] ?? "optional" }),
  }));
}

/** A flat traffic input as the form's text. */
function trafficTexts(kind: string, values: object): [string, string][] {
  return Object.entries(values).map(([name, value]) => [`traffic.${kind}.${name}`, String(value ?? "")]);
}

export const FIRST_DRAFT: Draft = {
  model: "tokenBucket",
  ...Object.fromEntries(FLAT_TRAFFIC_KINDS.flatMap((kind) => trafficTexts(kind, TRAFFIC_MODELS[kind].example))),
  traffic: '{ "slotted": { "slot": "1ms", "exponential": { "mean": "10kb" } } }',
  "sla.maxDelay": "20ms",
  "sla.violationProbability": "1e-6",
  "sla.guarantee": "PER_PACKET",
};

const ROUTE_FIELDS: Readonly<Record<string, readonly FieldSpec[]>> = {
  "": [
    { key: "from", label: "From" },
    { key: "to", label: "To" },
  ],
  path: [{ key: "path", label: "Links, one on each line", type: "lines" }],
  paths: [{ key: "paths", label: "Links, one on each line, with an empty line between paths", type: "paragraphs" }],
};

/** The text inputs that count, given the draft's choices. */
export function fieldsOf(draft: Draft): Record<"name" | "route" | "traffic" | "sla", readonly FieldSpec[]> {
  const sla: FieldSpec[] = [
    { key: "sla.maxDelay", label: "Delay limit" },
    { key: "sla.violationProbability", label: "Violation probability", type: "number" },
  ];
  if (draft["sla.guarantee"] === "OVER_HORIZON") sla.push({ key: "sla.horizon", label: "Horizon" });
  sla.push({ key: "sla.maxMeanDelay", label: "Mean delay limit", otherwise: "none" });
  sla.push({ key: "sla.maxJitter", label: "Jitter limit", otherwise: "none" });
  return {
    name: [{ key: "name", label: "Name" }],
    route: ROUTE_FIELDS[draft.routing ?? ""],
    traffic: [
      ...TRAFFIC_FIELDS[draft.model],
      { key: "sources", label: "Sources", type: "whole", otherwise: "1" },
      { key: "packetSize", label: "Packet size", otherwise: "1500B" },
      { key: "minPacketSize", label: "Smallest packet", otherwise: "by its model" },
      { key: "trafficClass", label: "Class", type: "whole", otherwise: "0" },
    ],
    sla: draft.slaTarget ? [] : sla,
  };
}

/** The draft as a `FlowInput`. The server checks it: this throws only for text that cannot be sent. */
export function toFlowInput(draft: Draft): object {
  const flow: Record<string, unknown> = draft.slaTarget
    ? { slaTarget: draft.slaTarget }
    : { sla: { guarantee: draft["sla.guarantee"] } };
  for (const field of Object.values(fieldsOf(draft)).flat()) {
    const text = draft[field.key] ?? "";
    if (text.trim() === "" && field.otherwise) continue;
    const path = field.key.split(".");
    const parent = path.slice(0, -1).reduce((object, step) => (object[step] ??= {}) as Record<string, unknown>, flow);
    parent[path[path.length - 1]] = valueOf(field, text);
  }
  return flow;
}

function valueOf({ key, label, type }: FieldSpec, text: string): unknown {
  const refuse = (cause: string): InputError => new InputError(`${label} ${cause}.`, ["flow", ...key.split(".")]);
  if (text.trim() === "") throw refuse("is needed");
  if (type === "lines") return linesOf(text);
  if (type === "paragraphs")
    return text
      .split(/\n\s*\n/)
      .map(linesOf)
      .filter((lines) => lines.length > 0);
  if (type === "whole" && !Number.isInteger(Number(text))) throw refuse("must be a whole number");
  if (type === "number" && !Number.isFinite(Number(text))) throw refuse("must be a number");
  if (type !== "json") return type ? Number(text) : text;
  try {
    return JSON.parse(text);
  } catch {
    throw refuse("has a syntax error");
  }
}

function linesOf(text: string): string[] {
  return text.split("\n").filter((line) => line.trim() !== "");
}

/** The draft, changed to ask for one of a rejection's counter-offers. */
export function withOffer(draft: Draft, { counterOffer, analysis }: Decision, kind: OfferKind): Draft {
  if (kind === "sources") return { ...draft, sources: String(counterOffer?.sources) };
  if (kind === "traffic") {
    if (draft.model === "json") return { ...draft, traffic: JSON.stringify(counterOffer?.traffic) };
    const [[model, values]] = Object.entries(counterOffer?.traffic ?? {}) as [string, object][];
    return { ...draft, ...Object.fromEntries(trafficTexts(model, values)) };
  }
  if (!analysis) return draft;
  const text = (seconds: number | null | undefined): string => (seconds == null ? "" : exactDuration(seconds));
  return {
    ...draft,
    slaTarget: "",
    "sla.maxDelay": text((kind === "maxDelay" ? counterOffer : analysis.sla)?.maxDelaySeconds),
    "sla.violationProbability": String(analysis.sla.violationProbability),
    "sla.guarantee": analysis.sla.guarantee,
    "sla.horizon": text(analysis.sla.horizonSeconds),
    "sla.maxMeanDelay": text(analysis.sla.maxMeanDelaySeconds),
    "sla.maxJitter": text((kind === "maxJitter" ? counterOffer : analysis.sla)?.maxJitterSeconds),
  };
}
