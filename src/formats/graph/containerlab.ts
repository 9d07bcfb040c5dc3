import { z } from "zod";
import { counted } from "../../network/counted.js";
import { InputError, quote } from "../../network/input-error.js";
import type { Warn } from "../network-file.js";
import { isRecord } from "../parse-data.js";
import { checkShape, text } from "../shape.js";
import { listed } from "../wording.js";
import { attributesOf, flattened, type Graph, type GraphEdge } from "./graph.js";

/** The brief form is `node:interface`. */
const endpointShape = z.preprocess(
  (value) => {
    const brief = typeof value === "string" ? /^([^:]*):(.*)$/s.exec(value) : null;
    return brief ? { node: brief[1].trim(), interface: brief[2].trim() } : value;
  },
  z.looseObject({ node: text, interface: text }),
);
const linkShape = z.looseObject({
  endpoints: z.array(endpointShape).nullish(),
  endpoint: endpointShape.nullish(),
});
const labShape = z.object({
  name: text.nullish(),
  topology: z.looseObject({ nodes: z.record(z.string(), z.unknown()), links: z.array(linkShape).nullish() }),
});

type Endpoint = z.output<typeof endpointShape>;

/** In a brief link these stand for the machine that runs the lab. */
const OUTSIDE = ["host", "mgmt-net", "macvlan"];
const IMPAIRMENT = /\bnetem\b|\btcset\b|\btc\s+(?:qdisc|class)\s+(?:add|replace|change)\b(?!.*\b(?:ingress|clsact)\b)/;

/** The format has no speeds or delays of its own, so they come from `vars` and `labels`, or from the options. */
export function readContainerlab(data: Record<string, unknown>, warn: Warn): Graph {
  const { name, topology } = checkShape(labShape, data);
  const { nodes, links, ...shared } = topology;
  refuseImpairments({ ...shared, nodes });

  const ports = new Set<string>();
  const loose: string[] = [];
  const isOutside = ({ node }: Endpoint): boolean => OUTSIDE.includes(node) && !Object.hasOwn(nodes, node);
  const edges = (links ?? []).flatMap(({ endpoints, endpoint, ...settings }, index): GraphEdge[] => {
    const ends = endpoints ?? (endpoint ? [endpoint] : []);
    if (ends.length !== (endpoints || !endpoint ? 2 : 1)) {
      throw new InputError(`Link number ${index + 1} must have two \`endpoints\`, or one \`endpoint\`.`);
    }
    const inside = ends.filter((end) => !isOutside(end));
    for (const port of inside.map(portOf)) {
      if (ports.has(port)) throw new InputError(`Two links use the interface ${quote(port)}.`);
      ports.add(port);
    }
    if (inside.length < 2) {
      loose.push(portOf(inside[0] ?? ends[0]));
      return [];
    }
    const attributes = attributesOf([settings, ...ends].flatMap(settingsOf));
    return [{ source: ends[0].node, target: ends[1].node, directed: false, attributes }];
  });
  if (loose.length > 0)
    warn(`Left out ${counted(loose.length, "link")} with only one end in the lab: ${listed(loose)}.`);
  return {
    name: name ?? undefined,
    nodes: Object.entries(nodes).map(([id, node]) => ({ id, attributes: attributesOf(labelsOfNode(node)) })),
    edges,
    demandCount: 0,
  };
}

function portOf(end: Endpoint): string {
  return `${end.node}:${end.interface}`;
}

function settingsOf({ vars, labels, ...own }: Record<string, unknown>): (readonly [string, unknown])[] {
  return [own, vars, labels].flatMap((group) => (isRecord(group) ? flattened(Object.entries(group)) : []));
}

/** A node goes by its key, whatever its labels call it. */
function labelsOfNode(node: unknown): [string, unknown][] {
  const labels = isRecord(node) && isRecord(node.labels) ? Object.entries(node.labels) : [];
  return labels.filter(([key]) => !/^(?:label|name)$/i.test(key));
}

/** Labs slow their links by running commands, under `exec` or `stages`. */
function refuseImpairments(settings: object): void {
  const groups = new Set([settings]);
  for (const group of groups) {
    for (const [key, value] of Object.entries(group) as [string, unknown][]) {
      if (typeof value === "object" && value !== null) groups.add(value);
      const isCommand = Array.isArray(group) || ["cmd", "command", "entrypoint", "exec"].includes(key);
      if (isCommand && typeof value === "string" && /\s/.test(value) && IMPAIRMENT.test(value.slice(0, 10_000))) {
        throw new InputError(
          `The command ${quote(value)} changes a link, and commands are not read: ` +
            "remove it, and give the link's `rate`, `delay` and `jitter` in its `vars`.",
        );
      }
    }
  }
}
