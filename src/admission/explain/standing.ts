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
export function metClause(analysis: Analysis): string {
  const { delaySeconds, jitterSeconds, meanDelaySeconds, method, sla } = analysis;
  const delay = formatDuration(delaySeconds ?? sla.maxDelaySeconds);
  const further = (figure: string, seconds: number | null, most?: number | null): string =>
    seconds === null || !most
      ? ""
      : `, and its ${figure} is at most ${formatDuration(seconds)}, within its ${limit(most)}`;
  return (
    `its ${figureName(analysis)} is ${delay} by ${method}, within its ${promise(sla)}` +
    further("jitter", jitterSeconds, sla.maxJitterSeconds) +
    further("mean delay", meanDelaySeconds, sla.maxMeanDelaySeconds)
  );
}

/** Why a requested flow misses its own SLA. */
export function missedClause(analysis: Analysis): string {
  const { delaySeconds, method, sla } = analysis;
  const overflowing = overflowingLinkOf(analysis);
  if (overflowing !== null) return `the buffer of ${quote(overflowing)} may overflow too often for its ${promise(sla)}`;
  if (analysis.delayAtLeastSeconds !== undefined)
    return `its bound would be ${atLeast(analysis.delayAtLeastSeconds, sla)}`;
  if (delaySeconds === null) return `no method bounds its delay, so its ${promise(sla)} cannot be promised`;
  const jitter = jitterMissOf(analysis);
  if (jitter) return `its jitter would be up to ${jitter.figure} by ${method}, over its ${jitter.promise}`;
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
  const jitter = jitterMissOf(after);
  if (jitter) return `raise the jitter of ${name} to ${jitter.figure}, over its ${jitter.promise}`;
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
  const isMeanAtFault = delaySeconds !== null && delaySeconds <= sla.maxDelaySeconds && !jitterMissOf(analysis);
  if (isMeanAtFault) return analysis.meanDelaySeconds === null ? noteOf(analysis, ["JENSEN"]) : null;
  const leastSeconds = (delaySeconds ?? 0) - (analysis.jitterSeconds ?? 0);
  const allowedSeconds = Math.min(sla.maxDelaySeconds, leastSeconds + (sla.maxJitterSeconds ?? Infinity));
  const estimate = bounds.find((bound) => !bound.proven && (bound.delaySeconds ?? Infinity) <= allowedSeconds);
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

/** Null unless the delay is within its limit and the jitter is not. */
function jitterMissOf({ delaySeconds, jitterSeconds, sla }: Analysis): { figure: string; promise: string } | null {
  const most = sla.maxJitterSeconds ?? Infinity;
  if ((delaySeconds ?? Infinity) > sla.maxDelaySeconds || jitterSeconds === null || jitterSeconds <= most) return null;
  return { figure: durationApartFrom(jitterSeconds, most), promise: promise(sla, most) };
}

function atLeast(seconds: number, sla: Sla): string {
  if (sla.maxJitterSeconds && seconds <= sla.maxDelaySeconds) {
    return `at least ${formatDuration(seconds)}, which puts its jitter over its ${promise(sla, sla.maxJitterSeconds)}`;
  }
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
