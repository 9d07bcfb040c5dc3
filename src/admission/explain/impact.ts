import type { Link } from "../../network/link.js";
import { formatRate } from "../../network/quantities/format.js";
import type { LinkImpact } from "../link-failures.js";
import { listNames, quote, sentences } from "./phrases.js";

const MOST_LINKS = 5;

export function explainImpact(
  { moved, violated, stranded, restored }: Omit<LinkImpact, "explanation">,
  links: readonly Link[],
  before: readonly Link[],
): string {
  const losers = violated.map((margin) => margin.flowName);
  const losing = new Set(losers);
  const movers = moved.map((move) => move.flowName);
  const cutOff = stranded.filter((name) => !losing.has(name));
  const effects = sentences(
    say(movers, "moves to another path", "move to other paths"),
    say(losers, "loses its SLA", "lose their SLA"),
    say(cutOff, "is cut off", "are cut off"),
    say(restored, "meets its SLA again", "meet their SLA again"),
  );
  const conditions =
    links.length > MOST_LINKS
      ? [`${links.length} links change.`]
      : links.map((link, index) => `${quote(link.name)} ${condition(link, before[index])}.`);
  return sentences(...conditions, effects || "No flow moves or loses its SLA.");
}

function say(names: readonly string[], singular: string, plural: string): string | null {
  return names.length === 0 ? null : `${listNames(names)} ${names.length === 1 ? singular : plural}.`;
}

function condition(link: Link, before: Link): string {
  if (link.down) return "is down";
  return link.rateBps === before.rateBps ? "is up" : `runs at ${formatRate(link.rateBps)}`;
}
