import type { LinkImpact, LinkReport, WhatIfQuestion } from "../../admission/link-failures.js";
import { checkLinks } from "../../network/checks/check-link.js";
import { checkName } from "../../network/checks/check-name.js";
import { checkNodes } from "../../network/checks/check-node.js";
import { positiveQuantity } from "../../network/checks/check-value.js";
import { InputError, invalid } from "../../network/input-error.js";
import type { LinkInput, NodeInput } from "../../network/inputs.js";
import { parseRate } from "../../network/quantities/parse.js";
import { unlessNameTaken } from "../../store/database-error.js";
import type { Db } from "../../store/database.js";
import { appendToLedger } from "../../store/ledger/append.js";
import { headAfter, sealEntry } from "../../store/ledger/entry-text.js";
import {
  type Consequences,
  type LedgerEntry,
  NO_CONSEQUENCES,
  type Origin,
  type Outcome,
  type Receipt,
} from "../../store/ledger/entry.js";
import { entryAt } from "../../store/ledger/read.js";
import { databaseTime } from "../../store/ledger/time.js";
import { nameOf, type Page, type PageRequest } from "../../store/page.js";
import type { Topology } from "../../store/records.js";
import { ServiceError } from "../../store/service-error.js";
import {
  insertTopology,
  topologiesByName,
  topologyById,
  type TopologyFilter,
  topologyPage,
} from "../../store/topologies.js";
import { checkFilter, checkNames, checkPolicy, type PolicyInput } from "../checks.js";
import type { Runtime } from "../runtime.js";
import { withEnds } from "../worker/node-edit.js";
import type { TopologyEdit } from "../worker/protocol.js";
import type { WriteInput } from "../writer.js";

export interface TopologyCreateInput {
  name: string;
  links: LinkInput[];
  /** A node that a link names need not be listed. */
  nodes?: NodeInput[] | null;
  policy?: PolicyInput | null;
}

/** Its parts are judged and made together. */
export interface TopologyUpdateInput extends WriteInput {
  addLinks?: LinkInput[] | null;
  /** Each replaces the link of its name. */
  changeLinks?: LinkInput[] | null;
  removeLinks?: string[] | null;
  addNodes?: NodeInput[] | null;
  changeNodes?: NodeInput[] | null;
  /** Their links go with them. */
  removeNodes?: string[] | null;
  policy?: PolicyInput | null;
  /** Moves flows that asked for routing off the links that go away. */
  reroute?: boolean | null;
}

export interface TopologyRetireInput extends WriteInput {
  /** Without it, a topology that still has flows is not retired. */
  releaseFlows?: boolean | null;
}

export interface LinkReportInput extends WriteInput {
  links: { link: string; down?: boolean | null; rate?: string | null }[];
}

export interface ChangeResult extends Consequences {
  readonly topology: string;
  /** False if it was refused. In a dry run, whether it would be accepted. */
  readonly accepted: boolean;
  readonly explanation: string;
  /** Its ledger entry, and the topology's revision after it. Null in a dry run. */
  readonly sequence: number | null;
  readonly revision: number | null;
}

export class Topologies {
  constructor(private readonly runtime: Runtime) {}

  async create(actor: string, input: TopologyCreateInput): Promise<Topology> {
    const name = checkName(input.name, ["name"]);
    const origin = { kind: "TOPOLOGY_CREATE", actor, idempotencyKey: null, request: input } as const;
    const outcome = creationOf(input);
    const creation = this.runtime.database.transaction(async (db) => {
      const empty = await insertTopology(db, name);
      const entry = await recordLocked(db, empty, origin, outcome);
      return { entry, topology: await topologyById(db, empty.id) };
    });
    const { entry, topology } = await unlessNameTaken("a topology", name, creation);
    this.runtime.counters.countCommit([entry]);
    return topology;
  }

  async update(actor: string, input: TopologyUpdateInput): Promise<ChangeResult> {
    return changeResultOf(await this.runtime.write(actor, input, { kind: "TOPOLOGY_UPDATE", edit: checkEdit(input) }));
  }

  /** Its history and its name stay, and it takes no more changes. */
  async retire(actor: string, input: TopologyRetireInput): Promise<ChangeResult> {
    const action = { kind: "TOPOLOGY_RETIRE", releaseFlows: input.releaseFlows ?? false } as const;
    return changeResultOf(await this.runtime.write(actor, input, action));
  }

  /** Links that went down, came up or changed speed. It is never refused. */
  async reportLinks(actor: string, input: LinkReportInput): Promise<ChangeResult> {
    const action = { kind: "LINK_REPORT", reports: checkReports(input) } as const;
    const receipt = await this.runtime.write(actor, input, action).catch((error: unknown) => {
      // Left unrecorded, a link that has failed would go on taking flows.
      if (!(error instanceof ServiceError && error.code === "DEADLINE_EXCEEDED")) throw error;
      return this.runtime.write(actor, input, { ...action, outOfTime: true });
    });
    return changeResultOf(receipt);
  }

  /** The worst failure first. */
  whatIf(topology: Topology, question: WhatIfQuestion): Promise<LinkImpact[]> {
    return this.runtime.read("long", topology, "whatIf", question);
  }

  byNames(names: readonly string[]): Promise<(Topology | null)[]> {
    return topologiesByName(this.runtime.database.db, names);
  }

  page(filter: TopologyFilter, request: PageRequest): Promise<Page<Topology>> {
    return topologyPage(this.runtime.database.db, filter, request);
  }

  /** Exactly one of `revision` and `time`. Null if the topology did not exist yet at that time. */
  async asOf(
    topology: Topology,
    { revision, time }: { revision?: number | null; time?: Date | null },
  ): Promise<Topology | null> {
    const moment = revision ?? checkFilter({ time }).time;
    if (moment == null || (revision != null && time != null))
      throw new InputError("Give exactly one of `revision` and `time`.");
    const entry = await entryAt(this.runtime.database.db, topology.id, moment);
    if (!entry && revision != null)
      throw invalid(["revision"], `is ${revision}, but the topology has had no such revision`, "NOT_FOUND");
    if (!entry) return null;
    const then = { ...topology, ...headAfter(entry), historic: true };
    const { policy, retired } = await this.runtime.heavy((read) => this.runtime.past.contents(then, read));
    return { ...then, policy, retiredAt: retired ? topology.retiredAt : null };
  }
}

export function changeResultOf(receipt: Receipt): ChangeResult {
  const { topology, effect, explanation, sequence, revision, consequences } = receipt;
  return { topology, accepted: effect !== null, explanation, sequence, revision, ...(consequences ?? NO_CONSEQUENCES) };
}

/** Appends an entry past the topology's writer, which follows from the ledger. The transaction must hold its lock. */
export async function recordLocked(db: Db, locked: Topology, origin: Origin, outcome: Outcome): Promise<LedgerEntry> {
  const entry = sealEntry(locked.name, locked, origin, outcome, await databaseTime(db));
  await appendToLedger(db, { topologyId: locked.id, entries: [entry], slaTargets: [] });
  return entry;
}

function creationOf(input: TopologyCreateInput): Outcome {
  const setLinks = checkLinks(input.links, ["links"]);
  const setNodes = withEnds(checkNodes(input.nodes ?? [], ["nodes"]), setLinks);
  return {
    explanation: `Created. Nodes: ${setNodes.length}. Links: ${setLinks.length}.`,
    effect: { setNodes, setLinks, policy: checkPolicy(input.policy) },
    decisions: [],
    consequences: null,
    flowNames: [],
    linkNames: setLinks.map(nameOf),
  };
}

function checkEdit(input: TopologyUpdateInput): TopologyEdit {
  const lists = {
    addLinks: checkLinks(input.addLinks ?? [], ["addLinks"]),
    changeLinks: checkLinks(input.changeLinks ?? [], ["changeLinks"]),
    removeLinks: checkNames(input.removeLinks ?? [], "removeLinks"),
    addNodes: checkNodes(input.addNodes ?? [], ["addNodes"]),
    changeNodes: checkNodes(input.changeNodes ?? [], ["changeNodes"]),
    removeNodes: checkNames(input.removeNodes ?? [], "removeNodes"),
  };
  if (!input.policy && Object.values(lists).every((list) => list.length === 0)) {
    throw new InputError("The edit changes nothing: give links, nodes or a policy.");
  }
  return { ...lists, policy: input.policy ? checkPolicy(input.policy) : undefined, reroute: input.reroute ?? false };
}

function checkReports({ links }: LinkReportInput): LinkReport[] {
  return links.map(({ link, down, rate }, index) => ({
    link: checkName(link, ["links", `${index}`, "link"]),
    down,
    rateBps: rate == null ? null : positiveQuantity(parseRate, rate, ["links", `${index}`, "rate"]),
  }));
}
