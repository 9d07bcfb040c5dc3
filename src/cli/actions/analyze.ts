import { canCarry } from "../../admission/carrying.js";
import { listNames } from "../../admission/explain/phrases.js";
import { createNetworkState, type NetworkState } from "../../admission/network-state.js";
import type { Analysis } from "../../calculus/analysis.js";
import { checkPolicy, type PolicyInput } from "../../control/checks.js";
import { checkNetworkDocument } from "../../formats/check-network-document.js";
import { counted } from "../../network/counted.js";
import { quote } from "../../network/input-error.js";
import { CommandError, EXIT_CODES } from "../exit.js";
import { printReasoning, printStandings } from "../output/analysis.js";
import { print, printJson, remark } from "../output/print.js";
import { type NetworkOptions, readNetwork } from "../read-network.js";

export interface AnalyzeOptions extends NetworkOptions {
  readonly flow?: string[];
  readonly details?: boolean;
  readonly json?: boolean;
}

export async function analyze(path: string, options: AnalyzeOptions): Promise<number> {
  const file = await readNetwork(path, options);
  const network = checkNetworkDocument(file, canCarry);
  const state = createNetworkState(network, checkPolicy(file.policy as PolicyInput | null));
  const names = options.flow ?? network.flows.filter((flow) => flow.sla).map((flow) => flow.name);
  const analyses = names.map((name) => {
    const analysis = state.flows.has(name) && state.analysis(name, true);
    if (!analysis) throw new CommandError(`The file has no flow named ${quote(name)} with an SLA.`);
    return analysis;
  });

  if (options.json) printJson(analyses);
  else if (options.details) {
    analyses.forEach((analysis, index) => {
      if (index > 0) print("");
      printStandings([analysis]);
      printReasoning(analysis);
    });
  } else if (analyses.length > 0) printStandings(analyses);

  remarkWarnings(state, options.flow ?? [...state.flows.keys()], analyses);
  if (analyses.length === 0) {
    const content = `${counted(network.links.length, "link")} and ${counted(network.flows.length, "flow")}`;
    remark(`The file has ${content}, but no flow with an SLA to analyse.`);
  }
  return analyses.every((analysis) => analysis.meetsSla) ? EXIT_CODES.ok : EXIT_CODES.rejected;
}

/** What a decision on each flow would warn of. Flows with the same warning share a line. */
function remarkWarnings(state: NetworkState, flowNames: readonly string[], analyses: readonly Analysis[]): void {
  const analysisOf = new Map(analyses.map((analysis) => [analysis.flowName, analysis]));
  const concerned = new Map<string, string[]>();
  for (const flow of flowNames.flatMap((name) => state.flows.get(name) ?? [])) {
    for (const warning of state.warnings(flow, analysisOf.get(flow.name) ?? null)) {
      const names = concerned.get(warning) ?? [];
      names.push(flow.name);
      concerned.set(warning, names);
    }
  }
  for (const [warning, names] of concerned) remark(`Warning: ${listNames(names)}: ${warning}`);
}
