import { percent } from "../../admission/explain/phrases.js";
import { graphql, type NodeOf } from "../../client/graphql.js";
import { collect } from "../../client/pages.js";
import { SLA } from "../../client/shared.js";
import { counted } from "../../network/counted.js";
import { quote } from "../../network/input-error.js";
import { formatProbability } from "../../network/quantities/format.js";
import { parseDuration } from "../../network/quantities/parse.js";
import { Client } from "../client/client.js";
import { TopologyReader } from "../client/topology.js";
import { CommandError } from "../exit.js";
import { duration, jitterColumns } from "../output/analysis.js";
import { type ListingOptions, printListing } from "../output/listing.js";
import type { Column } from "../output/table.js";

export interface MarginsOptions extends ListingOptions {
  readonly topology: string;
  readonly link?: string;
  readonly slaTarget?: string;
  readonly below?: string;
  readonly belowShare?: number;
  readonly violated?: boolean;
  readonly byShare?: boolean;
}

const MARGINS = graphql(
  `query ($topology: String!, $first: Int, $after: String, $link: String, $slaTarget: String,
    $below: Duration, $belowShare: Float, $violatedOnly: Boolean, $orderBy: MarginOrder,
    $withJitter: Boolean!) { topology(name: $topology) {
    page: margins(first: $first, after: $after, link: $link, slaTarget: $slaTarget,
      below: $below, belowShare: $belowShare, violatedOnly: $violatedOnly, orderBy: $orderBy) {
      nodes {
        flowName meetsSla delaySeconds marginSeconds marginShare exact
        flow { sla { ...Sla } path { name } pathCount analysis @include(if: $withJitter) { jitterSeconds } }
      }
      pageInfo { hasNextPage endCursor }
    }
  } }`,
  [SLA],
);
type Row = NodeOf<typeof MARGINS>;

const LINK = graphql(
  "query ($topology: String!, $link: String!) { topology(name: $topology) { link(name: $link) { name } } }",
);

const columnsOf = (rows: readonly Row[]): Column<Row>[] => [
  { title: "FLOW", text: (row) => row.flowName },
  { title: "MARGIN", text: marginText, alignRight: true },
  { title: "SHARE", text: ({ marginShare }) => (marginShare === null ? null : percent(marginShare)), alignRight: true },
  { title: "BOUND", text: (row) => duration(row.delaySeconds) ?? "none", alignRight: true },
  { title: "LIMIT", text: (row) => duration(row.flow?.sla?.maxDelaySeconds), alignRight: true },
  {
    title: "PROBABILITY",
    text: ({ flow }) => (flow?.sla ? formatProbability(flow.sla.violationProbability) : null),
    alignRight: true,
  },
  ...jitterColumns(rows, ({ flow }) => [flow?.analysis?.jitterSeconds, flow?.sla?.maxJitterSeconds]),
  { title: "SLA", text: (row) => (row.meetsSla ? "met" : "VIOLATED") },
  { title: "PATH", text: pathText },
];

export async function margins(options: MarginsOptions): Promise<number> {
  if (options.below !== undefined) parseDuration(options.below, ["--below"]);
  const { link, slaTarget, below, belowShare, violated: violatedOnly, byShare } = options;
  const filter = { link, slaTarget, below, belowShare, violatedOnly, orderBy: byShare ? "SHARE" : "SECONDS" } as const;
  const topology = new TopologyReader(new Client(), options.topology);
  if (link !== undefined) await requireLink(topology, link);
  // Jitter takes a whole analysis of each flow, so it is read only where some flow limits it.
  async function* rowsUpTo(limit: number): AsyncGenerator<Row> {
    const rows = await collect(topology.list(MARGINS, { ...filter, withJitter: false }, limit));
    const withJitter = rows.some(({ flow }) => flow?.sla?.maxJitterSeconds != null);
    yield* withJitter ? topology.list(MARGINS, { ...filter, withJitter }, limit) : rows;
  }
  return printListing(rowsUpTo, columnsOf, options, "No flow with an SLA matches.");
}

/** A mistyped link would otherwise look like one on which all is well. */
async function requireLink(topology: TopologyReader, name: string): Promise<void> {
  const { link } = await topology.read(LINK, { link: name });
  if (!link) throw new CommandError(`${quote(topology.name)} has no link named ${quote(name)}.`);
}

function pathText({ flow }: Row): string | null {
  if (!flow) return null;
  const first = flow.path.map((link) => link.name).join(", ");
  return flow.pathCount > 1 ? `${first} (and ${counted(flow.pathCount - 1, "more path")})` : first;
}

/** A margin that comes from budgets with slack may in truth be wider. */
function marginText({ marginSeconds, exact }: Row): string | null {
  return marginSeconds === null ? null : `${exact ? "" : ">= "}${duration(marginSeconds)}`;
}
