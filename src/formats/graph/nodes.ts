import { counted } from "../../network/counted.js";
import { InputError, quote } from "../../network/input-error.js";
import type { NodeInput } from "../../network/inputs.js";
import type { Warn } from "../network-file.js";
import { readNumber } from "../shape.js";
import { listed } from "../wording.js";
import { firstOf, type GraphNode } from "./graph.js";
import { uniqueNames } from "./unique-names.js";

/** Two of these, with their suffixes, fit in a link's name. */
const LONGEST_LABEL = 88;

/** Nodes by their id in the file, each named for its label. */
export function nameNodes(graphNodes: readonly GraphNode[], warn: Warn): Map<string, NodeInput> {
  const nodes = new Map<string, NodeInput>();
  const uniqueName = uniqueNames();
  const renamed: string[] = [];
  for (const [index, { id, attributes }] of graphNodes.entries()) {
    if (id === undefined) throw new InputError(`Node number ${index + 1} has no id.`);
    if (nodes.has(id)) throw new InputError(`Two nodes have the id ${quote(id)}.`);
    const label = tidy(firstOf(attributes, ["label", "name"]) ?? id);
    const name = uniqueName(label);
    if (name !== label) renamed.push(name);
    const latitude = readDegrees(firstOf(attributes, ["latitude", "lat"]), name);
    const longitude = readDegrees(firstOf(attributes, ["longitude", "lon", "lng", "long"]), name);
    nodes.set(id, latitude === null || longitude === null ? { name } : { name, latitude, longitude });
  }
  if (renamed.length > 0) {
    warn(`Renamed ${counted(renamed.length, "node")} whose label was already taken: ${listed(renamed)}.`);
  }
  return withoutDrawingPositions(nodes, warn);
}

function tidy(label: string): string {
  const oneLine = label.normalize("NFC").replace(/[\s\p{Cc}\p{Cs}]+/gu, " ");
  return (
    oneLine
      .slice(0, LONGEST_LABEL)
      .replace(/\p{Cs}/u, "")
      .trim() || "node"
  );
}

function readDegrees(text: string | undefined, node: string): number | null {
  if (text === undefined || /^(?:none|null|nan)$/i.test(text)) return null;
  // No coordinate reaches the thousands, so a comma can only be a decimal mark.
  const degrees = readNumber(text.replace(",", "."));
  if (degrees === null) throw new InputError(`The node ${quote(node)} has ${quote(text)} for a coordinate in degrees.`);
  return degrees;
}

/** Some files put pixels where degrees belong. One impossible place shows that none can be trusted. */
function withoutDrawingPositions(nodes: Map<string, NodeInput>, warn: Warn): Map<string, NodeInput> {
  const impossible = [...nodes.values()].find(
    ({ latitude, longitude }) => Math.abs(latitude ?? 0) > 90 || Math.abs(longitude ?? 0) > 180,
  );
  if (!impossible) return nodes;
  warn(`Ignored all coordinates, since those of ${quote(impossible.name)} are no place on Earth.`);
  return new Map([...nodes].map(([id, { name }]) => [id, { name }]));
}
