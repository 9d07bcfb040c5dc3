import { quote } from "../../network/input-error.js";
import { wordsOf } from "../names.js";
import type { Notes } from "../notes.js";
import type { Attribute, Attributes } from "./graph.js";

export type Status = "live" | "down" | "planned";

const PLANNED = /\b(?:plan|planned|planning|future|proposed|construction|projected|pending|ordered|tbd)\b/;
const DOWN =
  /\b(?:down|disabled|inactive|offline|failed|broken|shut ?down|disconnected|decommission\w*|retired|unlit|blocked|blocking|maintenance|out of service|not (?:connect\w*|present|in \w+|active|up))\b/;
const LIVE = /^(?:up|active|live|enabled|connected|current|existing|operational|online|ok|lit|in service|installed)$/;
const YES = /^(?:1|1\.0|true|yes|y|on)$/i;
const NO = /^(?:0|0\.0|false|no|n|off)$/i;

const STATUS_KEY = /(?:status|state)$|^(?:link)?(?:phase|lifecycle)$/;
const TEXT_KEY = /^(?:link|edge)?(?:label|notes?|type|description|comments?|remarks?)$/;
const LIVE_FLAG = /^(?:link|admin|oper)?(?:is)?(?:up|active|enabled?|operational|connected|live|inservice)$/;
const DOWN_FLAG = /^(?:link|admin|oper)?(?:is)?(?:down|disabled?|failed|inactive|shutdown)$/;
/** These may hold a date or a contact too, so only a yes counts. */
const OUTAGE_FLAG =
  /^(?:link)?(?:is|in|under)?(?:maint(?:enance)?(?:mode)?|drain(?:ed)?|outage|outofservice|offline|broken|blocked|decommissioned|retired)$/;
const PLANNED_FLAG = /^(?:link)?(?:is)?(?:planned|future|proposed|underconstruction)$/;

/** A link works only if it and both its ends do. */
export function statusOf(name: string, edge: Attributes, ends: readonly Attributes[], notes: Notes): Status {
  // A node's label is a place's name, and its state may be one too.
  const ofEnds = ends
    .flat()
    .filter(({ key }) => key === "type" || !(TEXT_KEY.test(key) || /(?<!oper|admin)state$/.test(key)));
  const statuses = [...edge, ...ofEnds].map((attribute) => {
    const status = statusIn(attribute);
    if (status === null)
      notes.add(`Took the ${quote(attribute.name)} of ${quote(attribute.value)} to mean in service, for`, name);
    return status;
  });
  return (["planned", "down"] as const).find((status) => statuses.includes(status)) ?? "live";
}

export function isStatus({ key, value }: Attribute): boolean {
  const isFlag = OUTAGE_FLAG.test(key) && (YES.test(value) || NO.test(value));
  return isFlag || [STATUS_KEY, LIVE_FLAG, DOWN_FLAG, PLANNED_FLAG].some((pattern) => pattern.test(key));
}

/** Null for a status that is none of the known words. */
function statusIn({ key, value }: Attribute): Status | null {
  const isStated = STATUS_KEY.test(key) || LIVE_FLAG.test(key);
  if (PLANNED_FLAG.test(key)) return NO.test(value) ? "live" : "planned";
  if (OUTAGE_FLAG.test(key) && YES.test(value)) return "down";
  if (DOWN_FLAG.test(key)) return NO.test(value) ? "live" : "down";
  if (!isStated && !TEXT_KEY.test(key)) return "live";
  const words = wordsOf(value).join(" ");
  // In a note, "plan" and "down" mean too many things, unless they are all that it says.
  if (PLANNED.test(isStated ? words : words.replace(/\bplan\b/g, ""))) return "planned";
  if (!isStated) return DOWN.exec(words)?.[0] === words ? "down" : "live";
  // SNMP's ifOperStatus is 2 for down.
  if (DOWN.test(words) || NO.test(value) || (value === "2" && /oper|admin/.test(key))) return "down";
  return LIVE.test(words) || YES.test(value) ? "live" : null;
}
