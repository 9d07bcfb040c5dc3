import { checkFlow } from "../../network/checks/check-flow.js";
import { checkNamedList } from "../../network/checks/check-name.js";
import { checkCount } from "../../network/checks/check-value.js";
import type { Flow, FlowRequest } from "../../network/flow.js";
import type { FieldPath } from "../../network/input-error.js";
import type { FlowInput } from "../../network/inputs.js";
import { type FlowFilter, flowPage, flowPagesOnLinks, flowsByName } from "../../store/flows.js";
import { type DecisionRecord, decisionsOf } from "../../store/ledger/entry.js";
import type { SlaTarget } from "../../store/records.js";
import { slaTargetsByName } from "../../store/sla-targets.js";
import type { FlowAdmitInput, Flows } from "../facade/flows.js";
import { slaOfTargetIn, slaTargetNamesOf } from "../inputs/sla-of-target.js";
import type { Runtime } from "../runtime.js";
import { createParts } from "./parts.js";
import { changeResultOf, submit } from "./submit.js";

export function createFlows(runtime: Runtime): Flows {
  const parts = createParts(runtime, { byName: flowsByName, page: flowPage, within: ({ flows }) => flows, matches });

  async function decide(
    kind: "FLOW_ADMIT" | "FLOW_UPDATE",
    actor: string,
    input: FlowAdmitInput,
  ): Promise<DecisionRecord> {
    const receipt = await submit(runtime, {
      kind,
      actor,
      input,
      slaTargetNames: slaTargetNamesOf([input.flow]),
      check: (targets) => ({
        kind,
        flow: check(input.flow, ["flow"], targets),
        counterOffer: input.counterOffer ?? false,
      }),
    });
    return decisionsOf(receipt)[0];
  }

  return {
    ...parts,

    pagesOnLinks: (topology, links, request) =>
      topology.historic
        ? Promise.all(links.map((link) => parts.page(topology, request, { link })))
        : flowPagesOnLinks(runtime.database.db, topology.id, links, request),

    admit: (actor, input) => decide("FLOW_ADMIT", actor, input),
    update: (actor, input) => decide("FLOW_UPDATE", actor, input),

    async admitGroup(actor, input) {
      checkCount(input.flows, ["flows"], runtime.limits.maxGroupFlows, "flows");
      const kind = "FLOW_GROUP_ADMIT";
      const receipt = await submit(runtime, {
        kind,
        actor,
        input,
        slaTargetNames: slaTargetNamesOf(input.flows),
        check: (targets) => ({
          kind,
          flows: checkNamedList(input.flows, ["flows"], (flow, field) => check(flow, field, targets)),
        }),
      });
      return decisionsOf(receipt);
    },

    async release(actor, input) {
      const kind = "FLOW_RELEASE";
      return changeResultOf(
        await submit(runtime, { kind, actor, input, check: () => ({ kind, flowName: input.flow }) }),
      );
    },

    async headroom(topology, flow) {
      const targets = await slaTargetsByName(runtime.database.db, slaTargetNamesOf([flow]));
      return runtime.read(
        "study",
        topology,
        "headroom",
        check(
          flow,
          ["flow"],
          targets.filter((target) => target !== null),
        ),
      );
    },
  };
}

function check(flow: FlowInput, field: FieldPath, slaTargets: readonly SlaTarget[]): FlowRequest {
  return checkFlow(flow, field, slaOfTargetIn(slaTargets, [...field, "slaTarget"]));
}

function matches(flow: Flow, { link, slaTarget }: FlowFilter): boolean {
  return (link == null || flow.path.includes(link)) && (slaTarget == null || flow.slaTarget === slaTarget);
}
