import { ENGINE_VERSION } from "../../calculus/engine-version.js";
import { counted } from "../../network/counted.js";
import type { Flow, FlowRequest } from "../../network/flow.js";
import type { Link } from "../../network/link.js";
import type { Judgement, LinkLoad } from "../change.js";
import type { Decision, Reason } from "../decision.js";
import { requestWarnings, slaWarnings } from "../warnings/request.js";
import {
  assumedSizeSentence,
  bottleneckSentence,
  excessSentence,
  obstacleSentences,
  overloadSentence,
  propagationSentence,
  queueingMatters,
  receiverSentence,
} from "./causes.js";
import { capitalize, listNames, quote, sentences } from "./phrases.js";
import { caveat, conflictClause, metClause, missedClause, overflowingLinkOf } from "./standing.js";

/** A request, judged on one path. */
export interface JudgedPath {
  readonly flow: Flow;
  readonly judgement: Judgement;
}

/** It speaks of the last path if that fits, else of the first, which is the shortest. */
export function decisionOf(tried: readonly JudgedPath[], links: ReadonlyMap<string, Link>): Decision {
  const accounts = tried.map(({ judgement }) => accountOf(judgement));
  const chosen = tried.at(-1)?.judgement.fits ? tried.length - 1 : 0;
  const { flow, judgement } = tried[chosen];
  const { reason, text } = accounts[chosen];
  const bottleneck = blamedLinkOf(judgement);
  const detour = `It takes ${flow.path.map(quote).join(", ")}, after ${counted(chosen, "path")} on which it does not fit.`;
  const everywhere = `it fits on none of the ${tried.length} paths tried. On the shortest,`;
  return {
    flowName: flow.name,
    verdict: judgement.fits ? "ADMITTED" : "REJECTED",
    reason,
    explanation: judgement.fits
      ? sentences("Admitted:", text, chosen > 0 && detour)
      : sentences("Rejected:", tried.length > 1 && everywhere, text),
    warnings: [...requestWarnings(flow, links), ...judgement.warnings],
    path: flow.path,
    analysis: judgement.requested.at(0) ?? null,
    conflicts: judgement.conflicts,
    conflictsTruncated: judgement.conflictsTruncated,
    bottleneck: bottleneck && { link: bottleneck.link, load: bottleneck.load },
    pathsTried: (flow.routing ? accounts : []).map((account, index) => ({
      path: tried[index].flow.path,
      reason: account.reason,
      explanation: capitalize(account.text),
    })),
    counterOffer: null,
    engineVersion: ENGINE_VERSION,
  };
}

/** None where a rejection is the fault of propagation. */
function blamedLinkOf(judgement: Judgement): LinkLoad | null {
  const { fits, overload, excess, obstacle, bottleneck } = judgement;
  return overload ?? excess ?? (fits || obstacle || queueingMatters(judgement) ? bottleneck : null);
}

/** A rejection that rests on no analysis of the flow itself. */
export function plainRejection(request: FlowRequest, reason: Reason, text: string): Decision {
  return {
    flowName: request.name,
    verdict: "REJECTED",
    reason,
    explanation: `Rejected: ${text}`,
    warnings: slaWarnings(request),
    path: request.path ?? [],
    analysis: null,
    conflicts: [],
    conflictsTruncated: false,
    bottleneck: null,
    pathsTried: [],
    counterOffer: null,
    engineVersion: ENGINE_VERSION,
  };
}

export interface Account {
  readonly reason: Reason;
  /** Whole sentences, of which the first begins in lower case so that it can follow "Rejected:". */
  readonly text: string;
}

/** Puts into words the judgement of one requested flow, or of a change that requests none. */
export function accountOf(judgement: Judgement): Account {
  const { reason, text } = mainAccountOf(judgement);
  return { reason, text: sentences(text, !judgement.obstacle && assumedSizeSentence(judgement.assumedSize)) };
}

function mainAccountOf(judgement: Judgement): Account {
  const { conflicts, conflictsTruncated, overload, excess, worstReceiver } = judgement;
  const own = judgement.requested.at(0);
  const obstacle = obstacleSentences(judgement);
  const bottleneck = !obstacle && queueingMatters(judgement) && bottleneckSentence(judgement.bottleneck);
  const receiver = receiverSentence(worstReceiver);
  if (judgement.fits) {
    const clause = own ? metClause(own) : "it is background traffic, with no SLA of its own";
    return {
      reason: "ALL_SLAS_MET",
      text: sentences(`${clause}.`, receiver, own && caveat(own), "It breaks no other flow's SLA.", bottleneck),
    };
  }

  const names = conflicts.map((conflict) => conflict.after.flowName);
  const breaks = (verb: string, broken: string[]): string | false =>
    broken.length > 0 && `It would ${verb} ${listNames(broken, conflictsTruncated)}.`;
  const propagation = propagationSentence(judgement);
  const tooMuch = overload ? overloadSentence(overload) : excess && excessSentence(excess);
  if (tooMuch) return { reason: "OVERLOAD", text: sentences(tooMuch, breaks("break", names), propagation) };
  if (own && !own.meetsSla) {
    return {
      reason: obstacle || overflowingLinkOf(own) === null ? "OWN_SLA_NOT_MET" : "BUFFER_TOO_SMALL",
      text: sentences(
        `${missedClause(own)}.`,
        receiver,
        propagation,
        obstacle ?? caveat(own),
        breaks("also break", names),
        bottleneck,
      ),
    };
  }
  const [worst] = conflicts;
  return {
    reason: "WOULD_BREAK_OTHERS",
    text: sentences(
      `it would ${conflictClause(worst)}.`,
      receiverSentence(worstReceiver, worst.after.flowName),
      obstacle ?? caveat(worst.after),
      breaks("also break", names.slice(1)),
      bottleneck,
    ),
  };
}
