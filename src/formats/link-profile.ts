import { checkLink } from "../network/checks/check-link.js";
import { InputError, invalid, quote } from "../network/input-error.js";
import type { LinkInput } from "../network/inputs.js";
import { LINK_CLASS_INPUT, type LinkClassInput } from "../network/link-class.js";
import { LINK_INPUT, toLinkInput } from "../network/link.js";
import { shiftDecimal } from "../network/quantities/decimal.js";
import { exactRate } from "../network/quantities/format.js";
import { parseRate } from "../network/quantities/parse.js";
import { type ClassSetting, SCHEDULER_RULES } from "../network/schedulers.js";
import { warnOfPointsInText } from "./decimal-points.js";
import { decodeText } from "./decode-text.js";
import { warnOfEmptyValues } from "./empty-values.js";
import type { LinkProfile, Warn } from "./network-file.js";
import { Notes } from "./notes.js";
import { isRecord, parseData } from "./parse-data.js";
import { at } from "./refusals.js";
import { checkShape, fields, fieldShapesOf, readNumber, shapeOf } from "./shape.js";
import { warnOfTcUnits } from "./tc-units.js";
import { listed } from "./wording.js";

const { scheduler, weights, classes, overhead, regulator, buffer } = fieldShapesOf(LINK_INPUT);
const SHAPES = { scheduler, weights, classes, overhead, regulator, buffer };
const KEYS = Object.keys(SHAPES) as (keyof LinkProfile)[];

export function readProfileFile(bytes: Uint8Array): { profile: LinkProfile; warnings: string[] } {
  const warnings: string[] = [];
  const warn: Warn = (sentence) => warnings.push(sentence);
  const text = decodeText(bytes, {}, warn);
  const data = parseData(text);
  if (!isRecord(data)) throw new InputError(`A profile must be a mapping with some of: ${KEYS.join(", ")}.`);
  const profile = checkProfile(data);
  warnOfTcUnits(LINK_INPUT, [profile], warn);
  warnOfPointsInText(text, warn);
  warnOfEmptyValues([{ name: "the profile", classes: profile.classes }], warn);
  const empty = Object.keys(data).filter((key) => data[key] === null);
  if (empty.length > 0) warn(`Links keep their own setting where the profile's is empty: ${listed(empty)}.`);
  return { profile, warnings };
}

/** Only the fields that are given, so that one profile can be spread over another. */
export function checkProfile(data: Record<string, unknown>): LinkProfile {
  return Object.fromEntries(Object.entries(checkShape(fields(SHAPES), data)).filter(([, value]) => value != null));
}

/** A class on one line: `0,name=voice,priority`. A key without a value is true. */
export function readClassLine(line: string): LinkClassInput {
  const [first, ...settings] = line.split(",").map((part) => part.trim());
  const entries = [first.includes("=") ? first : `trafficClass=${first}`, ...settings].map((setting) => {
    const [key, ...value] = setting.split("=");
    return [key.trim(), value.length > 0 ? value.join("=").trim() : true] as const;
  });
  const data = Object.fromEntries(entries);
  if (Object.keys(data).length < entries.length) throw invalid(["--class"], `gives a field twice in ${quote(line)}`);
  return checkShape(shapeOf(LINK_CLASS_INPUT), data, ["--class"]);
}

/** What the profile gives replaces what each link has, with a warning where that changes a link's own setting. */
export function applyProfile(links: readonly LinkInput[], profile: LinkProfile, warn: Warn): LinkInput[] {
  const notes = new Notes();
  const changed = links.map((link) => {
    const next = { ...withScheduler(link, profile), ...profile };
    if (profile.classes) next.classes = profile.classes.map((one) => withSlopeOf(link, one));
    const before = toLinkInput(at(`The link ${quote(link.name)}`, () => checkLink(link, [])));
    const after = toLinkInput(at(`With the options given, the link ${quote(link.name)}`, () => checkLink(next, [])));
    for (const key of KEYS) {
      if (before[key] != null && JSON.stringify(before[key]) !== JSON.stringify(after[key])) {
        notes.add(`The options replaced the file's own \`${key}\` on`, link.name);
      }
    }
    return next;
  });
  notes.tell(warn);
  return changed;
}

/** The link less what the profile's scheduler or classes make meaningless. Its best effort is still there. */
function withScheduler(link: LinkInput, profile: LinkProfile): LinkInput {
  const { classSettings } = SCHEDULER_RULES[profile.scheduler ?? link.scheduler ?? "FIFO"];
  const { weights: ownWeights, classes: ownClasses, ...rest } = link;
  const isKept = (key: string): boolean =>
    ["trafficClass", "name", "bestEffort"].includes(key) || classSettings.includes(key as ClassSetting);
  if (profile.classes) return rest;
  return {
    ...rest,
    ...(ownWeights && isKept("weight") && { weights: ownWeights }),
    ...(ownClasses && {
      classes: ownClasses.map(
        (one) => Object.fromEntries(Object.entries(one).filter(([key]) => isKept(key))) as LinkClassInput,
      ),
    }),
  };
}

function withSlopeOf(link: LinkInput, linkClass: LinkClassInput): LinkClassInput {
  const share = linkClass.idleSlope?.trim().endsWith("%") ? readNumber(linkClass.idleSlope) : null;
  if (share === null) return linkClass;
  // In percent, so that slopes which add up to 100% do not pass the rate by a rounding error.
  return { ...linkClass, idleSlope: exactRate(shiftDecimal(parseRate(link.rate) * shiftDecimal(share, 2), -2)) };
}
