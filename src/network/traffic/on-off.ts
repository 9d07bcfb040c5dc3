import { positiveQuantity } from "../checks/check-value.js";
import { DURATION, inputObject, RATE, required } from "../declaration.js";
import { exactDuration, exactRate } from "../quantities/format.js";
import { parseDuration, parseRate } from "../quantities/parse.js";
import type { TrafficModel } from "./model.js";

export interface OnOffTraffic {
  readonly kind: "onOff";
  readonly peakBps: number;
  readonly meanOnSeconds: number;
  readonly meanOffSeconds: number;
}

const INPUT = inputObject(
  "OnOffInput",
  "A source that talks and pauses for exponential times. Data short of a whole packet waits for the next spurt.",
  {
    peak: required(RATE, "The rate while it is on."),
    meanOn: required(DURATION, "The mean length of a spurt."),
    meanOff: required(DURATION, "The mean length of a pause."),
  },
);

export const onOff: TrafficModel<OnOffTraffic, typeof INPUT> = {
  label: "On-off",
  summary: "Spurts and pauses, as in voice.",
  input: INPUT,
  example: { peak: "64kbps", meanOn: "400ms", meanOff: "600ms" },
  tellingFields: ["meanOn", "meanOff"],
  countsPackets: false,
  check: ({ peak, meanOn, meanOff }, field) => ({
    kind: "onOff",
    peakBps: positiveQuantity(parseRate, peak, [...field, "peak"]),
    meanOnSeconds: positiveQuantity(parseDuration, meanOn, [...field, "meanOn"]),
    meanOffSeconds: positiveQuantity(parseDuration, meanOff, [...field, "meanOff"]),
  }),
  toInput: ({ peakBps, meanOnSeconds, meanOffSeconds }) => ({
    peak: exactRate(peakBps),
    meanOn: exactDuration(meanOnSeconds),
    meanOff: exactDuration(meanOffSeconds),
  }),
  throttle: (traffic) => ({ requested: traffic.peakBps, at: (peakBps) => ({ ...traffic, peakBps }) }),
};
