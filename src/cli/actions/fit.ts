import { analyzeNetwork } from "../../calculus/analyze.js";
import type { Policy } from "../../calculus/policy.js";
import { fitTrace } from "../../fitting/fit-trace.js";
import type { PromiseDelay } from "../../fitting/replay.js";
import { readTraceFile } from "../../formats/read-trace-file.js";
import { readNumber } from "../../formats/shape.js";
import type { TraceOptions } from "../../formats/trace/columns.js";
import { checkNetwork } from "../../network/checks/check-network.js";
import { positiveQuantity } from "../../network/checks/check-value.js";
import { invalid, quote } from "../../network/input-error.js";
import { exactDataSize, exactRate } from "../../network/quantities/format.js";
import { parseDuration, parseRate } from "../../network/quantities/parse.js";
import { toTrafficInput } from "../../network/traffic.js";
import { EXIT_CODES } from "../exit.js";
import { readWith } from "../files.js";
import { printFit } from "../output/fit.js";
import { printJson } from "../output/print.js";

export interface FitCommandOptions extends TraceOptions {
  readonly rate?: string;
  readonly slot?: string;
  readonly load?: string[];
  readonly probability?: string[];
  readonly json?: boolean;
}

export async function fit(path: string, options: FitCommandOptions): Promise<number> {
  const { rate, slot, load, probability } = options;
  const fitOptions = {
    loads: load?.map((text) => properShare(text, "--load")),
    violationProbabilities: probability?.map((text) => properShare(text, "--probability")),
    bucketRateBps: rate === undefined ? undefined : positiveQuantity(parseRate, rate, ["--rate"]),
    slotSeconds: slot === undefined ? undefined : positiveQuantity(parseDuration, slot, ["--slot"]),
  };
  const trace = await readWith(path, (bytes) => readTraceFile(bytes, options));
  const result = fitTrace(trace, promiseDelay, fitOptions);
  if (options.json) printJson(result);
  else printFit(result);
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
