import { marginOf } from "../../admission/status.js";
import type { Analysis } from "../../calculus/analysis.js";
import type { Bound } from "../../calculus/bound.js";
import { formatDataSize, formatDuration, formatProbability } from "../../network/quantities/format.js";
import type { Sla } from "../../network/sla.js";
import { print } from "./print.js";
import { type Column, printTable } from "./table.js";

export interface Standing extends Pick<
  Analysis,
  "flowName" | "meetsSla" | "delaySeconds" | "jitterSeconds" | "marginSeconds" | "method" | "isEstimate"
> {
  readonly sla: Pick<Sla, "maxDelaySeconds" | "violationProbability"> & { readonly maxJitterSeconds?: number | null };
  readonly receivers?: Analysis["receivers"];
}

export interface Reasoning extends Pick<Analysis, "hops" | "receivers"> {
  readonly bounds: readonly Pick<
    Bound,
    "method" | "proven" | "delaySeconds" | "backlogBits" | "meanDelaySeconds" | "note"
  >[];
}

const RECEIVERS_COLUMN: Column<Standing> = {
  title: "RECEIVERS",
  text: ({ receivers }) => (receivers ? String(receivers.length) : null),
  alignRight: true,
};

export function duration(seconds: Seconds): string | null {
  return seconds == null ? null : formatDuration(seconds, 4);
}

export function printStandings(standings: readonly Standing[]): void {
  printTable(standings, [
    { title: "FLOW", text: (row) => row.flowName },
    { title: "BOUND", text: (row) => duration(row.delaySeconds) ?? "none", alignRight: true },
    { title: "LIMIT", text: (row) => duration(row.sla.maxDelaySeconds), alignRight: true },
    { title: "PROBABILITY", text: (row) => formatProbability(row.sla.violationProbability), alignRight: true },
    { title: "MARGIN", text: (row) => duration(marginSecondsOf(row)), alignRight: true },
    ...jitterColumns(standings, (row) => [row.jitterSeconds, row.sla.maxJitterSeconds]),
    { title: "METHOD", text: (row) => (row.isEstimate ? `${row.method} (estimate)` : row.method) },
    { title: "SLA", text: (row) => (row.meetsSla ? "met" : "MISSED") },
    ...(standings.some(({ receivers = [] }) => receivers.length > 1) ? [RECEIVERS_COLUMN] : []),
  ]);
}

/** A flow that misses only its jitter has that as its margin. */
function marginSecondsOf({ sla, ...figures }: Standing): number | null {
  return marginOf({ ...figures, meanDelaySeconds: null, sla: { ...sla, maxMeanDelaySeconds: null } }).marginSeconds;
}

type Seconds = number | null | undefined;

/** None unless some row limits its jitter. */
export function jitterColumns<Row>(
  rows: readonly Row[],
  read: (row: Row) => [jitter: Seconds, limit: Seconds],
): Column<Row>[] {
  if (rows.every((row) => read(row)[1] == null)) return [];
  return ["JITTER", "JITTER LIMIT"].map((title, index) => ({
    title,
    text: (row) => duration(read(row)[index]),
    alignRight: true,
  }));
}

/** Indented lines on jitter and receivers, for a flow that limits the one or has several of the other. */
export function printJitterAndReceivers({
  sla,
  jitterSeconds,
  receivers,
}: Standing & Pick<Analysis, "receivers">): void {
  if (sla.maxJitterSeconds != null) {
    print(`  Jitter: ${duration(jitterSeconds) ?? "no bound"}, with a limit of ${duration(sla.maxJitterSeconds)}`);
  }
  if (receivers.length < 2) return;
  print(
    ...receivers.map(({ path, delaySeconds }) => `  By ${path.join(", ")}: ${duration(delaySeconds) ?? "no bound"}`),
  );
}

/** Each receiver's bound, each hop's share of the highest, and what each method said. */
export function printReasoning({ receivers, hops, bounds }: Reasoning): void {
  if (receivers.length > 1) {
    print("");
    printTable(receivers, [
      { title: "BOUND", text: (receiver) => duration(receiver.delaySeconds) ?? "none", alignRight: true },
      { title: "PATH TO RECEIVER", text: (receiver) => receiver.path.join(", ") },
    ]);
  }
  if (hops.length > 0) {
    print("");
    printTable(hops, [
      { title: "HOP", text: (hop) => hop.link },
      { title: "DELAY", text: (hop) => duration(hop.delaySeconds), alignRight: true },
    ]);
  }
  print("");
  printTable(bounds, [
    { title: "METHOD", text: (bound) => bound.method },
    { title: "DELAY", text: (bound) => duration(bound.delaySeconds), alignRight: true },
    { title: "MEAN", text: (bound) => duration(bound.meanDelaySeconds), alignRight: true },
    {
      title: "BACKLOG",
      text: ({ backlogBits }) => (backlogBits === null ? null : formatDataSize(backlogBits)),
      alignRight: true,
    },
    {
      title: "PROVEN",
      text: (bound) => ((bound.delaySeconds ?? bound.meanDelaySeconds) === null ? null : bound.proven ? "yes" : "no"),
    },
    { title: "NOTE", text: (bound) => bound.note ?? "" },
  ]);
}
