import { InputError, quote } from "../network/input-error.js";
import { isRecord } from "./parse-data.js";
import { looseKey } from "./wording.js";

// Equipment that changes bounds, and that a file may name although no link can have it.

const FEATURES: readonly (readonly [name: string, words: RegExp])[] = [
  [
    "gate schedules (802.1Qbv)",
    /^gates?$|\b(?:tas|gcls?|qbv|taprio|time ?aware\w*|gate ?(?:control|sched|list|state|mask|entr|open|close)\w*)\b/,
  ],
  ["cyclic queueing (802.1Qch)", /\b(?:cqf|qch|cyclic ?queu\w*)\b/],
  ["frame preemption (802.1Qbu)", /pre ?empt|\b(?:qbu|fpe|802 3 br)\b/],
];

const SCHEDULER_KEY = /^(?:schedul(?:er|ing)|servicepolicy|qdisc|shaper|queue?ing|transmissionselection)$/;
const EQUIPMENT_KEY = /^(?:overhead|idleslopes?|quantum|regulator|buffer(?:size)?|besteffort|cbs|ats|drr|wfq)$/;
const OFF = /^(?:|0|false|no|off|none|null|disabled)$/i;

/** Such as "names gate schedules, which …". Null unless the key, heading or word names such a feature. */
export function unmodelledIn(text: string): string | null {
  const words = (text.slice(0, 200).match(/[A-Z]+s?(?![a-z])|[A-Z]?[a-z]+|\d+/g) ?? []).join(" ").toLowerCase();
  if (/\bnon ?pre ?empt/.test(words)) return null;
  const feature = FEATURES.find(([, pattern]) => pattern.test(words));
  return feature ? `names ${feature[0]}, which Tailbound does not model` : null;
}

/** `subject` starts the sentence: "The column". */
export function refuseUnmodelled(subject: string, text: string): void {
  const cause = unmodelledIn(text);
  if (cause) throw new InputError(`${subject} ${quote(text)} ${cause}.`);
}

/** For formats that allow any attribute: one that describes a port's equipment must not be passed over as the rest are. */
export function refuseEquipmentAttribute(name: string, value: unknown): void {
  if (isOff(value)) return;
  refuseUnmodelled("The attribute", name);
  const key = looseKey(name);
  const isScheduler = SCHEDULER_KEY.test(key);
  if (isScheduler || /^(?:technology|tsn|analysisoptions?)$/.test(key)) {
    for (const word of wordsOf(value)) refuseUnmodelled(`The attribute ${quote(name)} with`, word);
  }
  const isFifo = typeof value === "string" && /^(?:p?fifo|fcfs|firstinfirstout)$/.test(looseKey(value));
  if (EQUIPMENT_KEY.test(key) || (isScheduler && !isFifo)) {
    throw new InputError(
      `The attribute ${quote(name)} would change the bounds, and is not read from this format: ` +
        "remove it, and describe the ports with --profile.",
    );
  }
}

function isOff(value: unknown): boolean {
  if (value == null) return true;
  return typeof value === "object" ? Object.keys(value).length === 0 : OFF.test(String(value).trim());
}

function wordsOf(value: unknown): string[] {
  const items: unknown[] = isRecord(value) ? Object.entries(value) : [value];
  return items.flat(2).filter((item) => typeof item === "string");
}
