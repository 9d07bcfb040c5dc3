import { InputError, quote } from "../../network/input-error.js";
import { readNumber } from "../shape.js";
import { attributesOf, type Graph } from "./graph.js";

interface Row {
  readonly number: number;
  readonly cells: readonly string[];
}

type Entry = Readonly<Record<string, string>>;

const COLUMNS = { NODES: ["label", "x", "y"], EDGES: ["label", "src", "dest", "weight", "bw", "delay"] };

/** Edges are directed, name their nodes by place in the list, and are in kbit/s and microseconds. */
export function readRepetita(text: string): Graph {
  const rows = text
    .split(/\r\n?|\n/)
    .map((line, index) => ({ number: index + 1, cells: line.trim().split(/\s+/) }))
    .filter(({ cells }) => cells[0] !== "" && !cells[0].startsWith("#"));
  const edgesAt = rows.findIndex(({ cells }) => cells[0].toUpperCase() === "EDGES" && cells.length <= 2);
  if (edgesAt < 0) throw new InputError("The REPETITA file ends before its EDGES section.");
  return {
    name: undefined,
    nodes: readSection("NODES", rows.slice(0, edgesAt)).map(({ label, x, y }, index) => ({
      id: String(index),
      attributes: attributesOf([["label", label]]),
      position: [x, y],
    })),
    edges: readSection("EDGES", rows.slice(edgesAt)).map(({ src, dest, bw, delay }) => ({
      source: src,
      target: dest,
      directed: true,
      attributes: attributesOf(Object.entries({ bw: `${bw} kbit/s`, delay: `${delay} us` })),
    })),
    demandCount: 0,
  };
}

/** A title with the count of rows, which some writers omit, then the columns' names, then the rows. */
function readSection(title: keyof typeof COLUMNS, rows: readonly Row[]): Entry[] {
  const [start, header, ...body] = rows;
  if (rows.length < 2 || start.cells[0].toUpperCase() !== title) {
    throw new InputError(`The REPETITA file lacks the line ${title}, or the names of the columns below it.`);
  }
  const columns = header.cells.map((cell) => cell.toLowerCase());
  if ([...columns].sort().join() !== [...COLUMNS[title]].sort().join())
    throw unexpected(header, COLUMNS[title].join(" "));
  const entries = body.map((row) => {
    const isSound = row.cells.every((cell, index) => columns[index] === "label" || readNumber(cell) !== null);
    if (row.cells.length !== columns.length || !isSound) throw unexpected(row, `values for ${columns.join(" ")}`);
    return Object.fromEntries(columns.map((column, index) => [column, row.cells[index]]));
  });
  if (start.cells.length > 1 && Number(start.cells[1]) !== entries.length) {
    throw new InputError(`Line ${start.number} says ${quote(start.cells.join(" "))}, but ${entries.length} follow.`);
  }
  return entries;
}

function unexpected({ number, cells }: Row, expected: string): InputError {
  return new InputError(`Line ${number} should hold ${expected}, but is ${quote(cells.join(" "))}.`);
}
