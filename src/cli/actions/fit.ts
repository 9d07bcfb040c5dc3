import { analyzeNetwork } from "../../calculus/analyze.js";
import type { Policy } from "../../calculus/policy.js";
import { fitTrace } from "../../fitting/fit-trace.js";
import type { PromiseDelay } from "../../fitting/replay.js";
import { readNumber } from "../../formats/shape.js";
import { checkNetwork } from "../../network/checks/check-network.js";
import { positiveQuantity } from "../../network/checks/check-value.js";
import { invalid, quote } from "../../network/input-error.js";
import { exactDataSize, exactRate } from "../../network/quantities/format.js";
import { parseDataSize, parseDuration, parseRate } from "../../network/quantities/parse.js";
import { toTrafficInput } from "../../network/traffic.js";
import { EXIT_CODES } from "../exit.js";
import { printFit } from "../output/fit.js";
import { printJson } from "../output/print.js";
import { readTrace, type ReadTraceOptions } from "../read-trace.js";

export interface FitCommandOptions extends ReadTraceOptions {
  readonly rate?: string;
  readonly slot?: string;
  readonly packetSize?: string;
  readonly load?: string[];
  readonly probability?: string[];
  readonly json?: boolean;
}

export async function fit(path: string, options: FitCommandOptions): Promise<number> {
  const { rate, slot, packetSize, load, probability } = options;
  const fitOptions = {
    loads: load?.map((text) => properShare(text, "--load")),
    violationProbabilities: probability?.map((text) => properShare(text, "--probability")),
    bucketRateBps: rate === undefined ? undefined : positiveQuantity(parseRate, rate, ["--rate"]),
    slotSeconds: slot === undefined ? undefined : positiveQuantity(parseDuration, slot, ["--slot"]),
    packetBits: packetSize === undefined ? undefined : positiveQuantity(parseDataSize, packetSize, ["--packet-size"]),
  };
  const { trace, flows, notes } = await readTrace(path, { ...options, slotSeconds: fitOptions.slotSeconds });
  if (packetSize !== undefined && !("spansSeconds" in trace)) {
    throw invalid(["--packet-size"], "is for intervals and counters, but this trace shows its packets");
  }
  const result = fitTrace(trace, promiseDelay, fitOptions);
  if (options.json) printJson({ ...result, flows, notes });
  else printFit(result, notes);
  return result.recommended ? EXIT_CODES.ok : EXIT_CODES.rejected;
}

/** The methods made for one queue. Running the others too would multiply the time that a fit takes. */
const ONE_QUEUE_POLICY: Policy = { methods: ["TFA", "MARTINGALE"], allowEstimates: false };

const promiseDelay: PromiseDelay = ({ traffic, packetBits, rateBps, violationProbability }) => {
  const flow = {
    name: "trace",
    path: ["queue"],
    traffic: toTrafficInput(traffic),
    packetSize: exactDataSize(packetBits),
    // The bound does not depend on `maxDelay`.
    sla: { maxDelay: "1s", violationProbability },
  };
  const network = checkNetwork({ links: [{ name: "queue", rate: exactRate(rateBps) }], flows: [flow] });
  return analyzeNetwork(network, null, ONE_QUEUE_POLICY)[0].delaySeconds;
};

function properShare(text: string, flag: string): number {
  const share = readNumber(text);
  if (share !== null && share > 0 && share < 1) return share;
  throw invalid([flag], `must be above 0 and below 1, such as 0.5 or 50%, not ${quote(text)}`);
}
