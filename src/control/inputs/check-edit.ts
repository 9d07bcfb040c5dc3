import type { LinkReport } from "../../admission/link-failures.js";
import { checkLinks } from "../../network/checks/check-link.js";
import { checkName } from "../../network/checks/check-name.js";
import { checkNodes } from "../../network/checks/check-node.js";
import { positiveQuantity } from "../../network/checks/check-value.js";
import { InputError } from "../../network/input-error.js";
import { parseRate } from "../../network/quantities/parse.js";
import type { LinkReportInput, TopologyUpdateInput } from "../facade/topologies.js";
import type { TopologyEdit } from "../worker/command.js";
import { checkPolicy } from "./check-policy.js";

export function checkEdit(input: TopologyUpdateInput): TopologyEdit {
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

export function checkReports({ links }: LinkReportInput): LinkReport[] {
  return links.map(({ link, down, rate }, index) => ({
    link: checkName(link, ["links", `${index}`, "link"]),
    down,
    rateBps: rate == null ? null : positiveQuantity(parseRate, rate, ["links", `${index}`, "rate"]),
  }));
}

export function checkNames(names: readonly string[], field: string): string[] {
  return names.map((name, index) => checkName(name, [field, `${index}`]));
}
