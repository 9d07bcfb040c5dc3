import type { LinkImpact, WhatIfQuestion } from "../../admission/link-failures.js";
import type { LinkInput, NodeInput } from "../../network/inputs.js";
import type { Link } from "../../network/link.js";
import type { Consequences } from "../../store/ledger/entry.js";
import type { Page, PageRequest } from "../../store/page.js";
import type { Node, Topology } from "../../store/records.js";
import type { TopologyFilter } from "../../store/topologies.js";

export interface PolicyInput {
  /** All of them if omitted. */
  methods?: readonly string[] | null;
  allowEstimates?: boolean | null;
}

export interface TopologyCreateInput {
  name: string;
  links: LinkInput[];
  /** A node that a link names need not be listed. */
  nodes?: NodeInput[] | null;
  policy?: PolicyInput | null;
}

/** What every request to change a topology may carry. */
export interface WriteInput {
  topology: string;
  dryRun?: boolean | null;
  expectedRevision?: number | null;
  idempotencyKey?: string | null;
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

export interface Topologies {
  create(actor: string, input: TopologyCreateInput): Promise<Topology>;
  update(actor: string, input: TopologyUpdateInput): Promise<ChangeResult>;
  /** Its history and its name stay, and it takes no more changes. */
  retire(actor: string, input: TopologyRetireInput): Promise<ChangeResult>;
  /** Links that went down, came up or changed speed. It is never refused. */
  reportLinks(actor: string, input: LinkReportInput): Promise<ChangeResult>;
  /** The worst failure first. */
  whatIf(topology: Topology, question: WhatIfQuestion): Promise<LinkImpact[]>;

  byNames(names: readonly string[]): Promise<(Topology | null)[]>;
  page(filter: TopologyFilter, page: PageRequest): Promise<Page<Topology>>;
  /** Exactly one of `revision` and `time`. Null if the topology did not exist yet at that time. */
  asOf(topology: Topology, moment: { revision?: number | null; time?: Date | null }): Promise<Topology | null>;
}

/** One kind of a topology's parts, listed by name. */
export interface Parts<T, Filter = object> {
  byNames(topology: Topology, names: readonly string[]): Promise<(T | null)[]>;
  page(topology: Topology, page: PageRequest, filter?: Filter): Promise<Page<T>>;
}

export type Nodes = Parts<Node>;
export type Links = Parts<Link>;
