import { graphql, type ResultOf } from "../../client/graphql.js";
import { quote } from "../../network/input-error.js";
import { Client } from "../client/client.js";
import { DECISION, STANDING } from "../client/operations.js";
import { TopologyReader } from "../client/topology.js";
import { CommandError, EXIT_CODES } from "../exit.js";
import { printReasoning, printStandings } from "../output/analysis.js";
import { timeText } from "../output/listing.js";
import { print, printJson } from "../output/print.js";

export interface ExplainOptions {
  readonly topology?: string;
  readonly verify?: boolean;
  readonly json?: boolean;
}

const EXPLAINED = graphql(
  `fragment Explained on Decision {
    ...Decision paths topology { name } sequence revision engineVersion
    analysis {
      hops { link delaySeconds }
      bounds {
        method proven delaySeconds backlogBits violationProbability meanDelaySeconds meanBacklogBits note
        parameters { name value }
      }
    }
    conflicts { ...Standing delayBeforeSeconds } conflictsTruncated
    bottleneck { link load } pathsTried { path reason explanation }
  }`,
  [DECISION, STANDING],
);
const EXPLAIN = graphql("query ($id: ID!) { decision(id: $id) { ...Explained } }", [EXPLAINED]);
const VERIFY = graphql(
  `query ($id: ID!) { decision(id: $id) {
    ...Explained
    verification { agrees verdictAgrees boundAgrees explanation recorded { ...Finding } fresh { ...Finding } }
  } }
  fragment Finding on Finding { verdict reason delaySeconds engineVersion }`,
  [EXPLAINED],
);
const LATEST = graphql(`query ($topology: String!, $flow: String) { topology(name: $topology) {
  decisions(flow: $flow, first: 1) { nodes { id } }
} }`);

type Explained = ResultOf<typeof EXPLAINED> & Partial<NonNullable<ResultOf<typeof VERIFY>["decision"]>>;

export async function explain(subject: string, { topology, verify, json }: ExplainOptions): Promise<number> {
  const client = new Client();
  const id = (topology && (await latestIdFor(new TopologyReader(client, topology), subject))) ?? subject;
  const decision: Explained | null = (await (verify ? client.ask(VERIFY, { id }) : client.ask(EXPLAIN, { id })))
    .decision;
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

async function latestIdFor(topology: TopologyReader, flow: string): Promise<string | null | undefined> {
  return (await topology.read(LATEST, { flow })).decisions.nodes.at(0)?.id;
}

function printDecision(decision: Explained): void {
  const { analysis, conflicts, pathsTried, verification } = decision;
  print(
    decision.explanation,
    ...decision.warnings.map((warning) => `Warning: ${warning}`),
    "",
    `Flow      ${decision.flowName}, in ${decision.topology.name}`,
    `Verdict   ${decision.verdict}, ${decision.reason}`,
    ...(decision.paths.length > 0 ? decision.paths : [["none"]]).map((path) => `Path      ${path.join(", ")}`),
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
