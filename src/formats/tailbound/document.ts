import { stringify } from "yaml";
import { z } from "zod";
import { FLOW_INPUT } from "../../network/flow.js";
import { invalid, quote } from "../../network/input-error.js";
import { NODE_INPUT } from "../../network/inputs.js";
import { LINK_INPUT } from "../../network/link.js";
import { SLA_INPUT } from "../../network/sla.js";
import { warnOfEmptyValues } from "../empty-values.js";
import type { NetworkDocument, Warn } from "../network-file.js";
import { boolean, checkShape, fields, fieldShapesOf, flowShape, number, shapeOf, text } from "../shape.js";
import { warnOfTcUnits } from "../tc-units.js";

const FORMAT_VERSION = 1;

const documentShape = fields({
  tailbound: number.nullish(),
  name: text.nullish(),
  policy: fields({
    methods: z.array(text).nullish(),
    allowEstimates: boolean.nullish(),
    maxLoad: number.nullish(),
  }).nullish(),
  nodes: z.array(shapeOf(NODE_INPUT)).nullish(),
  links: z.array(fields({ ...fieldShapesOf(LINK_INPUT), down: boolean.nullish() })).nullish(),
  slaTargets: z.array(fields({ name: text, sla: shapeOf(SLA_INPUT) })).nullish(),
  flows: z.array(flowShape).nullish(),
});

/** Tailbound's own format. Without a version it is version 1, so a bare `NetworkInput` is a document too. */
export function readDocument(data: Record<string, unknown>): NetworkDocument {
  // Before the shape, so that a later version is refused as such and not for a field that it added.
  if (Number(data.tailbound ?? FORMAT_VERSION) !== FORMAT_VERSION) {
    throw invalid(["tailbound"], `is ${quote(data.tailbound)}, but only format version ${FORMAT_VERSION} can be read`);
  }
  const document = checkShape(documentShape, data);
  const downLinks: string[] = [];
  const links = (document.links ?? []).map(({ down, ...link }) => {
    if (down) downLinks.push(link.name);
    return link;
  });
  return {
    name: document.name ?? null,
    nodes: document.nodes ?? [],
    links,
    downLinks,
    slaTargets: document.slaTargets ?? [],
    flows: document.flows ?? [],
    policy: document.policy ?? null,
  };
}

/** For a document that has passed the network's checks. */
export function warnOfDoubts({ links, flows }: NetworkDocument, isVersioned: boolean, warn: Warn): void {
  warnOfTcUnits(LINK_INPUT, links, warn, isVersioned);
  warnOfTcUnits(FLOW_INPUT, flows, warn, isVersioned);
  warnOfEmptyValues([...links, ...flows], warn);
}

/** Tailbound's own format, which `readNetworkFile` reads back as the same document. */
export function writeNetworkFile(document: NetworkDocument, syntax: "yaml" | "json"): string {
  const { name, nodes, slaTargets, flows, policy } = document;
  const down = new Set(document.downLinks);
  const links = document.links.map((link) => (down.has(link.name) ? { ...link, down: true } : link));
  const content = { tailbound: FORMAT_VERSION, name, policy, nodes, links, slaTargets, flows };
  const omitNull = (_key: unknown, value: unknown): unknown => value ?? undefined;
  if (syntax === "json") return `${JSON.stringify(content, omitNull, 2)}\n`;
  return stringify(content, omitNull, { aliasDuplicateObjects: false, lineWidth: 0 });
}
