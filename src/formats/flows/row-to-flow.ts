import { InputError, invalid } from "../../network/input-error.js";
import type { FlowInput } from "../../network/inputs.js";
import { checkShape, choice } from "../shape.js";
import { flowShape } from "../tailbound/input-shapes.js";
import type { ColumnKey } from "./columns.js";

/** A row's filled cells, with units and in plain digits. */
export type Cells = Partial<Record<ColumnKey, string>>;

const MODEL_COLUMNS = {
  tokenBucket: ["rate", "burst", "peak"],
  periodic: ["interval", "packets"],
  poisson: ["rate"],
  onOff: ["peak", "meanOn", "meanOff"],
} as const satisfies Record<string, readonly ColumnKey[]>;
type Model = keyof typeof MODEL_COLUMNS;

const TRAFFIC_COLUMNS = [...new Set(Object.values(MODEL_COLUMNS).flat())];
const SLA_COLUMNS = ["maxDelay", "violationProbability", "guarantee", "horizon", "maxMeanDelay"] as const;
const FLOW_COLUMNS = [
  "name",
  "from",
  "to",
  "maxPaths",
  "sources",
  "packetSize",
  "trafficClass",
  "correlationGroup",
  "slaTarget",
] as const;

const modelShape = choice(Object.keys(MODEL_COLUMNS) as Model[]);

export function rowToFlow(cells: Cells): FlowInput {
  const model = cells.traffic === undefined ? inferModel(cells) : checkShape(modelShape, cells.traffic, ["traffic"]);
  const used: readonly ColumnKey[] = MODEL_COLUMNS[model];
  const stray = TRAFFIC_COLUMNS.find((key) => key in cells && !used.includes(key));
  if (stray) throw invalid([stray], `is no part of ${model} traffic, which takes ${used.join(", ")}`);

  return checkShape(flowShape, {
    ...pick(cells, FLOW_COLUMNS),
    ...(cells.path !== undefined && { path: splitLinks(cells.path) }),
    ...(cells.avoidLinks !== undefined && { avoidLinks: splitLinks(cells.avoidLinks) }),
    traffic: { [model]: pick(cells, used) },
    ...(SLA_COLUMNS.some((key) => key in cells) && { sla: pick(cells, SLA_COLUMNS) }),
  });
}

/** A rate alone is never taken for Poisson traffic: the burst may have been forgotten. */
function inferModel(cells: Cells): Model {
  if ("burst" in cells) return "tokenBucket";
  if ("interval" in cells) return "periodic";
  if ("meanOn" in cells || "meanOff" in cells) return "onOff";
  throw new InputError(
    "The traffic model is not clear. Give `burst`, `interval` or `meanOn`, or name the model in a `traffic` column: " +
      `${Object.keys(MODEL_COLUMNS).join(", ")}.`,
  );
}

function pick(cells: Cells, keys: readonly ColumnKey[]): Cells {
  return Object.fromEntries(keys.filter((key) => key in cells).map((key) => [key, cells[key]]));
}

/** Names may hold spaces, and commas too where arrows or bars part them. */
function splitLinks(cell: string): string[] {
  return cell.split(/[>→|]/.test(cell) ? /-?>|[→|]/ : /[,;\n]/).map((name) => name.trim());
}
