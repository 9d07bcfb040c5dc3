import { checkPath } from "../network/checks/check-path.js";
import { counted } from "../network/counted.js";
import type { Flow } from "../network/flow.js";
import { type FieldPath, InputError } from "../network/input-error.js";
import { NETWORK_LIMITS } from "../network/limits.js";
import type { Link } from "../network/link.js";
import type { Change } from "./change.js";
import { Draft } from "./draft.js";
import { accepted, brokenBy, refused } from "./explain/edit.js";
import { accountOf } from "./explain/judgement.js";
import { listNames, quote, sentences } from "./explain/phrases.js";
import type { NetworkState } from "./network-state.js";
import type { BrokenFlow, DryRunOption, EditOutcome, NetworkEdit } from "./outcomes.js";
import { movesOf, otherPlacements, place } from "./reroute.js";
import { flowsCrossing } from "./urgency.js";

/** Makes the whole edit, or refuses it and lists the flows that it would break. */
export function editNetwork(state: NetworkState, edit: NetworkEdit, options: DryRunOption = {}): EditOutcome {
  const { addLinks = [], changeLinks = [], removeLinks = [], policy } = edit;
  checkEdit(state, addLinks, changeLinks, removeLinks);
  const setLinks = [...addLinks, ...changeLinks.map((link) => ({ ...link, down: !!state.links.get(link.name)?.down }))];
  const change: Change = { setLinks, removeLinks, policy };
  const touched = [...changeLinks.map((link) => link.name), ...removeLinks];
  const linksAfter = new Map([...state.links, ...setLinks.map((link) => [link.name, link] as const)]);
  for (const name of removeLinks) linksAfter.delete(name);
  const cut = flowsCrossing(state.flows, touched).filter((flow) => pathFault(flow, linksAfter) !== null);

  return Draft.run(state, (draft) => {
    if (edit.reroute && cut.length > 0) draft.apply({ setLinks: addLinks });
    const stuck = edit.reroute ? place(draft, cut, (flow) => otherPlacements(state, flow, touched)) : cut;
    if (stuck.length > 0) return refuseCut(stuck, linksAfter, edit);

    draft.expect(change);
    const judgement = options.dryRun ? state.judge(change) : state.tryApply(change);
    if (!judgement.fits) {
      return refused(accountOf(judgement).text, judgement.conflicts.map(brokenBy), judgement.conflictsTruncated);
    }
    const setFlows = cut.flatMap((flow) => state.flows.get(flow.name) ?? []);
    if (!options.dryRun) draft.keep();
    return accepted({ setFlows, setLinks, removeLinks, ...(policy && { policy }) }, movesOf(state, cut));
  });
}

function checkEdit(
  state: NetworkState,
  added: readonly Link[],
  changed: readonly Link[],
  removed: readonly string[],
): void {
  const seen = new Set<string>();
  const check = (name: string, field: FieldPath, mustExist: boolean): void => {
    if (seen.has(name)) throw new InputError(`The edit names the link "${name}" twice.`, field);
    seen.add(name);
    if (mustExist) linkNamed(state, name, field);
    else if (state.links.has(name))
      throw new InputError(`There is already a link named "${name}".`, field, "ALREADY_EXISTS");
  };
  added.forEach((link, index) => check(link.name, ["addLinks", String(index), "name"], false));
  changed.forEach((link, index) => check(link.name, ["changeLinks", String(index), "name"], true));
  removed.forEach((name, index) => check(name, ["removeLinks", String(index)], true));
  if (state.links.size + added.length - removed.length > NETWORK_LIMITS.links) {
    throw new InputError(`A topology may have at most ${NETWORK_LIMITS.links} links.`, ["addLinks"], "LIMIT_EXCEEDED");
  }
}

export function linkNamed(state: NetworkState, name: string, field: FieldPath): Link {
  const link = state.links.get(name);
  if (!link) throw new InputError(`There is no link named "${name}".`, field, "NOT_FOUND");
  return link;
}

/** Why the flow's path would not exist among these links. */
function pathFault(flow: Flow, links: ReadonlyMap<string, Link>): string | null {
  const missing = flow.path.find((name) => !links.has(name));
  if (missing !== undefined) return `Its path crosses ${quote(missing)}, which would be removed.`;
  try {
    checkPath(flow, links, []);
    return null;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

function refuseCut(flows: readonly Flow[], linksAfter: ReadonlyMap<string, Link>, edit: NetworkEdit): EditOutcome {
  const broken = flows.map((flow): BrokenFlow => ({
    flowName: flow.name,
    explanation: pathFault(flow, linksAfter) ?? "",
    delayBeforeSeconds: null,
    after: null,
  }));
  const routed = counted(flows.filter((flow) => flow.routing).length, "flow");
  const hint = edit.reroute
    ? `No other path fits ${routed} that asked for routing.`
    : `With rerouting, ${routed} could be moved if another path fits.`;
  const text = `it would take away the path of ${listNames(flows.map((flow) => flow.name))}.`;
  return refused(sentences(text, flows.some((flow) => flow.routing) && hint), broken);
}
