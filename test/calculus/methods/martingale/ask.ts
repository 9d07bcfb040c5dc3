import type { Method } from "../../../../src/calculus/method.js";
import { NetworkView } from "../../../../src/calculus/network-view.js";
import { receiversOf } from "../../../../src/calculus/receiver.js";
import { toBound } from "../../../../src/calculus/run-method.js";
import { inWholeSlots } from "../../../../src/calculus/whole-slots.js";
import type { Flow } from "../../../../src/network/flow.js";
import type { Link } from "../../../../src/network/link.js";
import type { Sla } from "../../../../src/network/sla.js";
import type { Traffic } from "../../../../src/network/traffic.js";
import type { SlotAmount } from "../../../../src/network/traffic/slotted.js";

export const FLUID = { packetBits: 0 };
export const PER_INSTANT = { guarantee: "PER_INSTANT" } as const;

/** What a method says of the first flow. */
export function askerOf(method: Method) {
  return (links: Link[], flows: Flow[], sla: Sla) =>
    toBound(
      method.name,
      inWholeSlots({ ...receiversOf(new NetworkView(links, flows), flows[0])[0], sla, detailed: true }, (question) =>
        method.evaluate(question),
      ),
    );
}

export function eachMillisecond(amount: SlotAmount): Traffic {
  return { kind: "slotted", slotSeconds: 1e-3, amount };
}
