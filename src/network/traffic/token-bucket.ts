import { isUnlimited, positiveQuantity } from "../checks/check-value.js";
import { DATA_SIZE, inputObject, optional, RATE, required } from "../declaration.js";
import { invalid, quote } from "../input-error.js";
import { exactDataSize, exactRate } from "../quantities/format.js";
import { parseDataSize, parseRate } from "../quantities/parse.js";
import type { TrafficModel } from "./model.js";

export interface TokenBucketTraffic {
  readonly kind: "tokenBucket";
  readonly rateBps: number;
  readonly burstBits: number;
  /** Infinity if none was given. */
  readonly peakBps: number;
}

const INPUT = inputObject("TokenBucketInput", "Traffic that a shaper or policer keeps within a token bucket.", {
  rate: required(RATE, "The rate at which the bucket fills."),
  burst: required(DATA_SIZE, "The bucket's depth."),
  peak: optional(RATE, "The top speed of a burst. Unlimited if omitted."),
});

export const tokenBucket: TrafficModel<TokenBucketTraffic, typeof INPUT> = {
  label: "Token bucket",
  summary: "Shaped or policed traffic.",
  input: INPUT,
  example: { rate: "10Mbps", burst: "15kB" },
  defaults: { peak: "unlimited" },
  tellingFields: ["burst"],
  countsPackets: false,
  hasAnyPacketSize: true,
  check({ rate, burst, peak }, field) {
    const rateBps = positiveQuantity(parseRate, rate, [...field, "rate"]);
    const burstBits = parseDataSize(burst, [...field, "burst"]);
    const peakBps = peak == null || isUnlimited(peak) ? Infinity : parseRate(peak, [...field, "peak"]);
    if (peakBps < rateBps) throw invalid([...field, "peak"], `is ${quote(peak)}, below the rate of ${quote(rate)}`);
    return { kind: "tokenBucket", rateBps, burstBits, peakBps };
  },
  checkPacketSize({ burstBits }, packetBits, field) {
    if (burstBits >= packetBits) return;
    throw invalid(
      [...field, "burst"],
      `is ${exactDataSize(burstBits)}, too small for one packet of ${exactDataSize(packetBits)}: ` +
        "raise it, or lower `packetSize`",
    );
  },
  toInput: ({ rateBps, burstBits, peakBps }) => ({
    rate: exactRate(rateBps),
    burst: exactDataSize(burstBits),
    ...(peakBps < Infinity && { peak: exactRate(peakBps) }),
  }),
  throttle: (traffic) => ({ requested: traffic.rateBps, at: (rateBps) => ({ ...traffic, rateBps }) }),
};
