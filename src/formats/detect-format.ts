import { InputError } from "../network/input-error.js";
import { readTable, type Table } from "./csv/table.js";
import { isLinkHeader } from "./links/columns.js";
import { isRecord, parseData } from "./parse-data.js";
import { descendant, parseXml, type XmlElement } from "./parse-xml.js";

/** A file's format, with its content parsed as far as telling the format took. */
export type Detected =
  | { readonly format: "graphml" | "sndlib-xml" | "wopanet"; readonly root: XmlElement }
  | { readonly format: "gml" | "sndlib" | "repetita"; readonly text: string }
  | { readonly format: "link-table"; readonly table: Table }
  | { readonly format: "node-link" | "containerlab" | "saihu" | "tailbound"; readonly data: Record<string, unknown> };

const UNKNOWN_FORMAT =
  "The file is in no known format. These are read: GraphML, GML, SNDlib native and XML, node-link JSON, REPETITA, containerlab, " +
  "Saihu JSON, WOPANet XML, Tailbound's own YAML or JSON, NetBox's cables, and a table with a header such as: from,to,rate,delay";

/** How JSON starts, or a line of a network in YAML. A title such as "Links: March" above a table is neither. */
const NETWORK_DATA = /^[ \t]*(?:\{|["']?(?:links|edges|servers|topology)["']?[ \t]*:[ \t]*(?:$|[[{#&]))/im;

/** Goes by content, since names of files are often wrong or missing. */
export function detectFormat(text: string): Detected {
  if (/^\s*</.test(text)) return detectXml(parseXml(text));
  if (/^[ \t]*(?:\?SNDlib|NODES[ \t]*\()/im.test(text)) return { format: "sndlib", text };
  if (/^(?:\s*#.*$)*\s*NODES(?:[ \t]+\d+)?[ \t]*$/imy.test(text)) return { format: "repetita", text };
  if (/^[ \t]*graph\s{0,80}\[/im.test(text)) return { format: "gml", text };
  const table = NETWORK_DATA.test(text) ? null : readTable(text, isLinkHeader);
  if (table) return { format: "link-table", table };
  const data = parseData(text);
  if (!isRecord(data)) throw new InputError(UNKNOWN_FORMAT);
  if (isRecord(data.topology) && "nodes" in data.topology) return { format: "containerlab", data };
  if ("servers" in data) return { format: "saihu", data };
  const links = data.edges ?? data.links;
  if (Array.isArray(links) && isRecord(links[0]) && "source" in links[0]) return { format: "node-link", data };
  if (Object.keys(data).some((key) => /^(?:tailbound|links)$/i.test(key))) return { format: "tailbound", data };
  throw new InputError(UNKNOWN_FORMAT);
}

function detectXml(document: XmlElement): Detected {
  const graphml = descendant(document, "graphml");
  if (graphml) return { format: "graphml", root: graphml };
  const structure = descendant(document, "network", "networkStructure");
  if (structure) return { format: "sndlib-xml", root: descendant(document, "network") as XmlElement };
  const elements = descendant(document, "elements");
  if (elements) return { format: "wopanet", root: elements };
  throw new InputError(UNKNOWN_FORMAT);
}

/** Whether a file of flows is YAML or JSON rather than a table. A title such as "Flows: March" above a table is not. */
export function isStructuredData(text: string): boolean {
  return (
    /^\s*(?:\{|\[\s*[{\]])/.test(text) ||
    /^(?:[ \t]*-[ \t]+\{?[ \t]*["']?\w+["']?[ \t]*:|["']?flows["']?[ \t]*:[ \t]*(?:$|[[#&]))/im.test(text)
  );
}
