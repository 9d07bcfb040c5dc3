import { type Fit, type FittedModel, LEAST_SLOTS, type ModelVerdict, MOST_SLOTS } from "../../fitting/fit-trace.js";
import type { TrafficInput } from "../../network/inputs.js";
import { formatDataSize, formatDuration, formatRate } from "../../network/quantities/format.js";
import { duration } from "./analysis.js";
import { print } from "./print.js";
import { printTable } from "./table.js";

const VERDICTS: Record<ModelVerdict, string> = {
  CONSISTENT: "The replay keeps every promise of this model.",
  CONTRADICTED: "The replay contradicts this model. Do not use it.",
  UNTESTED: "This model promises nothing at these loads.",
};

export function printFit(fit: Fit): void {
  const { packets, durationSeconds, meanRateBps, largestPacketBits } = fit.trace;
  print(
    `${packets} packets over ${formatDuration(durationSeconds)}, at ${formatRate(meanRateBps)} on average. ` +
      `The largest is ${formatDataSize(largestPacketBits)}.`,
  );
  printModel(`Token bucket: ${describeBucket(fit.tokenBucket.traffic)}`, fit.tokenBucket);
  print(`The trace also conforms to ${fit.otherBuckets.map(describeBucket).join("; ")}.`);

  if (fit.markov) {
    const { slot, markov } = fit.markov.traffic.slotted ?? {};
    const title = `${markov?.amounts.length} states, slots of ${slot} (the best of ${fit.markovModelsTried} tried)`;
    printModel(`Markov model: ${title}`, fit.markov);
  } else print("", `No Markov model: it needs a trace of ${LEAST_SLOTS} to ${MOST_SLOTS} slots.`);

  const recommended = fit.recommended && fit[fit.recommended];
  if (!recommended) return print("", "No model is recommended.");
  print(
    "",
    `Recommended: the ${fit.recommended === "markov" ? "Markov model" : "token bucket"}. ` +
      "It was fitted and tested on this one trace, so it holds only for traffic like it. As fields of a flow:",
    `packetSize: ${recommended.packetSize}`,
    `traffic: ${JSON.stringify(recommended.traffic)}`,
  );
}

function printModel(title: string, { checks, verdict }: FittedModel): void {
  print("", title);
  printTable(checks, [
    { title: "LOAD", text: (check) => percent(check.load), alignRight: true },
    { title: "BOUND", text: (check) => duration(check.promisedDelaySeconds) ?? "none", alignRight: true },
    { title: "SEEN DELAY", text: (check) => duration(check.seenDelaySeconds), alignRight: true },
    { title: "PROMISED LATE", text: (check) => percent(check.promisedViolationRate), alignRight: true },
    { title: "SEEN LATE", text: (check) => percent(check.seenViolationRate), alignRight: true },
    { title: "", text: (check) => (check.contradicted ? "CONTRADICTED" : "") },
  ]);
  print(VERDICTS[verdict]);
}

function describeBucket({ tokenBucket }: TrafficInput): string {
  return `${tokenBucket?.rate} with a burst of ${tokenBucket?.burst}`;
}

function percent(share: number | null): string | null {
  return share === null ? null : `${Number((100 * share).toPrecision(3))}%`;
}
