import { checkInteger, positiveQuantity } from "../checks/check-value.js";
import { DURATION, inputObject, INTEGER, required } from "../declaration.js";
import { NETWORK_LIMITS } from "../limits.js";
import { exactDuration } from "../quantities/format.js";
import { parseDuration } from "../quantities/parse.js";
import { roundForOffer, type TrafficModel } from "./model.js";

export interface PeriodicTraffic {
  readonly kind: "periodic";
  readonly intervalSeconds: number;
  readonly packets: number;
}

const INPUT = inputObject("PeriodicInput", "Traffic with a fixed allowance of packets, such as a control loop's.", {
  interval: required(DURATION, "The length of the window, wherever it is placed."),
  packets: required(INTEGER, "The most packets in any such window."),
});

export const periodic: TrafficModel<PeriodicTraffic, typeof INPUT> = {
  label: "Periodic",
  summary: "Packets on a schedule.",
  input: INPUT,
  example: { interval: "1ms", packets: 1 },
  tellingFields: ["interval"],
  countsPackets: true,
  check: ({ interval, packets }, field) => ({
    kind: "periodic",
    intervalSeconds: positiveQuantity(parseDuration, interval, [...field, "interval"]),
    packets: checkInteger(packets, [...field, "packets"], 1, NETWORK_LIMITS.packetsPerInterval),
  }),
  toInput: ({ intervalSeconds, packets }) => ({ interval: exactDuration(intervalSeconds), packets }),
  throttle: (traffic) => ({
    requested: 1 / traffic.intervalSeconds,
    at: (perSecond) => ({ ...traffic, intervalSeconds: roundForOffer(1 / perSecond) }),
  }),
};
