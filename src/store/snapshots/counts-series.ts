import { isDeepStrictEqual } from "node:util";
import type { Reason } from "../../admission/decision.js";
import { type EntryKind, linksOfDecision } from "../ledger/entry.js";
import type { EntryFilter } from "../ledger/filter.js";
import { inPieces, type Series } from "./series.js";

const LEAST_SPACING = 2000;
/** No link has this name. */
const ANY_LINK = "";

export type Counted = "decisions" | "entries";
/** All that a search can ask of a decision or an entry, except for a flow, a link and a time. */
type Traits = [counted: Counted, actor: string, kind: EntryKind, reasons: Reason[]];
/** By traits as JSON, and then by link. */
export type Counts = Map<string, Map<string, number>>;

/** How many decisions and entries there have been of each sort, so that a search need not count from the first. */
export const COUNTS: Series<Counts> = {
  kind: "COUNTS",
  measure: "sequence",
  empty: () => new Map(),

  add(counts, { actor, kind, decisions, linkNames }) {
    const mentioned = new Set(linkNames);
    countOne(counts, ["entries", actor, kind, [...new Set(decisions.map(({ reason }) => reason))].sort()], mentioned);
    for (const decision of decisions) {
      const links = new Set(linksOfDecision(decision).filter((link) => mentioned.has(link)));
      countOne(counts, ["decisions", actor, kind, [decision.reason]], links);
    }
    return Math.max(1, decisions.length);
  },

  spacing(counts) {
    const cells = [...counts.values()].reduce((sum, byLink) => sum + byLink.size, 0);
    return Math.max(LEAST_SPACING, cells);
  },

  *pieces(counts) {
    for (const [traits, byLink] of counts) for (const cells of inPieces(byLink)) yield [traits, cells];
  },

  addPiece(counts, piece) {
    const [traits, cells] = piece as [string, [string, number][]];
    const byLink = countsOf(counts, traits);
    for (const [link, count] of cells) byLink.set(link, count);
  },

  difference: async (one, other) => (isDeepStrictEqual(one, other) ? null : "count of decisions or entries"),
};

/** It takes no account of the filter's flow and times. */
export function countMatching(counts: Counts, wanted: Counted, filter: EntryFilter): number {
  const fits = (reason: Reason): boolean =>
    (filter.reason ?? reason) === reason &&
    (filter.verdict == null || (filter.verdict === "ADMITTED") === (reason === "ALL_SLAS_MET"));
  let total = 0;
  for (const [traits, byLink] of counts) {
    const [counted, actor, kind, reasons] = JSON.parse(traits) as Traits;
    if (counted !== wanted || (filter.actor ?? actor) !== actor || (filter.kind ?? kind) !== kind) continue;
    if ((filter.verdict ?? filter.reason) == null || reasons.some(fits))
      total += byLink.get(filter.link ?? ANY_LINK) ?? 0;
  }
  return total;
}

function countOne(counts: Counts, traits: Traits, links: ReadonlySet<string>): void {
  const byLink = countsOf(counts, JSON.stringify(traits));
  for (const link of [ANY_LINK, ...links]) byLink.set(link, (byLink.get(link) ?? 0) + 1);
}

function countsOf(counts: Counts, traits: string): Map<string, number> {
  const byLink = counts.get(traits) ?? new Map<string, number>();
  counts.set(traits, byLink);
  return byLink;
}
