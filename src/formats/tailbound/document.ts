import { z } from "zod";
import { invalid, quote } from "../../network/input-error.js";
import type { NetworkDocument } from "../network-file.js";
import { boolean, checkShape, fields, number, text } from "../shape.js";
import { flowShape, linkShape, nodeShape, slaShape } from "./input-shapes.js";

export const FORMAT_VERSION = 1;

const documentShape = fields({
  tailbound: number.nullish(),
  name: text.nullish(),
  policy: fields({ methods: z.array(text).nullish(), allowEstimates: boolean.nullish() }).nullish(),
  nodes: z.array(nodeShape).nullish(),
  links: z.array(linkShape).nullish(),
  slaTargets: z.array(fields({ name: text, sla: slaShape })).nullish(),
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
