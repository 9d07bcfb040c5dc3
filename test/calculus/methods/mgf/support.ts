import { mgf } from "../../../../src/calculus/methods/mgf/mgf.js";
import { NetworkView } from "../../../../src/calculus/network-view.js";
import { receiversOf } from "../../../../src/calculus/receiver.js";
import { inWholeSlots } from "../../../../src/calculus/whole-slots.js";
import type { Flow } from "../../../../src/network/flow.js";
import type { Link } from "../../../../src/network/link.js";
import type { Sla } from "../../../../src/network/sla.js";

/** What MGF says of the first flow. */
export function find(links: Link[], flows: Flow[], sla: Sla, detailed = false) {
  const question = { ...receiversOf(new NetworkView(links, flows), flows[0])[0], sla, detailed };
  return inWholeSlots(question, (asked) => mgf.evaluate(asked));
}

export function delay(links: Link[], flows: Flow[], sla: Sla) {
  return find(links, flows, sla).delaySeconds ?? Infinity;
}

export const namesOf = (links: Link[]) => links.map(({ name }) => name);

export function erlangTail(stages: number, x: number) {
  let sum = 0;
  for (let k = 0, term = Math.exp(-x); k < stages; term *= x / ++k) sum += term;
  return sum;
}
