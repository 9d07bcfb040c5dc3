import { percent } from "../../admission/explain/phrases.js";
import type { Margin } from "../../admission/status.js";
import { quote } from "../../network/input-error.js";
import { formatProbability } from "../../network/quantities/format.js";
import { parseDuration } from "../../network/quantities/parse.js";
import type { Sla } from "../../network/sla.js";
import { Client } from "../client/client.js";
import { SLA } from "../client/selections.js";
import { TopologyReader } from "../client/topology.js";
import { CommandError } from "../exit.js";
import { duration } from "../output/analysis.js";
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

interface Row extends Margin {
  readonly flow: { readonly sla: Sla; readonly path: readonly { readonly name: string }[] } | null;
}

const SELECTION = `flowName meetsSla delaySeconds marginSeconds marginShare exact flow { ${SLA} path { name } }`;

const COLUMNS: Column<Row>[] = [
  { title: "FLOW", text: (row) => row.flowName },
  { title: "MARGIN", text: marginText, alignRight: true },
  { title: "SHARE", text: ({ marginShare }) => (marginShare === null ? null : percent(marginShare)), alignRight: true },
  { title: "BOUND", text: (row) => duration(row.delaySeconds) ?? "none", alignRight: true },
  { title: "LIMIT", text: (row) => duration(row.flow?.sla.maxDelaySeconds), alignRight: true },
  {
    title: "PROBABILITY",
    text: ({ flow }) => flow && formatProbability(flow.sla.violationProbability),
    alignRight: true,
  },
  { title: "SLA", text: (row) => (row.meetsSla ? "met" : "VIOLATED") },
  { title: "PATH", text: ({ flow }) => flow && flow.path.map((link) => link.name).join(", ") },
];

export async function margins(options: MarginsOptions): Promise<number> {
  if (options.below !== undefined) parseDuration(options.below, ["--below"]);
  const filter = {
    link: ["String", options.link],
    slaTarget: ["String", options.slaTarget],
    below: ["Duration", options.below],
    belowShare: ["Float", options.belowShare],
    violatedOnly: ["Boolean", options.violated],
    orderBy: ["MarginOrder", options.byShare ? "SHARE" : "SECONDS"],
  } as const;
  const topology = new TopologyReader(new Client(), options.topology);
  if (options.link !== undefined) await requireLink(topology, options.link);
  return printListing(
    (limit) => topology.list<Row>("margins", SELECTION, filter, limit),
    COLUMNS,
    options,
    "No flow with an SLA matches.",
  );
}

/** A mistyped link would otherwise look like one on which all is well. */
async function requireLink(topology: TopologyReader, name: string): Promise<void> {
  const { link } = await topology.read<{ link: unknown }>("link(name: $link) { name }", { link: ["String!", name] });
  if (!link) throw new CommandError(`${quote(topology.name)} has no link named ${quote(name)}.`);
}

/** A margin that comes from budgets with slack may in truth be wider. */
function marginText({ marginSeconds, exact }: Margin): string | null {
  return marginSeconds === null ? null : `${exact ? "" : ">= "}${duration(marginSeconds)}`;
}
