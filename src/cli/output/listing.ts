import { collect } from "../../client/pages.js";
import { EXIT_CODES } from "../exit.js";
import { printJson, remark } from "./print.js";
import { type Column, printTable } from "./table.js";

export interface ListingOptions {
  readonly limit?: number;
  readonly json?: boolean;
}

/** Prints the first rows as a table or as JSON, and says if there are more. */
export async function printListing<Row>(
  rowsUpTo: (limit: number) => AsyncIterable<Row>,
  columns: readonly Column<Row>[] | ((rows: readonly Row[]) => readonly Column<Row>[]),
  { limit = Infinity, json }: ListingOptions,
  ifEmpty: string,
): Promise<number> {
  const found = await collect(rowsUpTo(limit + 1));
  const rows = found.slice(0, limit);
  if (json) printJson(rows);
  else if (rows.length > 0) printTable(rows, typeof columns === "function" ? columns(rows) : columns);
  else remark(ifEmpty);
  if (found.length > limit) remark(`These are the first ${limit}. Give a higher --limit, or --limit all, for more.`);
  return EXIT_CODES.ok;
}

/** "2031-04-05 06:07:08Z", from the API's ISO 8601. */
export function timeText(iso: string): string {
  return `${iso.slice(0, 10)} ${iso.slice(11, 19)}Z`;
}
