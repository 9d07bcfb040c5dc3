import { InputError, quote } from "../../network/input-error.js";
import { splitNumber } from "../../network/quantities/decimal.js";
import { limitIn, namesSatellite, statesLimit } from "../link-limits.js";
import { hasWord, isAnyUnit, isDurationUnit, isRateUnit, isRemark, LOADS, unitIn, unitsInText } from "../names.js";
import type { ReadOptions, Warn } from "../network-file.js";
import { allOrEveryRefusal } from "../refusals.js";
import { listed } from "../wording.js";
import { kmPerUnit, quantityOf } from "./figures.js";
import { type Attribute, labelsOf, type Span } from "./graph.js";
import { speedOfLabel } from "./rates.js";
import { isStatus } from "./status.js";

// The attributes of links that nothing else reads.

/** Ids and addresses, drawing, and what the Topology Zoo, SNDlib, TopoHub and containerlab write of their own. */
const HARMLESS = [
  /^(?:(?:link|edge)?(?:id|name)|key|index|uuid|source|target|directed|(?:source|target)?port|interface|node|mac|ipv[46]|vlan|mtu)$/,
  /^(?:colou?r|fill|width|penwidth|style|stroke|opacity|arrows?|pos|points|[xyzrgb]|(?:edge)?graphics)$/,
  /^(?:linkspeedunits|(?:setup|routing)cost|preinstalledmodule|additionalmodules|ecmp(?:fwd|bwd).*|clab.*)$/,
];
const ROUTING_COST = /^(?:weight|cost|metric|value)$/;
/** Their quantities say nothing of how a packet is served. */
const OTHER_MATTERS = "hello dead hold keepalive bfd timer timeout mtbf mttr uptime age term mtu cost price".split(" ");

/** Refuses those that may make a link worse than it is read to be, and names the rest in one warning. */
export function checkUnknownAttributes(spans: readonly Span[], options: ReadOptions, warn: Warn): void {
  const refusals = new Map<string, string>();
  const ignored = new Set<string>();
  const remarks = new Set<string>();
  for (const span of spans) {
    for (const attribute of span.attributes) {
      const { name, key, value } = attribute;
      if (refusals.has(name) || HARMLESS.some((pattern) => pattern.test(key))) continue;
      const cause = objectionTo(attribute, span, options);
      if (cause) {
        const subject = `Link ${quote(span.name)}: The attribute ${quote(name)} (${quote(value)})`;
        refusals.set(name, `${subject} is not read, but ${cause} To pass over it, give --ignore ${quote(name)}.`);
      } else if (isRemark(name)) {
        if (key !== "linknote" && unitsInText(value).some(isTelling)) remarks.add(value);
      } else if (!isRead(attribute, span) && !isText(attribute) && !ROUTING_COST.test(key)) ignored.add(name);
    }
  }
  allOrEveryRefusal(
    [...refusals.values()].map((sentence) => () => {
      throw new InputError(sentence);
    }),
  );
  if (ignored.size > 0) warn(`Ignored attributes that are no field of a link: ${listed([...ignored], 30)}.`);
  if (remarks.size > 0) warn(`Remarks on links are not read, but these hold quantities: ${listed([...remarks])}.`);
}

function objectionTo(attribute: Attribute, span: Span, options: ReadOptions): string | null {
  const { name, value } = attribute;
  // With --rate, nothing that the file says of speeds counts.
  const readsSpeeds = options.rate === undefined;
  if (namesSatellite(name, value) && !span.figures.some(({ kind, isCertain }) => kind === "delay" && isCertain)) {
    return "names a satellite, whose delay no distance on the ground shows. Give the link's `delay`.";
  }
  const figure = span.figures.find((one) => one.name === name && one.value === value);
  if (figure) {
    const isPassedOver = figure.kind === "rate" && !figure.isCertain && quantityOf(figure, options.rateUnit) === null;
    return isPassedOver && readsSpeeds ? limitIn(name, value) : null;
  }
  if (isText(attribute)) return readsSpeeds && statesLimit(value) ? limitIn("", value) : null;
  const holdsRate = unitsInText(value).some(isRateUnit);
  if (isRead(attribute, span) && !holdsRate) return null;
  if (!hasWord(name, LOADS) && isNoSlower(value, span, options)) return null;
  const limit = readsSpeeds ? limitIn(name, value) : null;
  if (limit || hasWord(name, OTHER_MATTERS)) return limit;
  const amount = splitNumber(value);
  if (amount && !/[1-9]/.test(amount.digits)) return null;
  const unit = amount ? (unitsInText(value).at(0) ?? unitIn(name, isTelling)) : /units?$/i.test(name) ? value : "";
  return isTelling(unit) && (readsSpeeds || !isRateUnit(unit))
    ? "holds a quantity. Name it `rate`, `delay` or `length` if it is one of those."
    : null;
}

/** A limit at or above the link's own speed limits nothing. */
function isNoSlower(value: string, { figures }: Span, { rateUnit }: ReadOptions): boolean {
  const bps = speedOfLabel(value) ?? 0;
  const speeds = figures.filter(({ kind }) => kind === "rate");
  return speeds.some((figure) => (speedOfLabel(quantityOf(figure, rateUnit) ?? "") ?? Infinity) <= bps);
}

/** One letter is too often something else, as in "rack 12b". */
function isTelling(unit: string): boolean {
  return (
    unit.length > 1 && (isAnyUnit(unit) || kmPerUnit(unit) !== null) && !(isDurationUnit(unit) && /^[hd]/i.test(unit))
  );
}

function isText(attribute: Attribute): boolean {
  return isRemark(attribute.name) || attribute.key === "type" || labelsOf([attribute]).length > 0;
}

/** As a figure, a figure's unit or a status, or by `reportUnread`. */
function isRead(attribute: Attribute, { figures }: Span): boolean {
  const { name, key, value } = attribute;
  const isOfFigure = figures.some((figure) => figure.name === name || (/units?$/.test(key) && figure.unit === value));
  return isOfFigure || isStatus(attribute) || /duplex|loss|^(?:max)?queue(?:size|length|len|limit)$/.test(key);
}
