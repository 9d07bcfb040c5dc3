import { type Enum, graphql, type NodeOf } from "../../client/graphql.js";
import { Client } from "../client/client.js";
import { LISTED_DECISION } from "../client/operations.js";
import { TopologyReader } from "../client/topology.js";
import { duration } from "../output/analysis.js";
import { type ListingOptions, printListing, timeText } from "../output/listing.js";
import type { Column } from "../output/table.js";
import { parseTime } from "../parse-time.js";

export interface DecisionsOptions extends ListingOptions {
  readonly topology: string;
  readonly flow?: string;
  readonly link?: string;
  readonly actor?: string;
  readonly verdict?: Enum<"Verdict">;
  readonly reason?: Enum<"Reason">;
  readonly since?: string;
  readonly until?: string;
}

const DECISIONS = graphql(
  `query ($topology: String!, $first: Int, $after: String, $verdict: Verdict, $reason: Reason,
    $flow: String, $link: String, $actor: String, $since: DateTime, $until: DateTime) { topology(name: $topology) {
    page: decisions(first: $first, after: $after, verdict: $verdict, reason: $reason,
      flow: $flow, link: $link, actor: $actor, since: $since, until: $until) {
      nodes { ...Listed } pageInfo { hasNextPage endCursor }
    }
  } }`,
  [LISTED_DECISION],
);

type Row = NodeOf<typeof DECISIONS>;

const WARNINGS: Column<Row> = { title: "WARNINGS", text: (row) => row.warnings.join(" ") };

const COLUMNS: Column<Row>[] = [
  { title: "TIME", text: (row) => timeText(row.decidedAt) },
  { title: "FLOW", text: (row) => row.flowName },
  { title: "VERDICT", text: (row) => row.verdict },
  { title: "REASON", text: (row) => row.reason },
  { title: "BOUND", text: (row) => duration(row.analysis?.delaySeconds), alignRight: true },
  { title: "ACTOR", text: (row) => row.actor },
  { title: "ID", text: (row) => row.id },
];

export function decisions(options: DecisionsOptions): Promise<number> {
  const { flow, link, actor, verdict, reason } = options;
  const since = options.since === undefined ? null : parseTime(options.since, "--since", "ago").toISOString();
  const until = options.until === undefined ? null : parseTime(options.until, "--until", "ago").toISOString();
  const filter = { flow, link, actor, verdict, reason, since, until };
  const topology = new TopologyReader(new Client(), options.topology);
  const columnsOf = (rows: readonly Row[]): Column<Row>[] =>
    rows.some(({ warnings }) => warnings.length > 0) ? [...COLUMNS, WARNINGS] : COLUMNS;
  return printListing((limit) => topology.list(DECISIONS, filter, limit), columnsOf, options, "No decision matches.");
}
