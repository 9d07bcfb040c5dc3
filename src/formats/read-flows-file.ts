import { checkFlow } from "../network/checks/check-flow.js";
import { InputError, quote } from "../network/input-error.js";
import type { FlowInput } from "../network/inputs.js";
import type { Sla } from "../network/sla.js";
import { decodeText } from "./decode-text.js";
import { isStructuredData } from "./detect-format.js";
import { type FlowEntry, readFlowTable } from "./flows/flow-table.js";
import type { TextOptions, Warn } from "./network-file.js";
import { isRecord, parseData } from "./parse-data.js";
import { allOrEveryRefusal, at } from "./refusals.js";
import { checkShape, flowShape } from "./shape.js";
import { looseKey } from "./wording.js";

export interface FlowsFile {
  flows: FlowInput[];
  warnings: string[];
}

/** Only the server knows its targets, so here any name passes for one. */
const ANY_TARGET: Sla = {
  maxDelaySeconds: Infinity,
  violationProbability: 0,
  guarantee: "PER_PACKET",
  horizonSeconds: null,
  maxMeanDelaySeconds: null,
};

/** Reads flows from CSV, YAML or JSON. A file with any bad flow is refused whole, with a line for each fault. */
export function readFlowsFile(bytes: Uint8Array, options: TextOptions = {}): FlowsFile {
  const warnings: string[] = [];
  const warn: Warn = (sentence) => warnings.push(sentence);
  const text = decodeText(bytes, options, warn);
  const entries = isStructuredData(text) ? readFlowList(parseData(text)) : readFlowTable(text, warn);
  if (entries.length === 0) throw new InputError("The file has no flows.");

  const places = new Map<string, string>();
  const check = ({ place, read }: FlowEntry): FlowInput => {
    const flow = read();
    checkFlow(flow, [], () => ANY_TARGET);
    const first = places.get(flow.name);
    if (first) throw new InputError(`The name ${quote(flow.name)} is already that of ${first.toLowerCase()}.`);
    places.set(flow.name, place);
    return flow;
  };
  return { flows: allOrEveryRefusal(entries.map((entry) => () => at(entry.place, () => check(entry)))), warnings };
}

/** A list of flows, alone or under `flows` as in an exported network. */
function readFlowList(data: unknown): FlowEntry[] {
  const list = isRecord(data) ? Object.entries(data).find(([key]) => looseKey(key) === "flows")?.[1] : data;
  if (!Array.isArray(list)) throw new InputError("The file must be a list of flows, or have one under `flows`.");
  return list.map((flow: unknown, index) => ({ place: `Flow ${index + 1}`, read: () => checkShape(flowShape, flow) }));
}
