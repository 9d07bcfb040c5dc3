import { counted } from "../network/counted.js";
import type { FlowInput } from "../network/inputs.js";
import type { Client } from "./client/client.js";
import { CommandError, EXIT_CODES } from "./exit.js";
import { printJitterAndReceivers } from "./output/analysis.js";
import { print } from "./output/print.js";
import { Progress } from "./output/progress.js";
import { type FlowResult, requestFlow, type RequestOptions } from "./request-flow.js";

/** Of a longer file, only the flows that did not get in have a line each, and this many of those with a warning. */
const MOST_FLOWS_TOLD_IN_FULL = 20;

const WORDS: Record<FlowResult["outcome"], string> = {
  ADMITTED: "admitted",
  ALREADY_ADMITTED: "already admitted",
  REJECTED: "rejected",
  ERROR: "in error",
};

/** Asks for the flows one by one, in the file's order. Without `json`, it tells of each as it goes. */
export async function requestFlows(
  client: Client,
  flows: readonly FlowInput[],
  options: RequestOptions & { json?: boolean },
): Promise<FlowResult[]> {
  const results: FlowResult[] = [];
  const progress = new Progress(flows.length);
  let missed = 0;
  let warningsTold = 0;
  const isNews = (result: FlowResult): boolean => hasWarning(result) && warningsTold++ < MOST_FLOWS_TOLD_IN_FULL;
  try {
    for (const flow of flows) {
      progress.show(results.length, missed > 0 ? `${missed} not admitted` : "");
      const result = await requestFlow(client, flow, options);
      results.push(result);
      if (!gotIn(result)) missed++;
      if (options.json || (gotIn(result) && flows.length > MOST_FLOWS_TOLD_IN_FULL && !isNews(result))) continue;
      progress.clear();
      printResult(result);
    }
    return results;
  } catch (error) {
    if (!(error instanceof CommandError) || results.length === 0) throw error;
    const advice = `Stopped after ${results.length} of ${flows.length} flows. Run the same command again to go on.`;
    throw new CommandError(`${error.message}\n${advice}`);
  } finally {
    progress.clear();
  }
}

export function printResult({ flowName, outcome, message, decision }: FlowResult): void {
  print(`${flowName}: ${outcome === "ERROR" ? "Error: " : ""}${message}`);
  if (decision?.analysis) printJitterAndReceivers(decision.analysis);
  for (const warning of decision?.warnings ?? []) print(`  Warning: ${warning}`);
}

export function summaryOf(results: readonly FlowResult[]): string {
  const parts = Object.entries(WORDS).flatMap(([outcome, words]) => {
    const number = results.filter((result) => result.outcome === outcome).length;
    return number > 0 ? `${number} ${words}` : [];
  });
  const warned = results.filter(hasWarning).length;
  const warnings = warned > 0 ? ` ${warned} ${warned === 1 ? "has" : "have"} a warning.` : "";
  return `${counted(results.length, "flow")}: ${parts.join(", ")}.${warnings}`;
}

export function exitCodeOf(results: readonly FlowResult[]): number {
  if (results.some((result) => result.outcome === "ERROR")) return EXIT_CODES.error;
  return results.every(gotIn) ? EXIT_CODES.ok : EXIT_CODES.rejected;
}

function hasWarning({ decision }: FlowResult): boolean {
  return (decision?.warnings.length ?? 0) > 0;
}

function gotIn({ outcome }: FlowResult): boolean {
  return outcome === "ADMITTED" || outcome === "ALREADY_ADMITTED";
}
