import type { Headroom } from "../../admission/headroom.js";
import type { Flow } from "../../network/flow.js";
import type { FlowInput } from "../../network/inputs.js";
import type { FlowFilter } from "../../store/flows.js";
import type { DecisionRecord } from "../../store/ledger/entry.js";
import type { Page, PageRequest } from "../../store/page.js";
import type { Topology } from "../../store/records.js";
import type { ChangeResult, Parts, WriteInput } from "./topologies.js";

export interface FlowAdmitInput extends WriteInput {
  flow: FlowInput;
  counterOffer?: boolean | null;
}

export interface FlowGroupAdmitInput extends WriteInput {
  flows: FlowInput[];
}

export interface FlowReleaseInput extends WriteInput {
  flow: string;
}

export interface Flows extends Parts<Flow, FlowFilter> {
  admit(actor: string, input: FlowAdmitInput): Promise<DecisionRecord>;
  /** All or none, with a decision for each. */
  admitGroup(actor: string, input: FlowGroupAdmitInput): Promise<DecisionRecord[]>;
  /** Replaces the flow of the same name if the new one fits, and otherwise leaves it as it is. */
  update(actor: string, input: FlowAdmitInput): Promise<DecisionRecord>;
  release(actor: string, input: FlowReleaseInput): Promise<ChangeResult>;
  /** The same page of the flows on each of these links. */
  pagesOnLinks(topology: Topology, links: readonly string[], page: PageRequest): Promise<Page<Flow>[]>;
  /** How many more flows like this one fit. */
  headroom(topology: Topology, flow: FlowInput): Promise<Headroom>;
}
