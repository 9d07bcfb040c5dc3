import { InputError, quote } from "../../network/input-error.js";
import { unescapeCharacters } from "../parse-xml.js";
import { attributesOf, firstOf, flattened, type Graph, isTrue } from "./graph.js";

/** Pairs of a key and a value. Keys repeat. */
type GmlList = [key: string, value: string | GmlList][];

const DEEPEST_LIST = 100;
const TOKEN = /#.*|"[^"]*"?|[[\]]|[^\s[\]"]+/g;

export function readGml(text: string): Graph {
  const graphs = listsNamed(parseGml(text), "graph");
  if (graphs.length !== 1) throw new InputError(`The GML file must hold one graph, not ${graphs.length}.`);
  const [graph] = graphs;
  const ofGraph = attributesOf(graph);
  return {
    name: firstOf(ofGraph, ["label", "network", "name"]),
    nodes: listsNamed(graph, "node")
      .map((node) => attributesOf(node))
      .map((attributes) => ({ id: firstOf(attributes, ["id"]), attributes })),
    edges: listsNamed(graph, "edge")
      .map((edge) => attributesOf(flattened(edge.map(([key, value]) => [key, toData(value)]))))
      .map((attributes) => ({
        source: firstOf(attributes, ["source"]),
        target: firstOf(attributes, ["target"]),
        directed: isTrue(firstOf(ofGraph, ["directed"])) || isTrue(firstOf(attributes, ["directed"])),
        attributes,
      })),
    attributes: ofGraph,
    demandCount: 0,
  };
}

/** A list becomes mappings of one key each, since its keys may repeat. */
function toData(value: string | GmlList): unknown {
  return typeof value === "string" ? value : value.map(([key, item]) => ({ [key]: toData(item) }));
}

function listsNamed(list: GmlList, name: string): GmlList[] {
  return list.flatMap(([key, value]) => (key.toLowerCase() === name && typeof value !== "string" ? [value] : []));
}

function parseGml(text: string): GmlList {
  const open: GmlList[] = [[]];
  let key: string | null = null;
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (token.startsWith("#")) continue;
    const list = open[open.length - 1];
    if (key === null) {
      if (token === "]" && open.length > 1) open.pop();
      else if (/^[\p{L}_]/u.test(token)) key = token;
      else throw syntaxError(text, index, `expected a key, but found ${quote(token)}`);
      continue;
    }
    if (token === "]") throw syntaxError(text, index, `${quote(key)} has no value`);
    const value = token === "[" ? [] : unescapeCharacters(token.replaceAll('"', ""));
    list.push([key, value]);
    if (typeof value !== "string") open.push(value);
    if (open.length > DEEPEST_LIST) throw syntaxError(text, index, `lists are nested more than ${DEEPEST_LIST} deep`);
    key = null;
  }
  if (key !== null || open.length > 1) throw syntaxError(text, text.length, "it ends before its last bracket closes");
  return open[0];
}

function syntaxError(text: string, index: number, cause: string): InputError {
  return new InputError(`The file is not valid GML at line ${text.slice(0, index).split("\n").length}: ${cause}.`);
}
