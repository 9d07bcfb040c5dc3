import { type Fit, type FittedModel, LEAST_SLOTS, type ModelVerdict, MOST_SLOTS } from "../../fitting/fit-trace.js";
import { counted } from "../../network/counted.js";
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

export function printFit(fit: Fit, notes: readonly string[]): void {
  const { packets, intervals, durationSeconds, meanRateBps, largestPacketBits } = fit.trace;
  const count = intervals === null ? `${packets} packets` : counted(intervals, "interval");
  print(
    `${count} over ${formatDuration(durationSeconds)}, at ${formatRate(meanRateBps)} on average. ` +
      (largestPacketBits === null
        ? `Packets are taken to be of up to ${fit.tokenBucket.packetSize}; --packet-size gives another size.`
        : `The largest is ${formatDataSize(largestPacketBits)}.`),
    ...notes,
  );
  printModel(`Token bucket: ${describeBucket(fit.tokenBucket.traffic)}`, fit.tokenBucket);
  print(`The trace also conforms to ${fit.otherBuckets.map(describeBucket).join("; ")}.`);

  if (fit.markov) {
    const { slot, markov } = fit.markov.traffic.slotted ?? {};
    const title = `${markov?.amounts.length} states, slots of ${slot} (the best of ${fit.markovModelsTried} tried)`;
    printModel(`Markov model: ${title}`, fit.markov);
  } else if (intervals !== null) print("", "No Markov model: it would send each interval's amount evenly.");
  else print("", `No Markov model: it needs a trace of ${LEAST_SLOTS} to ${MOST_SLOTS} slots.`);

  const recommended = fit.recommended && fit[fit.recommended];
  if (!recommended) return print("", "No model is recommended.");
  print(
    "",
    `Recommended: the ${fit.recommended === "markov" ? "Markov model" : "token bucket"}. ` +
      "It was fitted and tested on this one trace, so it holds only for traffic like it. As fields of a flow:",
    `packetSize: ${recommended.packetSize}`,
    ...(recommended.minPacketSize === null ? [] : [`minPacketSize: ${recommended.minPacketSize}`]),
    `traffic: ${JSON.stringify(recommended.traffic)}`,
  );
}

function printModel(title: string, { checks, burstChecks, verdict }: FittedModel): void {
  const hiddenBursts = burstChecks.filter(({ contradicted }) => contradicted);
  print("", title);
  printTable(
    [...hiddenBursts.toSorted((a, b) => a.load - b.load), ...checks],
    [
      { title: "LOAD", text: (check) => percent(check.load), alignRight: true },
      { title: "BOUND", text: (check) => duration(check.promisedDelaySeconds) ?? "none", alignRight: true },
      { title: "SEEN DELAY", text: (check) => duration(check.seenDelaySeconds), alignRight: true },
      { title: "PROMISED LATE", text: (check) => percent(check.promisedViolationRate), alignRight: true },
      { title: "SEEN LATE", text: (check) => percent(check.seenViolationRate), alignRight: true },
      { title: "", text: (check) => (check.contradicted ? "CONTRADICTED" : "") },
    ],
  );
  if (hiddenBursts.length > 0)
    print("The model sends each slot's amount evenly, but the trace's packets leave in bursts.");
  print(VERDICTS[verdict]);
}

function describeBucket({ tokenBucket }: TrafficInput): string {
  return `${tokenBucket?.rate} with a burst of ${tokenBucket?.burst}`;
}

function percent(share: number | null): string | null {
  return share === null ? null : `${Number((100 * share).toPrecision(3))}%`;
}
