import { checkName, checkNamedList } from "../network/checks/check-name.js";
import { checkNetwork, type NetworkContext } from "../network/checks/check-network.js";
import { checkNodes } from "../network/checks/check-node.js";
import { checkSla } from "../network/checks/check-sla.js";
import type { Network } from "../network/network.js";
import type { NetworkDocument } from "./network-file.js";

/** The network that a document describes, with its flows' SLA targets resolved. */
export function checkNetworkDocument(document: NetworkDocument, canCarry?: NetworkContext["canCarry"]): Network {
  checkNodes(document.nodes);
  const targets = checkNamedList(document.slaTargets, ["slaTargets"], (target, field) => ({
    name: checkName(target.name, [...field, "name"]),
    sla: checkSla(target.sla, [...field, "sla"]),
  }));
  const slas = new Map(targets.map(({ name, sla }) => [name, sla]));
  return checkNetwork(document, [], {
    slaOfTarget: (name) => slas.get(name),
    downLinks: new Set(document.downLinks),
    canCarry,
  });
}
