import { type FieldPath, invalid, quote } from "../input-error.js";
import type { SlottedTrafficInput, TrafficInput } from "../inputs.js";
import { NETWORK_LIMITS } from "../limits.js";
import { parseDataSize, parseDuration, parseRate } from "../quantities/parse.js";
import type { SlotAmount, Traffic } from "../traffic.js";
import { isUnlimited } from "./check-link.js";
import { checkMarkov } from "./check-markov.js";
import { checkExponentialTail } from "./check-service.js";
import { checkInteger, checkNumber, checkOneOf, positiveQuantity } from "./check-value.js";

/** Checks the traffic alone. How it agrees with the packet size is the flow's check. */
export function checkTraffic(input: TrafficInput, field: FieldPath): Traffic {
  return checkOneOf<TrafficInput, Traffic>(input, field, {
    tokenBucket: checkTokenBucket,
    periodic: ({ interval, packets }, at) => ({
      kind: "periodic",
      intervalSeconds: positiveQuantity(parseDuration, interval, [...at, "interval"]),
      packets: checkInteger(packets, [...at, "packets"], 1, NETWORK_LIMITS.packetsPerInterval),
    }),
    poisson: ({ rate }, at) => ({ kind: "poisson", rateBps: positiveQuantity(parseRate, rate, [...at, "rate"]) }),
    onOff: ({ peak, meanOn, meanOff }, at) => ({
      kind: "onOff",
      peakBps: positiveQuantity(parseRate, peak, [...at, "peak"]),
      meanOnSeconds: positiveQuantity(parseDuration, meanOn, [...at, "meanOn"]),
      meanOffSeconds: positiveQuantity(parseDuration, meanOff, [...at, "meanOff"]),
    }),
    slotted: (slotted, at) => ({
      kind: "slotted",
      slotSeconds: positiveQuantity(parseDuration, slotted.slot, [...at, "slot"]),
      amount: checkSlotAmount(slotted, at),
    }),
    ebb: ({ rate, tail }, at) => ({
      kind: "ebb",
      rateBps: positiveQuantity(parseRate, rate, [...at, "rate"]),
      tail: checkExponentialTail(tail, [...at, "tail"]),
    }),
  });
}

function checkTokenBucket({ rate, burst, peak }: NonNullable<TrafficInput["tokenBucket"]>, field: FieldPath): Traffic {
  const rateBps = positiveQuantity(parseRate, rate, [...field, "rate"]);
  const burstBits = parseDataSize(burst, [...field, "burst"]);
  const peakBps = peak == null || isUnlimited(peak) ? Infinity : parseRate(peak, [...field, "peak"]);
  if (peakBps < rateBps) throw invalid([...field, "peak"], `is ${quote(peak)}, below the rate of ${quote(rate)}`);
  return { kind: "tokenBucket", rateBps, burstBits, peakBps };
}

function checkSlotAmount(input: SlottedTrafficInput, field: FieldPath): SlotAmount {
  return checkOneOf<Omit<SlottedTrafficInput, "slot">, SlotAmount>(input, field, {
    exponential: ({ mean }, at) => ({
      kind: "exponential",
      meanBits: positiveQuantity(parseDataSize, mean, [...at, "mean"]),
    }),
    poisson: ({ size, meanCount }, at) => ({
      kind: "poisson",
      sizeBits: positiveQuantity(parseDataSize, size, [...at, "size"]),
      meanCount: checkNumber(meanCount, [...at, "meanCount"], 1e-15, 1e12),
    }),
    markov: checkMarkov,
  });
}
