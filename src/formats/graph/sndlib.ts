import { InputError, quote } from "../../network/input-error.js";
import { attribute, children, descendant, textOf, type XmlElement } from "../parse-xml.js";
import { attributesOf, type Graph, type GraphEdge } from "./graph.js";

interface Line {
  readonly number: number;
  /** With single spaces between words, and around each bracket. */
  readonly text: string;
}

const NODE = /^(\S+)(?: \( ([^\s,]+),? (\S+) \))?$/;
const LINK = /^\S+ \( (\S+) (\S+) \)(?: ([^\s(]+))?/;

export function readSndlib(text: string): Graph {
  const sections = readSections(text);
  const lines = (section: string): Line[] => sections.get(section) ?? [];
  const unit = lines("META")
    .map((line) => /^unit ?= ?(\S+)/i.exec(line.text)?.[1])
    .find(Boolean);
  return {
    name: /^# network (\S+)/m.exec(text)?.[1],
    nodes: lines("NODES").map((line) => {
      const [, id, longitude, latitude] = match(line, NODE, "a node such as `Aachen ( 6.04 50.76 )`");
      return { id, attributes: attributesOf(Object.entries({ longitude, latitude })) };
    }),
    edges: lines("LINKS").map((line) => {
      const [, source, target, capacity] = match(line, LINK, "a link such as `L1 ( Aachen Koeln ) 0 0 0 0 ( )`");
      return edge(source, target, capacity, unit);
    }),
    mayBeDrawn: true,
    demandCount: lines("DEMANDS").length,
  };
}

export function readSndlibXml(root: XmlElement): Graph {
  const nodes = descendant(root, "networkStructure", "nodes");
  const onEarth = attribute(nodes, "coordinatesType")?.toLowerCase() !== "pixel";
  const unit = textOf(root, "meta", "unit");
  return {
    name: undefined,
    nodes: children(nodes, "node").map((node) => {
      const place = { longitude: textOf(node, "coordinates", "x"), latitude: textOf(node, "coordinates", "y") };
      return { id: attribute(node, "id"), attributes: attributesOf(onEarth ? Object.entries(place) : []) };
    }),
    edges: children(descendant(root, "networkStructure", "links"), "link").map((link) => {
      const capacity = textOf(link, "preInstalledModule", "capacity");
      const bare = edge(textOf(link, "source"), textOf(link, "target"), capacity, unit);
      const added = attributesOf(Object.keys(link).map((tag) => [tag, textOf(link, tag)]));
      return { ...bare, attributes: [...bare.attributes, ...added] };
    }),
    mayBeDrawn: attribute(nodes, "coordinatesType") === undefined,
    demandCount: children(descendant(root, "demands"), "demand").length,
  };
}

/** Only installed capacity counts: a link's modules are what could be bought. */
function edge(source?: string, target?: string, installed?: string, unit?: string): GraphEdge {
  const prefix = /^([KMGT]?)BITPERSEC$/i.exec(unit ?? "")?.[1];
  const capacity = installed === undefined || prefix === undefined ? installed : `${installed} ${prefix}bit/s`;
  return { source, target, directed: false, attributes: attributesOf([["capacity", capacity]]) };
}

function readSections(text: string): Map<string, Line[]> {
  const sections = new Map<string, Line[]>();
  let lines: Line[] = [];
  let depth = 0;
  for (const [index, raw] of text.split("\n").entries()) {
    const words: string[] = raw.replace(/[#?].*/, "").match(/[()]|[^\s()]+/g) ?? [];
    if (words.length === 0) continue;
    const line = { number: index + 1, text: words.join(" ") };
    const isHeading = depth === 0;
    depth += words.filter((word) => word === "(").length - words.filter((word) => word === ")").length;
    if (isHeading) {
      const [, name] = match(line, /^(\w+) \((?: \))?$/, "a section such as `NODES (`");
      lines = sections.get(name.toUpperCase()) ?? [];
      sections.set(name.toUpperCase(), lines);
    } else if (line.text !== ")") lines.push(line);
  }
  if (depth !== 0) throw new InputError("The SNDlib file ends before its last section closes.");
  return sections;
}

function match(line: Line, pattern: RegExp, expected: string): RegExpExecArray {
  const found = pattern.exec(line.text);
  if (!found) throw new InputError(`Line ${line.number} should be ${expected}, but is ${quote(line.text)}.`);
  return found;
}
