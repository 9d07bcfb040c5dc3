import { checkExponentialTail } from "../checks/check-link.js";
import { positiveQuantity } from "../checks/check-value.js";
import { inputObject, RATE, required } from "../declaration.js";
import { type ExponentialTail, TAIL_INPUT, toTailInput } from "../link.js";
import { exactRate } from "../quantities/format.js";
import { parseRate } from "../quantities/parse.js";
import type { TrafficModel } from "./model.js";

export interface EbbTraffic {
  readonly kind: "ebb";
  readonly rateBps: number;
  readonly tail: ExponentialTail;
}

const INPUT = inputObject("EbbInput", "Traffic with exponentially bounded burstiness.", {
  rate: required(RATE, "The long-run rate."),
  tail: required(TAIL_INPUT, "How far it may run ahead of that rate."),
});

export const ebb: TrafficModel<EbbTraffic, typeof INPUT> = {
  label: "Exponentially bounded",
  summary: "Traffic known only by a bound on its tail.",
  input: INPUT,
  example: { rate: "10Mbps", tail: { prefactor: 1, scale: "15kB", growthTime: "1s" } },
  tellingFields: [],
  countsPackets: false,
  hasAnyPacketSize: true,
  check: ({ rate, tail }, field) => ({
    kind: "ebb",
    rateBps: positiveQuantity(parseRate, rate, [...field, "rate"]),
    tail: checkExponentialTail(tail, [...field, "tail"]),
  }),
  toInput: ({ rateBps, tail }) => ({ rate: exactRate(rateBps), tail: toTailInput(tail) }),
  throttle: (traffic) => ({ requested: traffic.rateBps, at: (rateBps) => ({ ...traffic, rateBps }) }),
};
