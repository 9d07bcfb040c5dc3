import { randomUUID } from "node:crypto";
import type { FlowRequest } from "../../network/flow.js";
import type { Link } from "../../network/link.js";
import type { Head } from "../records.js";
import type { Effect, EntryContent, LedgerEntry, Origin, Outcome } from "./entry.js";
import { formatOf, LATEST_FORMAT } from "./format.js";
import { hashOf } from "./hash.js";
import { withBareBounds, withWholeBounds } from "./stored-bounds.js";
import { timeOfNextEntry } from "./time.js";
import type { ChainLink } from "./verify-chain.js";

/** Makes the entry that follows `head`. `now` is by the database's clock, and the same for all entries of a commit. */
export function sealEntry(
  topology: string,
  head: Head,
  origin: Origin,
  outcome: Outcome,
  now: Date = new Date(),
): LedgerEntry {
  const content: EntryContent = {
    topology,
    sequence: head.sequence + 1,
    revision: head.revision + (outcome.effect ? 1 : 0),
    previousHash: head.headHash,
    recordedAt: timeOfNextEntry(head.lastEntryAt, now),
    kind: origin.kind,
    actor: origin.actor,
    idempotencyKey: origin.idempotencyKey,
    request: origin.request,
    ...outcome,
    decisions: outcome.decisions.map((decision) => ({ ...decision, id: randomUUID() })),
  };
  const text = JSON.stringify({ format: formatOf(content), ...content, ...withBareBounds(content) });
  return { ...content, text, hash: hashOf(text) };
}

export function headAfter({ sequence, revision, hash, recordedAt }: LedgerEntry): Head {
  return { sequence, revision, headHash: hash, lastEntryAt: recordedAt };
}

export function parseEntry({ text, hash }: ChainLink): LedgerEntry {
  const { format, effect, ...content } = JSON.parse(text) as EntryContent & { format: number };
  if (!(format >= 1 && format <= LATEST_FORMAT))
    throw new Error(`A ledger entry has format ${format}, which needs a later version.`);
  const { decisions, consequences } = withWholeBounds(content);
  return {
    ...content,
    consequences,
    recordedAt: new Date(content.recordedAt),
    effect: effect && reviveEffect(effect),
    decisions: decisions.map((decision) => ({ ...decision, request: reviveFlow(decision.request) })),
    text,
    hash,
  };
}

// JSON writes null for Infinity.

export function reviveEffect(effect: Effect): Effect {
  return {
    ...effect,
    ...(effect.setLinks && { setLinks: effect.setLinks.map(reviveLink) }),
    ...(effect.setFlows && { setFlows: effect.setFlows.map(reviveFlow) }),
  };
}

function reviveLink(link: Link): Link {
  return { ...link, lineRateBps: link.lineRateBps ?? Infinity, bufferBits: link.bufferBits ?? Infinity };
}

function reviveFlow<Flow extends FlowRequest>(flow: Flow): Flow {
  const { traffic } = flow;
  return traffic.kind === "tokenBucket"
    ? { ...flow, traffic: { ...traffic, peakBps: traffic.peakBps ?? Infinity } }
    : flow;
}
