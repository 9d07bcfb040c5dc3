import { checkFlow } from "../network/checks/check-flow.js";
import { withoutNulls } from "../network/declaration.js";
import { FLOW_INPUT } from "../network/flow.js";
import { InputError, invalid, quote } from "../network/input-error.js";
import type { FlowInput } from "../network/inputs.js";
import type { Sla } from "../network/sla.js";
import { warnOfPointsInText } from "./decimal-points.js";
import { decodeText } from "./decode-text.js";
import { isStructuredData } from "./detect-format.js";
import { warnOfEmptyValues } from "./empty-values.js";
import { FLOW_VOCABULARY } from "./flows/columns.js";
import { type FlowEntry, readFlowTable } from "./flows/flow-table.js";
import { isRemark } from "./names.js";
import type { FlowsOptions, Warn } from "./network-file.js";
import { isRecord, parseData } from "./parse-data.js";
import { allOrEveryRefusal, at } from "./refusals.js";
import { checkShape, flowShape, probabilityShape } from "./shape.js";
import { warnOfTcUnits } from "./tc-units.js";
import { listed, looseKey } from "./wording.js";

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
export function readFlowsFile(bytes: Uint8Array, options: FlowsOptions = {}): FlowsFile {
  checkOptions(options);
  const warnings: string[] = [];
  const warn: Warn = (sentence) => warnings.push(sentence);
  const text = decodeText(bytes, options, warn);
  const data = isStructuredData(text) ? parseData(text) : undefined;
  const entries = data === undefined ? readFlowTable(text, options, warn) : readFlowList(data, text, options, warn);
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
  const explained = (entry: FlowEntry): FlowInput => entry.explaining?.(() => check(entry)) ?? check(entry);
  const flows = allOrEveryRefusal(entries.map((entry) => () => at(entry.place, () => explained(entry))));
  const isExport = isRecord(data) && "tailbound" in data;
  warnOfTcUnits(FLOW_INPUT, flows, warn, isExport);
  if (data !== undefined) warnOfPointsInText(text, warn, isExport);
  warnOfEmptyValues(flows, warn);
  return { flows: flows.map((flow) => withoutNulls<FlowInput>(flow as Required<FlowInput>)), warnings };
}

/** A list of flows, alone or under `flows` as in an exported network. */
function readFlowList(data: unknown, text: string, options: FlowsOptions, warn: Warn): FlowEntry[] {
  // What bears a YAML anchor is a template, which the flows take in themselves.
  const isAnchored = (key: string): boolean => text.includes(`${key}: &`);
  const list = isRecord(data) ? Object.entries(data).find(([key]) => looseKey(key) === "flows")?.[1] : data;
  if (!Array.isArray(list)) throw new InputError("The file must be a list of flows, or have one under `flows`.");
  if (isRecord(data))
    checkKeysBesideFlows(
      Object.keys(data).filter((key) => data[key] !== list && !isAnchored(key)),
      warn,
    );
  return list.map((flow: unknown, index) => ({
    place: `Flow ${index + 1}`,
    read: () => checkShape(flowShape, withProbability(flow, options)),
  }));
}

function withProbability(flow: unknown, { violationProbability }: FlowsOptions): unknown {
  if (violationProbability === undefined || !isRecord(flow)) return flow;
  const isProbability = (key: string): boolean => looseKey(key) === "violationprobability";
  const completed = Object.entries(flow).map(([key, sla]): [string, unknown] => {
    if (looseKey(key) !== "sla" || !isRecord(sla)) return [key, sla];
    const own = Object.keys(sla).find(isProbability) ?? "violationProbability";
    return [key, { ...sla, [own]: sla[own] ?? violationProbability }];
  });
  return Object.fromEntries(completed);
}

function checkOptions({ violationProbability }: FlowsOptions): void {
  if (violationProbability === undefined) return;
  const field = ["--violation-probability"];
  const probability = checkShape(probabilityShape, violationProbability, field);
  if (!(probability >= 0 && probability < 1)) throw invalid(field, "must be at least 0 and below 1");
}

/** An SLA or a count written once above the flows applies to none of them. */
function checkKeysBesideFlows(keys: readonly string[], warn: Warn): void {
  const others = keys.filter((key) => !/^(?:tailbound|name|policy|nodes|links|slatargets)$/.test(looseKey(key)));
  const isOfFlow = (key: string): boolean =>
    /^(?:defaults?|flows)$/.test(looseKey(key)) || Boolean(FLOW_VOCABULARY.read(key) ?? FLOW_VOCABULARY.resembled(key));
  const misplaced = others.find((key) => !isRemark(key) && isOfFlow(key));
  if (misplaced !== undefined) {
    throw new InputError(
      `${quote(misplaced)} stands beside \`flows\`, where it applies to none: give it in each flow.`,
    );
  }
  if (others.length > 0) warn(`Ignored what stands beside \`flows\`: ${listed(others)}.`);
}
