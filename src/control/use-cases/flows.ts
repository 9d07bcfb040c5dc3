import type { Headroom } from "../../admission/headroom.js";
import { checkCount } from "../../network/checks/check-value.js";
import { type Flow, linkNamesOf } from "../../network/flow.js";
import type { FlowInput } from "../../network/inputs.js";
import { NETWORK_LIMITS } from "../../network/limits.js";
import { type FlowFilter, flowPage, flowPagesOnLinks, flowsByName } from "../../store/flows.js";
import { type DecisionRecord, decisionsOf } from "../../store/ledger/entry.js";
import type { Page, PageRequest } from "../../store/page.js";
import type { Topology } from "../../store/records.js";
import { existingSlaTargets } from "../../store/sla-targets.js";
import { checkFlowAgainst, slaTargetNamesOf } from "../checks.js";
import type { Runtime } from "../runtime.js";
import type { WriteInput } from "../writer.js";
import { Parts } from "./parts.js";
import { type ChangeResult, changeResultOf } from "./topologies.js";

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

export class Flows extends Parts<Flow, FlowFilter> {
  constructor(runtime: Runtime) {
    super(runtime, { byName: flowsByName, page: flowPage, within: ({ flows }) => flows, matches });
  }

  async admit(actor: string, input: FlowAdmitInput): Promise<DecisionRecord> {
    const action = { kind: "FLOW_ADMIT", flow: input.flow, counterOffer: input.counterOffer ?? false } as const;
    return decisionsOf(await this.runtime.write(actor, input, action))[0];
  }

  /** All or none, with a decision for each. */
  async admitGroup(actor: string, input: FlowGroupAdmitInput): Promise<DecisionRecord[]> {
    const { maxGroupFlows } = this.runtime.limits;
    checkCount(input.flows, ["flows"], maxGroupFlows, "flows");
    const hops = input.flows.flatMap(({ paths }) => paths?.flat() ?? []);
    checkCount(hops, ["flows"], maxGroupFlows * NETWORK_LIMITS.hops, "hops in all `paths`");
    return decisionsOf(await this.runtime.write(actor, input, { kind: "FLOW_GROUP_ADMIT", flows: input.flows }));
  }

  /** Replaces the flow of the same name if the new one fits, and otherwise leaves it as it is. */
  async update(actor: string, input: FlowAdmitInput): Promise<DecisionRecord> {
    const action = { kind: "FLOW_UPDATE", flow: input.flow, counterOffer: input.counterOffer ?? false } as const;
    return decisionsOf(await this.runtime.write(actor, input, action))[0];
  }

  async release(actor: string, input: FlowReleaseInput): Promise<ChangeResult> {
    return changeResultOf(await this.runtime.write(actor, input, { kind: "FLOW_RELEASE", flowName: input.flow }));
  }

  /** The same page of the flows on each of these links. */
  pagesOnLinks(topology: Topology, links: readonly string[], request: PageRequest): Promise<Page<Flow>[]> {
    return topology.historic
      ? Promise.all(links.map((link) => this.page(topology, request, { link })))
      : flowPagesOnLinks(this.runtime.database.db, topology.id, links, request);
  }

  /** How many more flows like this one fit. */
  async headroom(topology: Topology, flow: FlowInput): Promise<Headroom> {
    const slaTargets = await existingSlaTargets(this.runtime.database.db, slaTargetNamesOf([flow]));
    return this.runtime.read("long", topology, "headroom", checkFlowAgainst(slaTargets, flow, ["flow"]));
  }
}

function matches(flow: Flow, { link, slaTarget }: FlowFilter): boolean {
  return (link == null || linkNamesOf(flow).includes(link)) && (slaTarget == null || flow.slaTarget === slaTarget);
}
