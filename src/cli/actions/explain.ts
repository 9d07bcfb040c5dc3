import { quote } from "../../network/input-error.js";
import { Client } from "../client/client.js";
import { FULL_DECISION, type FullDecision } from "../client/selections.js";
import { collect, TopologyReader } from "../client/topology.js";
import { CommandError, EXIT_CODES } from "../exit.js";
import { printReasoning, printStandings } from "../output/analysis.js";
import { timeText } from "../output/listing.js";
import { print, printJson } from "../output/print.js";

export interface ExplainOptions {
  readonly topology?: string;
  readonly verify?: boolean;
  readonly json?: boolean;
}

interface Explained extends FullDecision {
  readonly verification?: { readonly agrees: boolean; readonly explanation: string };
}

const FINDING = "{ verdict reason delaySeconds engineVersion }";
const VERIFICATION = `verification { agrees verdictAgrees boundAgrees explanation recorded ${FINDING} fresh ${FINDING} }`;

export async function explain(subject: string, { topology, verify, json }: ExplainOptions): Promise<number> {
  const client = new Client();
  const id = (topology && (await latestIdFor(new TopologyReader(client, topology), subject))) ?? subject;
  const { decision } = await client.ask<{ decision: Explained | null }>(
    `query ($id: ID!) { decision(id: $id) { ${FULL_DECISION} ${verify ? VERIFICATION : ""} } }`,
    { id },
  );
  if (!decision) {
    throw new CommandError(
      topology
        ? `${quote(topology)} has no decision on a flow named ${quote(subject)}.`
        : `There is no decision with the id ${quote(subject)}. If that is a flow's name, give --topology.`,
    );
  }
  if (json) printJson(decision);
  else printDecision(decision);
  return decision.verification?.agrees === false ? EXIT_CODES.rejected : EXIT_CODES.ok;
}

async function latestIdFor(topology: TopologyReader, flow: string): Promise<string | undefined> {
  return (await collect(topology.list<{ id: string }>("decisions", "id", { flow: ["String", flow] }, 1))).at(0)?.id;
}

function printDecision(decision: Explained): void {
  const { analysis, conflicts, pathsTried, verification } = decision;
  print(
    decision.explanation,
    "",
    `Flow      ${decision.flowName}, in ${decision.topology.name}`,
    `Verdict   ${decision.verdict}, ${decision.reason}`,
    `Path      ${decision.path.join(", ") || "none"}`,
    `Asked by  ${decision.actor}, at ${timeText(decision.decidedAt)}`,
    `Decision  ${decision.id}, ledger entry ${decision.sequence}, engine ${decision.engineVersion}`,
  );
  if (analysis) {
    print("");
    printStandings([analysis]);
    printReasoning(analysis);
  }
  if (conflicts.length > 0) {
    print("", `Flows that it would have broken${decision.conflictsTruncated ? ", of perhaps more" : ""}:`);
    printStandings(conflicts);
  }
  if (pathsTried.length > 1) {
    print("", "Paths tried:");
    pathsTried.forEach(({ path, explanation }, index) =>
      print(`${index + 1}. ${path.join(", ")}`, `   ${explanation}`),
    );
  }
  if (verification) print("", verification.explanation);
}
