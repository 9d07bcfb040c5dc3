import { formatDuration } from "../../src/network/quantities/format.js";

export interface Row {
  readonly what: string;
  readonly figure: string;
  readonly inW?: string;
  readonly target?: string;
  readonly met?: boolean;
}

/** A time, held against `mostW` times the W that was measured along with it. */
export function timeRow(what: string, seconds: number, unitSeconds: number, mostW?: number): Row {
  const inW = seconds / unitSeconds;
  const row = { what, figure: formatDuration(seconds), inW: `${rounded(inW)} W` };
  return mostW === undefined ? row : { ...row, target: `${rounded(mostW)} W`, met: inW <= mostW };
}

export function memoryRow(what: string, bytes: number, limitBytes?: number): Row {
  const megabytes = (size: number) => `${rounded(size / 1e6)} MB`;
  const row = { what, figure: megabytes(bytes) };
  return limitBytes === undefined ? row : { ...row, target: megabytes(limitBytes), met: bytes < limitBytes };
}

export function rounded(value: number): string {
  return Number(value.toPrecision(3)).toLocaleString("en-US");
}

/** Markdown, aligned so that it also reads on a terminal. */
export function formatTable(rows: readonly Row[]): string {
  const verdictOf = (met?: boolean) => (met === undefined ? "" : met ? "met" : "missed");
  const heading = ["Measure", "Figure", "In W", "Target", "Result"];
  const body = rows.map(({ what, figure, inW = "", target = "", met }) => [what, figure, inW, target, verdictOf(met)]);
  const widths = heading.map((title, column) => Math.max(title.length, ...body.map((cells) => cells[column].length)));
  return [heading, widths.map((width) => "-".repeat(width)), ...body]
    .map((cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`)
    .join("\n");
}
