import type { Analysis } from "../../calculus/analysis.js";
import type { MethodName } from "../../calculus/bound.js";
import { formatDuration } from "../../network/quantities/format.js";
import type { Sla } from "../../network/sla.js";
import type { Conflict } from "../change.js";
import { durationApartFrom, limit, promise, quote } from "./phrases.js";

/** The link whose buffer is why there is no bound. */
export function overflowingLinkOf(analysis: Analysis): string | null {
  if (analysis.delaySeconds !== null) return null;
  return analysis.bounds.find((bound) => bound.overflowingLink !== null)?.overflowingLink ?? null;
}

/** "its bound is 18.2 ms by ENVELOPE, within its 20 ms at 1e-6". */
export function metClause({ delaySeconds, meanDelaySeconds, method, isEstimate, sla }: Analysis): string {
  const delay = formatDuration(delaySeconds ?? sla.maxDelaySeconds);
  const clause = `its ${isEstimate ? "estimated delay" : "bound"} is ${delay} by ${method}, within its ${promise(sla)}`;
  if (sla.maxMeanDelaySeconds === null || meanDelaySeconds === null) return clause;
  const mean = `${formatDuration(meanDelaySeconds)}, within its ${limit(sla.maxMeanDelaySeconds)}`;
  return `${clause}, and its mean delay is at most ${mean}`;
}

/** Why a requested flow misses its own SLA. */
export function missedClause(analysis: Analysis): string {
  const { delaySeconds, method, sla } = analysis;
  const overflowing = overflowingLinkOf(analysis);
  if (overflowing !== null) return `the buffer of ${quote(overflowing)} may overflow too often for its ${promise(sla)}`;
  if (analysis.delayAtLeastSeconds !== undefined)
    return `its bound would be ${atLeast(analysis.delayAtLeastSeconds, sla)}`;
  if (delaySeconds === null) return `no method bounds its delay, so its ${promise(sla)} cannot be promised`;
  if (delaySeconds <= sla.maxDelaySeconds) return `its mean delay would ${meanMiss(analysis)}`;
  const delay = durationApartFrom(delaySeconds, sla.maxDelaySeconds);
  return `its ${figureName(analysis)} would be ${delay} by ${method}, over its ${promise(sla)}`;
}

/** What a change would do to an admitted flow. It follows "it would". */
export function conflictClause({ delayBeforeSeconds, after }: Conflict): string {
  const { delaySeconds, sla } = after;
  const name = quote(after.flowName);
  const overflowing = overflowingLinkOf(after);
  if (overflowing !== null) {
    return `let the buffer of ${quote(overflowing)} overflow too often for ${name} to keep its ${promise(sla)}`;
  }
  if (after.delayAtLeastSeconds !== undefined) {
    const before = delayBeforeSeconds === null ? "" : `from ${formatDuration(delayBeforeSeconds)} `;
    return `raise the bound of ${name} ${before}to ${atLeast(after.delayAtLeastSeconds, sla)}`;
  }
  if (delaySeconds === null) return `leave ${name} with no bound for its ${promise(sla)}`;
  if (delaySeconds <= sla.maxDelaySeconds) return `make the mean delay of ${name} ${meanMiss(after)}`;
  const to = `${durationApartFrom(delaySeconds, sla.maxDelaySeconds)}, over its ${promise(sla)}`;
  const from = delayBeforeSeconds === null ? "" : `from ${durationApartFrom(delayBeforeSeconds, delaySeconds)} `;
  return `raise the ${figureName(after)} of ${name} ${from}to ${to}`;
}

/** What else a reader should know about the figure that decided, or about why there is none. */
export function caveat(analysis: Analysis): string | null {
  if (analysis.isEstimate) return "That is an estimate, which this topology's policy accepts, and not a proven bound.";
  if (analysis.meetsSla || overflowingLinkOf(analysis) !== null) return null;
  const { bounds, delaySeconds, sla } = analysis;
  const isMeanAtFault = delaySeconds !== null && delaySeconds <= sla.maxDelaySeconds;
  if (isMeanAtFault) return analysis.meanDelaySeconds === null ? noteOf(analysis, ["JENSEN"]) : null;
  const estimate = bounds.find((bound) => !bound.proven && (bound.delaySeconds ?? Infinity) <= sla.maxDelaySeconds);
  if (estimate?.delaySeconds != null) {
    return `${estimate.method} estimates ${formatDuration(estimate.delaySeconds)}, but only proven bounds count here.`;
  }
  if (delaySeconds !== null || analysis.delayAtLeastSeconds !== undefined) return null;
  return noteOf(analysis, sla.violationProbability === 0 ? ["TFA"] : ["ENVELOPE", "TFA"]);
}

/** The most general methods say best what stands in the way. */
function noteOf({ bounds }: Analysis, preferred: readonly MethodName[]): string | null {
  const noted = bounds.filter((bound) => bound.note !== null);
  const bound = preferred.flatMap((name) => noted.filter(({ method }) => method === name)).at(0) ?? noted.at(0);
  return bound ? `${bound.method}: ${bound.note}` : null;
}

function atLeast(seconds: number, sla: Sla): string {
  return `at least ${durationApartFrom(seconds, sla.maxDelaySeconds)}, over its ${promise(sla)}`;
}

function figureName({ isEstimate }: Analysis): string {
  return isEstimate ? "estimated delay" : "bound";
}

function meanMiss({ meanDelaySeconds, sla }: Analysis): string {
  const most = sla.maxMeanDelaySeconds ?? sla.maxDelaySeconds;
  return meanDelaySeconds === null
    ? `have no bound to hold against its limit of ${limit(most)}`
    : `reach up to ${durationApartFrom(meanDelaySeconds, most)}, over its limit of ${limit(most)}`;
}
