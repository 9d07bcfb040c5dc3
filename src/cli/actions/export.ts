import type { NetworkDocument } from "../../formats/network-file.js";
import { writeNetworkFile } from "../../formats/tailbound/document.js";
import { counted } from "../../network/counted.js";
import type { FlowInput, LinkInput, NodeInput, SlaInput } from "../../network/inputs.js";
import { type Sla, toSlaInput } from "../../network/sla.js";
import { Client } from "../client/client.js";
import { SLA } from "../client/selections.js";
import { collect, TopologyReader } from "../client/topology.js";
import { EXIT_CODES } from "../exit.js";
import { writeOutput } from "../files.js";
import { remark } from "../output/print.js";

export interface ExportOptions {
  readonly topology: string;
  readonly output?: string;
  readonly revision?: number;
  readonly json?: boolean;
}

interface StoredFlow {
  readonly asInput: FlowInput;
  readonly sla: Sla | null;
  readonly slaTarget: { readonly name: string; readonly retiredAt: string | null } | null;
}

export async function exportTopology(options: ExportOptions): Promise<number> {
  const client = new Client();
  const topology = new TopologyReader(client, options.topology, options.revision);
  const currentRevision = async (): Promise<number> => (await topology.read<{ revision: number }>("revision")).revision;
  const revision = await currentRevision();
  let document = await readDocument(topology);
  // Pages that straddle a change would describe a network that never was. Only history, which is dearer, stands still.
  if ((await currentRevision()) !== revision)
    document = await readDocument(new TopologyReader(client, topology.name, revision));

  const syntax = options.json || options.output?.toLowerCase().endsWith(".json") ? "json" : "yaml";
  await writeOutput(options.output, [writeNetworkFile(document, syntax)]);
  if (options.output) {
    const content = `${counted(document.links.length, "link")} and ${counted(document.flows.length, "flow")}`;
    remark(`Wrote ${content}, as of revision ${revision}, to ${options.output}.`);
  }
  return EXIT_CODES.ok;
}

async function readDocument(topology: TopologyReader): Promise<NetworkDocument> {
  const { policy } = await topology.read<Pick<NetworkDocument, "policy">>("policy { methods allowEstimates }");
  const nodes = await collect(topology.list<NodeInput>("nodes", "name latitude longitude"));
  const links = await collect(topology.list<{ asInput: LinkInput; down: boolean }>("links", "asInput down"));
  const flows = await collect(topology.list<StoredFlow>("flows", `asInput ${SLA} slaTarget { name retiredAt }`));
  const linkNames = new Set(links.map((link) => link.asInput.name));
  const targets = new Map<string, SlaInput>();
  for (const { sla, slaTarget } of flows)
    if (sla && slaTarget?.retiredAt === null) targets.set(slaTarget.name, toSlaInput(sla));
  return {
    name: topology.name,
    policy,
    nodes,
    links: links.map((link) => link.asInput),
    downLinks: links.filter((link) => link.down).map((link) => link.asInput.name),
    slaTargets: [...targets].map(([name, sla]) => ({ name, sla })),
    flows: flows.map((flow) => requestable(flow, linkNames)),
  };
}

/** A new request may name neither a retired target nor, among those to avoid, a link that is gone. */
function requestable({ asInput, sla, slaTarget }: StoredFlow, linkNames: ReadonlySet<string>): FlowInput {
  const avoidLinks = asInput.avoidLinks?.filter((name) => linkNames.has(name));
  const ownSla = sla && slaTarget?.retiredAt ? { slaTarget: null, sla: toSlaInput(sla) } : {};
  return { ...asInput, avoidLinks, ...ownSla };
}
