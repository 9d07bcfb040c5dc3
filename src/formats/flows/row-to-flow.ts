import type { ObjectDeclaration } from "../../network/declaration.js";
import { FLOW_INPUT } from "../../network/flow.js";
import { InputError, invalid } from "../../network/input-error.js";
import type { FlowInput } from "../../network/inputs.js";
import { SLA_INPUT } from "../../network/sla.js";
import { FLAT_TRAFFIC_KINDS, TRAFFIC_MODELS, type TrafficKind } from "../../network/traffic.js";
import { checkShape, choice, flowShape } from "../shape.js";
import { fitsInCell } from "./columns.js";

/** A row's filled cells, with units and in plain digits. */
export type Cells = Record<string, string>;

const modelShape = choice(FLAT_TRAFFIC_KINDS);

const columnsOf = (kind: TrafficKind): string[] => Object.keys(TRAFFIC_MODELS[kind].input.fields);
const TRAFFIC_COLUMNS = FLAT_TRAFFIC_KINDS.flatMap(columnsOf);

export function rowToFlow(cells: Cells): FlowInput {
  const kind = "traffic" in cells ? checkShape(modelShape, cells.traffic, ["traffic"]) : inferModel(cells);
  const used = columnsOf(kind);
  const stray = TRAFFIC_COLUMNS.find((key) => key in cells && !used.includes(key));
  if (stray) throw invalid([stray], `is no part of ${kind} traffic, which takes ${used.join(", ")}`);

  const sla = pick(cells, SLA_INPUT);
  return checkShape(flowShape, {
    ...pick(cells, FLOW_INPUT),
    traffic: { [kind]: pick(cells, TRAFFIC_MODELS[kind].input) },
    ...(Object.keys(sla).length > 0 && { sla }),
  });
}

function inferModel(cells: Cells): TrafficKind {
  const kind = FLAT_TRAFFIC_KINDS.find((kind) => TRAFFIC_MODELS[kind].tellingFields.some((key) => key in cells));
  if (kind) return kind;
  const telling = FLAT_TRAFFIC_KINDS.flatMap((kind) => TRAFFIC_MODELS[kind].tellingFields.slice(0, 1));
  throw new InputError(
    `The traffic model is not clear. Give \`${telling.slice(0, -1).join("`, `")}\` or \`${telling.at(-1)}\`, ` +
      `or name the model in a \`traffic\` column: ${FLAT_TRAFFIC_KINDS.join(", ")}.`,
  );
}

function pick(cells: Cells, { fields }: ObjectDeclaration): object {
  const given = Object.entries(fields).filter(([key, field]) => key in cells && fitsInCell(field));
  return Object.fromEntries(
    given.map(([key, { holds }]) => [key, holds.kind === "list" ? splitLinks(cells[key]) : cells[key]]),
  );
}

/** Names may hold spaces, and commas too where arrows or bars part them. */
function splitLinks(cell: string): string[] {
  return cell.split(/[>→|]/.test(cell) ? /-?>|[→|]/ : /[,;\n]/).map((name) => name.trim());
}
