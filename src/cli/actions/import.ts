import { parse } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { graphql, type VariablesOf } from "../../client/graphql.js";
import { collect } from "../../client/pages.js";
import { SLA, TOPOLOGY } from "../../client/shared.js";
import type { NetworkFile } from "../../formats/network-file.js";
import { checkLink } from "../../network/checks/check-link.js";
import { checkSla } from "../../network/checks/check-sla.js";
import { counted } from "../../network/counted.js";
import { quote } from "../../network/input-error.js";
import type { LinkInput } from "../../network/inputs.js";
import type { Link } from "../../network/link.js";
import { Client } from "../client/client.js";
import { mutate, withKey } from "../client/mutate.js";
import { CREATE_SLA_TARGET, CREATE_TOPOLOGY, LINKS } from "../client/operations.js";
import { slaOf } from "../client/sla.js";
import { TopologyReader } from "../client/topology.js";
import { CommandError } from "../exit.js";
import { print, printJson } from "../output/print.js";
import { type NetworkOptions, readNetwork } from "../read-network.js";
import { exitCodeOf, requestFlows, summaryOf } from "../request-flows.js";

export interface ImportOptions extends NetworkOptions {
  readonly name?: string;
  readonly json?: boolean;
}

type PolicyInput = VariablesOf<typeof CREATE_TOPOLOGY>["input"]["policy"];
type Target = NetworkFile["slaTargets"][number];

const SLA_TARGET = graphql("query ($name: String!) { slaTarget(name: $name) { retiredAt sla { ...Sla } } }", [SLA]);
const REPORT_LINKS = graphql(`mutation ($input: LinkReportInput!) {
  payload: linkReport(input: $input) { change { explanation } userErrors { message code } }
}`);

/** Whatever the server already has, just as the file says, is left alone, so an import can be repeated. */
export async function importFile(path: string, options: ImportOptions): Promise<number> {
  const file = await readNetwork(path, options);
  const name = options.name ?? file.name ?? (path === "-" ? null : parse(path).name);
  if (name === null) throw new CommandError("The input does not name its topology: give --name.");
  const { nodes, links, policy, format, warnings } = file;
  const client = new Client();

  const storedDown = await downLinksIfStored(new TopologyReader(client, name), links);
  const newTargets = await missingTargets(client, file.slaTargets);
  const created = storedDown === null;
  if (created) await mutate(client, CREATE_TOPOLOGY, { name, nodes, links, policy: policy as PolicyInput });
  for (const target of newTargets) await mutate(client, CREATE_SLA_TARGET, target);
  const content = [counted(nodes.length, "node"), counted(links.length, "link")].slice(nodes.length > 0 ? 0 : 1);
  if (!options.json) print(`${created ? "Imported" : "The server already has"} ${quote(name)}: ${content.join(", ")}.`);

  // Links go down last, since a flow cannot be admitted on a link that is down.
  const flows = await requestFlows(client, file.flows, { topology: name, json: options.json });
  const failures = file.downLinks.filter((link) => !storedDown?.has(link)).map((link) => ({ link, down: true }));
  if (failures.length > 0) {
    const { change } = await mutate(client, REPORT_LINKS, withKey({ topology: name, links: failures }));
    if (change && !options.json) print(change.explanation);
  }

  if (options.json)
    printJson({ name, format, created, nodeCount: nodes.length, linkCount: links.length, warnings, flows });
  else if (flows.length > 0) print(summaryOf(flows));
  return exitCodeOf(flows);
}

/** Null if there is no such topology yet. It is an error if there is one with other links. */
async function downLinksIfStored(topology: TopologyReader, links: readonly LinkInput[]): Promise<Set<string> | null> {
  const found = await topology.find(TOPOLOGY, {});
  if (!found) return null;
  const stored = await collect(topology.list(LINKS, {}));
  if (
    found.retiredAt !== null ||
    !isDeepStrictEqual(linksByName(stored.map((link) => link.asInput as LinkInput)), linksByName(links))
  ) {
    const which = found.retiredAt === null ? "with other links" : "which is retired";
    throw new CommandError(`There is already a topology named ${quote(topology.name)}, ${which}. Give another --name.`);
  }
  return new Set(stored.filter((link) => link.down).map((link) => link.name));
}

function linksByName(links: readonly LinkInput[]): Map<string, Link> {
  return new Map(links.map((link) => [link.name, checkLink(link, [])]));
}

/** Targets are shared among topologies, so an import never changes one. */
async function missingTargets(client: Client, targets: readonly Target[]): Promise<Target[]> {
  const missing: Target[] = [];
  for (const target of targets) {
    const { slaTarget } = await client.ask(SLA_TARGET, { name: target.name });
    if (!slaTarget) missing.push(target);
    else if (slaTarget.retiredAt !== null || !isDeepStrictEqual(slaOf(slaTarget.sla), checkSla(target.sla, []))) {
      const which = slaTarget.retiredAt === null ? "with another SLA" : "which is retired";
      throw new CommandError(`The server has an SLA target named ${quote(target.name)}, ${which}. Rename the file's.`);
    }
  }
  return missing;
}
