import { graphql } from "../../client/graphql.js";
import { TOPOLOGY } from "../../client/shared.js";
import { csvLine } from "../../formats/csv/csv-line.js";
import { pathsOf } from "../../network/flow.js";
import type { EntryContent, JudgedFlow } from "../../store/ledger/entry.js";
import type { ChainLink } from "../../store/ledger/verify-chain.js";
import { Client } from "../client/client.js";
import { TopologyReader } from "../client/topology.js";
import { EXIT_CODES } from "../exit.js";
import { writeOutput } from "../files.js";
import { remark } from "../output/print.js";
import { asciiJson, printable } from "../output/printable.js";

export interface AuditExportOptions {
  readonly topology: string;
  readonly format?: "jsonl" | "csv";
  readonly output?: string;
}

type Entry = Omit<EntryContent, "recordedAt"> & { readonly recordedAt: string; readonly hash: string };
type Cell = string | number | boolean | null | undefined;

const LEDGER = graphql(`query ($topology: String!, $first: Int, $after: String) { topology(name: $topology) {
  page: ledger(first: $first, after: $after, oldestFirst: true) {
    nodes { hash text } pageInfo { hasNextPage endCursor }
  }
} }`);

const CSV_COLUMNS: Record<string, (entry: Entry, decision?: JudgedFlow) => Cell> = {
  sequence: (entry) => entry.sequence,
  revision: (entry) => entry.revision,
  recordedAt: (entry) => entry.recordedAt,
  kind: (entry) => entry.kind,
  actor: (entry) => entry.actor,
  applied: (entry) => entry.effect !== null,
  flow: (entry, decision) => decision?.flowName ?? (entry.kind === "FLOW_RELEASE" ? entry.flowNames[0] : null),
  verdict: (_, decision) => decision?.verdict,
  reason: (_, decision) => decision?.reason,
  path: (_, decision) =>
    decision &&
    (decision.request.otherPaths ? pathsOf(decision.request) : [decision.path])
      .map((path) => path.join(", "))
      .join("; "),
  delaySeconds: (_, decision) => decision?.analysis?.delaySeconds,
  method: (_, decision) => decision?.analysis?.method,
  maxDelaySeconds: (_, decision) => decision?.request.sla?.maxDelaySeconds,
  violationProbability: (_, decision) => decision?.request.sla?.violationProbability,
  explanation: (entry, decision) => (decision ?? entry).explanation,
  decisionId: (_, decision) => decision?.id,
  hash: (entry) => entry.hash,
  warnings: (_, decision) => decision?.warnings?.join(" "),
};

/** Streams the ledger up to the head that it had at the start. */
export async function exportAudit({ topology: name, format, output }: AuditExportOptions): Promise<number> {
  const topology = new TopologyReader(new Client(), name);
  const head = await topology.read(TOPOLOGY, {});
  const links = topology.list(LEDGER, {}, head.sequence);
  const isCsv = format ? format === "csv" : output?.toLowerCase().endsWith(".csv");
  await writeOutput(output, isCsv ? csvLines(links) : jsonLines(links));
  remark(`Exported the ledger up to entry ${head.sequence}. Head hash: ${head.headHash}`);
  return EXIT_CODES.ok;
}

async function* jsonLines(links: AsyncIterable<ChainLink>): AsyncGenerator<string> {
  for await (const { hash, text } of links) yield `${asciiJson({ hash, text })}\n`;
}

/** A row for each decision, and one for each entry that holds none. */
async function* csvLines(links: AsyncIterable<ChainLink>): AsyncGenerator<string> {
  let header = csvLine(Object.keys(CSV_COLUMNS));
  for await (const { hash, text } of links) {
    const entry = { ...(JSON.parse(text) as Entry), hash };
    const rows = (entry.decisions.length > 0 ? entry.decisions : [undefined]).map((decision) =>
      Object.values(CSV_COLUMNS).map((cellOf) => cellOf(entry, decision)),
    );
    yield (
      header +
      rows.map((row) => csvLine(row.map((cell) => (typeof cell === "string" ? printable(cell) : cell)))).join("")
    );
    header = "";
  }
}
