import type { Change } from "../../admission/change.js";
import type { Decision } from "../../admission/decision.js";
import type { BrokenFlow } from "../../admission/edits.js";
import type { Move } from "../../admission/placements.js";
import { type FlowRequest, linkNamesOf } from "../../network/flow.js";
import type { Node } from "../records.js";

export const ENTRY_KINDS = [
  "TOPOLOGY_CREATE",
  "TOPOLOGY_UPDATE",
  "TOPOLOGY_RETIRE",
  "LINK_REPORT",
  "SLA_TARGET_UPDATE",
  "SLA_TARGET_RETIRE",
  "FLOW_ADMIT",
  "FLOW_GROUP_ADMIT",
  "FLOW_UPDATE",
  "FLOW_RELEASE",
] as const;
export type EntryKind = (typeof ENTRY_KINDS)[number];

/** What an entry did to its topology. Replaying these needs no judgement, and so no particular engine. */
export interface Effect extends Change {
  readonly removeNodes?: readonly string[];
  readonly setNodes?: readonly Node[];
  readonly retire?: true;
}

/** What a change to the network did, or would do, to admitted flows. */
export interface Consequences {
  /** The flows for whose sake it was refused, the worst first. */
  readonly brokenFlows: readonly BrokenFlow[];
  readonly brokenFlowsTruncated: boolean;
  readonly moved: readonly Move[];
  /** The flows that lose their SLA, that are left on a link that is down, and that regain their SLA. */
  readonly violated: readonly string[];
  readonly stranded: readonly string[];
  readonly restored: readonly string[];
}

export const NO_CONSEQUENCES: Consequences = {
  brokenFlows: [],
  brokenFlowsTruncated: false,
  moved: [],
  violated: [],
  stranded: [],
  restored: [],
};

export interface JudgedFlow extends Decision {
  /** Null in a dry run. */
  readonly id: string | null;
  /** In bits and seconds, with the SLA as it then stood. */
  readonly request: FlowRequest;
}

/** What came of one request. */
export interface Outcome {
  readonly explanation: string;
  /** Null if it was rejected or refused. */
  readonly effect: Effect | null;
  readonly decisions: readonly JudgedFlow[];
  readonly consequences: Consequences | null;
  /** The names that a search finds it by. */
  readonly flowNames: readonly string[];
  readonly linkNames: readonly string[];
}

/** Who asked for what. */
export interface Origin {
  readonly kind: EntryKind;
  readonly actor: string;
  readonly idempotencyKey: string | null;
  /** The input as it was given. */
  readonly request: unknown;
}

/** A request and its outcome. */
export interface Receipt extends Origin, Outcome {
  readonly topology: string;
  readonly recordedAt: Date;
  /** Its ledger entry, and the topology's revision after it. Null in a dry run. */
  readonly sequence: number | null;
  readonly revision: number | null;
}

/** Everything that an entry's hash covers. */
export interface EntryContent extends Receipt {
  readonly sequence: number;
  readonly revision: number;
  readonly previousHash: string;
}

export interface LedgerEntry extends EntryContent {
  /** The content as JSON, exactly as it is stored and hashed. */
  readonly text: string;
  readonly hash: string;
}

export interface DecisionRecord
  extends JudgedFlow, Pick<Receipt, "topology" | "kind" | "actor" | "sequence" | "revision"> {
  readonly decidedAt: Date;
}

/** The links that a search finds a decision by. */
export function linksOfDecision({ request, path, bottleneck }: JudgedFlow): string[] {
  const links = request.otherPaths ? linkNamesOf(request) : path;
  return bottleneck && !links.includes(bottleneck.link) ? [...links, bottleneck.link] : [...links];
}

export function decisionsOf(receipt: Receipt): DecisionRecord[] {
  const { topology, kind, actor, recordedAt: decidedAt, sequence, revision } = receipt;
  return receipt.decisions.map((decision) => ({ ...decision, topology, kind, actor, decidedAt, sequence, revision }));
}
