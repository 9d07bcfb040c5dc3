import { InputError } from "../../network/input-error.js";
import { exactDuration } from "../../network/quantities/format.js";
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
  readonly type?: "number" | "whole" | "lines" | "json";
  /** What holds if it is left empty. A field without this is required. */
  readonly otherwise?: string;
}

export const TRAFFIC_FIELDS: Readonly<Record<string, readonly FieldSpec[]>> = {
  tokenBucket: [
    { key: "traffic.tokenBucket.rate", label: "Rate" },
    { key: "traffic.tokenBucket.burst", label: "Burst" },
    { key: "traffic.tokenBucket.peak", label: "Peak", otherwise: "unlimited" },
  ],
  poisson: [{ key: "traffic.poisson.rate", label: "Rate" }],
  onOff: [
    { key: "traffic.onOff.peak", label: "Peak" },
    { key: "traffic.onOff.meanOn", label: "Mean on" },
    { key: "traffic.onOff.meanOff", label: "Mean off" },
  ],
  periodic: [
    { key: "traffic.periodic.packets", label: "Packets", type: "whole" },
    { key: "traffic.periodic.interval", label: "Interval" },
  ],
  json: [{ key: "traffic", label: "Traffic as JSON", type: "json" }],
};

export const FIRST_DRAFT: Draft = {
  model: "tokenBucket",
  "traffic.tokenBucket.rate": "10Mbps",
  "traffic.tokenBucket.burst": "15kB",
  "traffic.poisson.rate": "10Mbps",
  "traffic.onOff.peak": "64kbps",
  "traffic.onOff.meanOn": "400ms",
  "traffic.onOff.meanOff": "600ms",
  "traffic.periodic.packets": "1",
  "traffic.periodic.interval": "1ms",
  traffic: '{ "slotted": { "slot": "1ms", "exponential": { "mean": "10kb" } } }',
  "sla.maxDelay": "20ms",
  "sla.violationProbability": "1e-6",
  "sla.guarantee": "PER_PACKET",
};

/** The text inputs that count, given the draft's choices. */
export function fieldsOf(draft: Draft): Record<"name" | "route" | "traffic" | "sla", readonly FieldSpec[]> {
  const ends: FieldSpec[] = [
    { key: "from", label: "From" },
    { key: "to", label: "To" },
  ];
  const sla: FieldSpec[] = [
    { key: "sla.maxDelay", label: "Delay limit" },
    { key: "sla.violationProbability", label: "Violation probability", type: "number" },
  ];
  if (draft["sla.guarantee"] === "OVER_HORIZON") sla.push({ key: "sla.horizon", label: "Horizon" });
  sla.push({ key: "sla.maxMeanDelay", label: "Mean delay limit", otherwise: "none" });
  return {
    name: [{ key: "name", label: "Name" }],
    route: draft.routing === "path" ? [{ key: "path", label: "Links, one on each line", type: "lines" }] : ends,
    traffic: [
      ...TRAFFIC_FIELDS[draft.model],
      { key: "sources", label: "Sources", type: "whole", otherwise: "1" },
      { key: "packetSize", label: "Packet size", otherwise: "1500B" },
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
  if (type === "lines") return text.split("\n").filter((line) => line.trim() !== "");
  if (type === "whole" && !Number.isInteger(Number(text))) throw refuse("must be a whole number");
  if (type === "number" && !Number.isFinite(Number(text))) throw refuse("must be a number");
  if (type !== "json") return type ? Number(text) : text;
  try {
    return JSON.parse(text);
  } catch {
    throw refuse("has a syntax error");
  }
}

/** The draft, changed to ask for one of a rejection's counter-offers. */
export function withOffer(draft: Draft, { counterOffer, analysis }: Decision, kind: OfferKind): Draft {
  if (kind === "sources") return { ...draft, sources: String(counterOffer?.sources) };
  if (kind === "traffic") {
    if (draft.model === "json") return { ...draft, traffic: JSON.stringify(counterOffer?.traffic) };
    const [[model, values]] = Object.entries(counterOffer?.traffic ?? {}) as [string, object][];
    const texts = Object.entries(values).map(([name, value]) => [`traffic.${model}.${name}`, String(value ?? "")]);
    return { ...draft, ...Object.fromEntries(texts) };
  }
  if (!analysis) return draft;
  const text = (seconds: number | null | undefined): string => (seconds == null ? "" : exactDuration(seconds));
  return {
    ...draft,
    slaTarget: "",
    "sla.maxDelay": text(counterOffer?.maxDelaySeconds),
    "sla.violationProbability": String(analysis.sla.violationProbability),
    "sla.guarantee": analysis.sla.guarantee,
    "sla.horizon": text(analysis.sla.horizonSeconds),
    "sla.maxMeanDelay": text(analysis.sla.maxMeanDelaySeconds),
  };
}
