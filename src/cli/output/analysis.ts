import type { Analysis } from "../../calculus/analysis.js";
import type { Bound } from "../../calculus/bound.js";
import { formatDataSize, formatDuration, formatProbability } from "../../network/quantities/format.js";
import type { Sla } from "../../network/sla.js";
import { print } from "./print.js";
import { printTable } from "./table.js";

export interface Standing extends Pick<
  Analysis,
  "flowName" | "meetsSla" | "delaySeconds" | "marginSeconds" | "method" | "isEstimate"
> {
  readonly sla: Pick<Sla, "maxDelaySeconds" | "violationProbability">;
}

export interface Reasoning extends Pick<Analysis, "hops"> {
  readonly bounds: readonly Pick<
    Bound,
    "method" | "proven" | "delaySeconds" | "backlogBits" | "meanDelaySeconds" | "note"
  >[];
}

export function duration(seconds: number | null | undefined): string | null {
  return seconds == null ? null : formatDuration(seconds, 4);
}

export function printStandings(standings: readonly Standing[]): void {
  printTable(standings, [
    { title: "FLOW", text: (row) => row.flowName },
    { title: "BOUND", text: (row) => duration(row.delaySeconds) ?? "none", alignRight: true },
    { title: "LIMIT", text: (row) => duration(row.sla.maxDelaySeconds), alignRight: true },
    { title: "PROBABILITY", text: (row) => formatProbability(row.sla.violationProbability), alignRight: true },
    { title: "MARGIN", text: (row) => duration(row.marginSeconds), alignRight: true },
    { title: "METHOD", text: (row) => (row.isEstimate ? `${row.method} (estimate)` : row.method) },
    { title: "SLA", text: (row) => (row.meetsSla ? "met" : "MISSED") },
  ]);
}

/** Each hop's share of the bound, and what each method said. */
export function printReasoning({ hops, bounds }: Reasoning): void {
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
