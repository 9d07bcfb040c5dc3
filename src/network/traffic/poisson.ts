import { positiveQuantity } from "../checks/check-value.js";
import { inputObject, RATE, required } from "../declaration.js";
import { exactRate } from "../quantities/format.js";
import { parseRate } from "../quantities/parse.js";
import type { TrafficModel } from "./model.js";

export interface PoissonTraffic {
  readonly kind: "poisson";
  readonly rateBps: number;
}

const INPUT = inputObject("PoissonTrafficInput", "Packets of exactly `packetSize`, at independent random instants.", {
  rate: required(RATE, "The mean rate."),
});

export const poisson: TrafficModel<PoissonTraffic, typeof INPUT> = {
  label: "Poisson",
  summary: "Packets at random instants.",
  input: INPUT,
  example: { rate: "10Mbps" },
  // A rate alone may be a token bucket whose burst was forgotten.
  tellingFields: [],
  countsPackets: true,
  check: ({ rate }, field) => ({ kind: "poisson", rateBps: positiveQuantity(parseRate, rate, [...field, "rate"]) }),
  toInput: ({ rateBps }) => ({ rate: exactRate(rateBps) }),
  throttle: (traffic) => ({ requested: traffic.rateBps, at: (rateBps) => ({ ...traffic, rateBps }) }),
};
