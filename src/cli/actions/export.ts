import { isDeepStrictEqual } from "node:util";
import { DEFAULT_POLICY } from "../../calculus/policy.js";
import { graphql, type NodeOf } from "../../client/graphql.js";
import { collect } from "../../client/pages.js";
import { NODES, SLA, TOPOLOGY } from "../../client/shared.js";
import type { NetworkDocument } from "../../formats/network-file.js";
import { writeNetworkFile } from "../../formats/tailbound/document.js";
import { writeWopanet } from "../../formats/wopanet/write-wopanet.js";
import { counted } from "../../network/counted.js";
import type { FlowInput, LinkInput, SlaInput } from "../../network/inputs.js";
import { toSlaInput } from "../../network/sla.js";
import { Client } from "../client/client.js";
import { LINKS } from "../client/operations.js";
import { slaOf } from "../client/sla.js";
import { TopologyReader } from "../client/topology.js";
import { CommandError, EXIT_CODES } from "../exit.js";
import { writeOutput } from "../files.js";
import { remark } from "../output/print.js";

export interface ExportOptions {
  readonly topology: string;
  readonly output?: string;
  readonly revision?: number;
  readonly format?: string;
  readonly json?: boolean;
}

const POLICY = graphql(
  "query ($topology: String!) { topology(name: $topology) { policy { methods allowEstimates maxLoad } } }",
);
const FLOWS = graphql(
  `query ($topology: String!, $first: Int, $after: String) { topology(name: $topology) {
    page: flows(first: $first, after: $after) {
      nodes { asInput sla { ...Sla } slaTarget { name retiredAt } } pageInfo { hasNextPage endCursor }
    }
  } }`,
  [SLA],
);

export async function exportTopology(options: ExportOptions): Promise<number> {
  const format = formatOf(options);
  const client = new Client();
  const topology = new TopologyReader(client, options.topology, options.revision);
  const currentRevision = async (): Promise<number> => (await topology.read(TOPOLOGY, {})).revision;
  const revision = await currentRevision();
  let document = await readDocument(topology);
  // Pages that straddle a change would describe a network that never was. Only history, which is dearer, stands still.
  if ((await currentRevision()) !== revision)
    document = await readDocument(new TopologyReader(client, topology.name, revision));

  await writeOutput(options.output, [write(document, format)]);
  if (options.output) {
    const content = `${counted(document.links.length, "link")} and ${counted(document.flows.length, "flow")}`;
    remark(`Wrote ${content}, as of revision ${revision}, to ${options.output}.`);
  }
  return EXIT_CODES.ok;
}

function formatOf({ format, json, output = "" }: ExportOptions): string {
  if (json && format && format !== "JSON") throw new CommandError("Give either --json or --format.");
  if (format || json) return format ?? "JSON";
  return /\.json$/i.test(output) ? "JSON" : "YAML";
}

function write(document: NetworkDocument, format: string): string {
  if (format !== "WOPANET") return writeNetworkFile(document, format === "JSON" ? "json" : "yaml");
  const warn = (sentence: string): void => remark(`Warning: ${sentence}`);
  const text = writeWopanet(document, warn);
  if (!isDeepStrictEqual(document.policy, { ...DEFAULT_POLICY, maxLoad: null }))
    warn("Left out the topology's policy.");
  return text;
}

async function readDocument(topology: TopologyReader): Promise<NetworkDocument> {
  const { policy } = await topology.read(POLICY, {});
  const nodes = await collect(topology.list(NODES, {}));
  const links = await collect(topology.list(LINKS, {}));
  const flows = await collect(topology.list(FLOWS, {}));
  const linkNames = new Set(links.map((link) => link.name));
  const targets = new Map<string, SlaInput>();
  for (const { sla, slaTarget } of flows)
    if (sla && slaTarget?.retiredAt === null) targets.set(slaTarget.name, toSlaInput(slaOf(sla)));
  return {
    name: topology.name,
    policy,
    nodes,
    links: links.map((link) => link.asInput as LinkInput),
    downLinks: links.filter((link) => link.down).map((link) => link.name),
    slaTargets: [...targets].map(([name, sla]) => ({ name, sla })),
    flows: flows.map((flow) => requestable(flow, linkNames)),
  };
}

/** A new request may name neither a retired target nor, among those to avoid, a link that is gone. */
function requestable({ sla, slaTarget, ...flow }: NodeOf<typeof FLOWS>, linkNames: ReadonlySet<string>): FlowInput {
  const asInput = flow.asInput as FlowInput;
  const avoidLinks = asInput.avoidLinks?.filter((name) => linkNames.has(name));
  const ownSla = sla && slaTarget?.retiredAt ? { slaTarget: null, sla: toSlaInput(slaOf(sla)) } : {};
  return { ...asInput, avoidLinks, ...ownSla };
}
