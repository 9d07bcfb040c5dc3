import { positiveQuantity } from "../network/checks/check-value.js";
import { invalid, quote } from "../network/input-error.js";
import type { LinkInput } from "../network/inputs.js";
import { exactRate } from "../network/quantities/format.js";
import { parseDuration, parseRate } from "../network/quantities/parse.js";
import { dataSizeUnit, durationUnit, rateUnit } from "../network/quantities/units.js";
import { checkNetworkDocument } from "./check-network-document.js";
import { warnOfPointsInText } from "./decimal-points.js";
import { decodeText } from "./decode-text.js";
import { type Detected, detectFormat } from "./detect-format.js";
import { readContainerlab } from "./graph/containerlab.js";
import { kmPerUnit } from "./graph/figures.js";
import { readGml } from "./graph/gml.js";
import { readGraphml } from "./graph/graphml.js";
import { readNodeLink } from "./graph/node-link.js";
import { readRepetita } from "./graph/repetita.js";
import { readSndlib, readSndlibXml } from "./graph/sndlib.js";
import { graphToDocument } from "./graph/to-document.js";
import { applyProfile } from "./link-profile.js";
import { readLinkTable } from "./links/link-table.js";
import type { NetworkDocument, NetworkFile, ReadOptions, Warn } from "./network-file.js";
import { readSaihu } from "./saihu/read-saihu.js";
import { readDocument, warnOfDoubts } from "./tailbound/document.js";
import { warnOfTcRates } from "./tc-units.js";
import { warnOfUnlistedClasses } from "./unlisted-classes.js";
import { readWopanet } from "./wopanet/read-wopanet.js";

/** Reads a network in any known format. What it returns has passed the network's checks. */
export function readNetworkFile(bytes: Uint8Array, options: ReadOptions = {}): NetworkFile {
  checkOptions(options);
  const warnings: string[] = [];
  const warn: Warn = (sentence) => warnings.push(sentence);
  const text = decodeText(bytes, options, warn);
  const detected = detectFormat(text);
  const document = readDetected(detected, options, warn);
  const asWritten = { ...document };
  const { rate, profile = {} } = options;
  if (rate !== undefined) document.links = document.links.map((link) => withRate(link, rate));
  if (Object.keys(profile).length > 0) document.links = applyProfile(document.links, profile, warn);
  warnOfUnlistedClasses(checkNetworkDocument(document), document.flows, warn);
  const isExport = detected.format === "tailbound" && "tailbound" in detected.data;
  if (detected.format !== "link-table") warnOfPointsInText(text, warn, isExport);
  if (detected.format === "tailbound") warnOfDoubts(asWritten, isExport, warn);
  else warnOfTcRates(text, warn, ["saihu", "wopanet"].includes(detected.format));
  return { ...document, format: detected.format, warnings };
}

function readDetected(detected: Detected, options: ReadOptions, warn: Warn): NetworkDocument {
  switch (detected.format) {
    case "graphml":
      return graphToDocument(readGraphml(detected.root), options, warn);
    case "gml":
      return graphToDocument(readGml(detected.text), options, warn);
    case "sndlib":
      return graphToDocument(readSndlib(detected.text), options, warn);
    case "sndlib-xml":
      return graphToDocument(readSndlibXml(detected.root), options, warn);
    case "node-link":
      return graphToDocument(readNodeLink(detected.data), options, warn);
    case "repetita":
      return graphToDocument(readRepetita(detected.text), options, warn);
    case "containerlab":
      return graphToDocument(readContainerlab(detected.data, warn), options, warn);
    case "link-table":
      return graphToDocument(readLinkTable(detected.table, options, warn), options, warn);
    case "saihu":
      return readSaihu(detected.data, options, warn);
    case "wopanet":
      return readWopanet(detected.root, options, warn);
    case "tailbound":
      return readDocument(detected.data);
  }
}

function checkOptions(options: ReadOptions): void {
  if (options.rate !== undefined) positiveQuantity(parseRate, options.rate, ["--rate"]);
  if (options.defaultRate !== undefined) positiveQuantity(parseRate, options.defaultRate, ["--default-rate"]);
  if (options.defaultPropagation !== undefined) parseDuration(options.defaultPropagation, ["--default-propagation"]);
  if (options.maxDelay !== undefined) positiveQuantity(parseDuration, options.maxDelay, ["--max-delay"]);
  const units = [
    ["--rate-unit", options.rateUnit, rateUnit, 'a rate, such as "Mbps"'],
    ["--delay-unit", options.delayUnit, durationUnit, 'a duration, such as "ms"'],
    ["--length-unit", options.lengthUnit, kmPerUnit, 'a length, such as "km"'],
    ["--time-unit", options.timeUnit, durationUnit, 'a duration, such as "ms"'],
    ["--size-unit", options.sizeUnit, dataSizeUnit, 'a size, such as "B"'],
  ] as const;
  for (const [option, unit, read, kind] of units) {
    if (unit !== undefined && [null, "ambiguous"].includes(read(unit) as string | null)) {
      throw invalid([option], `must be the unit of ${kind}, not ${quote(unit)}`);
    }
  }
}

function withRate(link: LinkInput, rate: string): LinkInput {
  return { ...link, rate: exactRate(parseRate(rate)) };
}
