import { flowNamesIn, linkNamesIn } from "../../admission/draft.js";
import { editNetwork, type EditOutcome, editSlaTarget } from "../../admission/edits.js";
import { type LinkReport, reportLinks } from "../../admission/link-failures.js";
import { createNetworkState, type NetworkState } from "../../admission/network-state.js";
import { flowsCrossing } from "../../admission/placements.js";
import type { Sla } from "../../network/sla.js";
import { type Consequences, type Effect, NO_CONSEQUENCES, type Outcome } from "../../store/ledger/entry.js";
import type { Node } from "../../store/records.js";
import { describeLostEquipment } from "./lost-equipment.js";
import { nodeChangesOf } from "./node-edit.js";
import type { TopologyEdit } from "./protocol.js";

const BROKEN_FLOWS_LISTED = 20;

export function updateTopology(
  state: NetworkState,
  nodes: ReadonlyMap<string, Node>,
  edit: TopologyEdit,
  dryRun: boolean,
): Outcome {
  const { removeLinks, ...nodeEffect } = nodeChangesOf(nodes, state.links, edit);
  const losses = describeLostEquipment(state.links, edit.changeLinks ?? []);
  const edited = editNetwork(state, { ...edit, removeLinks }, { dryRun });
  const explanation = [edited.explanation, ...losses].join(" ");
  const linkNames = linkNamesIn({ removeLinks, setLinks: [...(edit.addLinks ?? []), ...(edit.changeLinks ?? [])] });
  return outcomeOfEdit({ ...edited, explanation }, linkNames, nodeEffect);
}

export function updateSlaTarget(state: NetworkState, target: { name: string; sla: Sla }, dryRun: boolean): Outcome {
  return outcomeOfEdit(editSlaTarget(state, target.name, target.sla, { dryRun }), []);
}

export function recordLinkReports(state: NetworkState, reports: readonly LinkReport[], dryRun: boolean): Outcome {
  const { explanation, change, links, moved, stranded, restored, ...impact } = reportLinks(state, reports, { dryRun });
  const violated = impact.violated.map(({ flowName }) => flowName);
  return outcomeOf(explanation, change, { moved, violated, stranded, restored }, links);
}

/** Puts the reported links in place, and neither bounds nor moves a flow. */
export function recordLinksAlone(state: NetworkState, reports: readonly LinkReport[], dryRun: boolean): Outcome {
  const withoutFlows = createNetworkState({ links: [...state.links.values()], flows: [] });
  const { change, links } = reportLinks(withoutFlows, reports);
  const failed = reports.filter(({ link, down }) => down && !state.links.get(link)?.down).map(({ link }) => link);
  const stranded = flowsCrossing(state.flows, failed).map(({ name }) => name);
  if (!dryRun) state.apply(change);
  const explanation =
    "Recorded, but the search for other routes ran out of time, so no flow was moved. The margins show which are violated.";
  return outcomeOf(explanation, change, { stranded }, links);
}

export function retireTopology(state: NetworkState, releaseFlows: boolean, dryRun: boolean): Outcome {
  const removeFlows = [...state.flows.keys()];
  if (removeFlows.length > 0 && !releaseFlows) {
    const brokenFlows = removeFlows.slice(0, BROKEN_FLOWS_LISTED).map((flowName) => {
      return { flowName, explanation: `\`${flowName}\` is still admitted.`, delayBeforeSeconds: null, after: null };
    });
    const explanation = `Refused: flows are still admitted (${removeFlows.length}). Release them, or set \`releaseFlows\`.`;
    const brokenFlowsTruncated = removeFlows.length > brokenFlows.length;
    return outcomeOf(explanation, null, { brokenFlows, brokenFlowsTruncated }, []);
  }
  if (!dryRun) state.apply({ removeFlows });
  return outcomeOf(`Retired. Flows released: ${removeFlows.length}.`, { removeFlows, retire: true }, {}, []);
}

function outcomeOfEdit(edited: EditOutcome, linkNames: readonly string[], more: Effect = {}): Outcome {
  const { explanation, change, brokenFlows, brokenFlowsTruncated, moved } = edited;
  const effect = change && { ...change, ...more };
  return outcomeOf(explanation, effect, { brokenFlows, brokenFlowsTruncated, moved }, linkNames);
}

function outcomeOf(
  explanation: string,
  effect: Effect | null,
  some: Partial<Consequences>,
  linkNames: readonly string[],
): Outcome {
  const consequences = { ...NO_CONSEQUENCES, ...some };
  const flowNames = new Set([
    ...consequences.violated,
    ...consequences.stranded,
    ...consequences.restored,
    ...consequences.brokenFlows.map(({ flowName }) => flowName),
    ...flowNamesIn(effect ?? {}),
  ]);
  return { explanation, effect, decisions: [], consequences, flowNames: [...flowNames], linkNames };
}
