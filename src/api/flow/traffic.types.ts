import { Float, Int } from "type-graphql";
import type { SlotAmount, Traffic } from "../../network/traffic.js";
import { nonNull, nullable, nullIfUnlimited, valueType } from "../common/value-type.js";
import { ExponentialTailType } from "../link/link.types.js";

const SlotAmountType = valueType<SlotAmount>(
  "SlotAmount",
  "What a slotted source sends in a slot. The fields of other kinds are null.",
  {
    kind: nonNull(String, "`exponential`, `poisson` or `markov`."),
    meanBits: nullable(Float, "For `exponential`: the mean amount."),
    sizeBits: nullable(Float, "For `poisson`: the size of a piece."),
    meanCount: nullable(Float, "For `poisson`: the mean number of pieces."),
    amountsBits: nullable([Float], "For `markov`: what is sent in each state."),
    transitions: nullable([[Float]], "For `markov`: row i holds the probabilities of each next state from state i."),
  },
);

export const TrafficType = valueType<Traffic>("Traffic", "A model of one source. The fields of other kinds are null.", {
  kind: nonNull(String, "The field of `TrafficInput` that it was given by."),
  rateBps: nullable(Float, "For `tokenBucket`, `poisson` and `ebb`: the long-run rate."),
  burstBits: nullable(Float, "For `tokenBucket`: the bucket's depth."),
  peakBps: nullIfUnlimited("For `tokenBucket` and `onOff`: the top speed."),
  intervalSeconds: nullable(Float, "For `periodic`: the length of the window."),
  packets: nullable(Int, "For `periodic`: the most packets in a window."),
  meanOnSeconds: nullable(Float, "For `onOff`: the mean length of a spurt."),
  meanOffSeconds: nullable(Float, "For `onOff`: the mean length of a pause."),
  slotSeconds: nullable(Float, "For `slotted`: the length of a slot."),
  amount: nullable(SlotAmountType, "For `slotted`: what is sent in a slot."),
  tail: nullable(ExponentialTailType, "For `ebb`: how far it may run ahead of its rate."),
});
