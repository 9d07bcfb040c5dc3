import type { NetworkEdit } from "../../admission/edits.js";
import type { LinkReport } from "../../admission/link-failures.js";
import type { FlowRequest } from "../../network/flow.js";
import { InputError } from "../../network/input-error.js";
import type { Sla } from "../../network/sla.js";
import type { Contents } from "../../store/contents.js";
import type { Effect } from "../../store/ledger/entry.js";
import type { Node } from "../../store/records.js";

export interface TopologyEdit extends NetworkEdit {
  readonly addNodes: readonly Node[];
  readonly changeNodes: readonly Node[];
  readonly removeNodes: readonly string[];
}

/** What a request asks for. Its kind is that of the ledger entry that it leads to. */
export type Action<Requested = FlowRequest> =
  | { readonly kind: "FLOW_ADMIT" | "FLOW_UPDATE"; readonly flow: Requested; readonly counterOffer: boolean }
  | { readonly kind: "FLOW_GROUP_ADMIT"; readonly flows: readonly Requested[] }
  | { readonly kind: "FLOW_RELEASE"; readonly flowName: string }
  | { readonly kind: "TOPOLOGY_UPDATE"; readonly edit: TopologyEdit }
  | { readonly kind: "TOPOLOGY_RETIRE"; readonly releaseFlows: boolean }
  | { readonly kind: "LINK_REPORT"; readonly reports: readonly LinkReport[]; readonly outOfTime?: true }
  | { readonly kind: "SLA_TARGET_UPDATE"; readonly name: string; readonly sla: Sla };

export interface Command<Requested = FlowRequest> {
  readonly action: Action<Requested>;
  readonly dryRun: boolean;
  readonly expectedRevision: number | null;
}

/** How a thread brings its copy of a topology up to date before a task. */
export interface Sync {
  /** Where the thread keeps the copy. Null for one that serves a single task. */
  readonly slot: string | null;
  /** A copy with another id in that slot is of no use. */
  readonly copyId: string;
  /** Given to make the copy anew. */
  readonly contents?: Contents;
  /** Whether what the last task staged has been committed. If not, it is undone. */
  readonly keepStaged?: boolean;
  /** What others have committed since. */
  readonly effects?: readonly Effect[];
}

export interface Job {
  readonly task: string;
  readonly input: unknown;
  readonly sync?: Sync;
}

/** An `InputError`'s fields, which cloning the error itself would lose. */
export type Refusal = Pick<InputError, "message" | "field" | "code">;

export type Reply =
  | { readonly kind: "ready" }
  | { readonly kind: "done"; readonly value: unknown; readonly flowCount?: number }
  | { readonly kind: "refused"; readonly refusal: Refusal }
  | { readonly kind: "copyLost" }
  | { readonly kind: "failed"; readonly error: unknown };

export function refusalOf({ message, field, code }: InputError): Refusal {
  return { message, field, code };
}

export function errorOf({ message, field, code }: Refusal): InputError {
  return new InputError(message, field, code);
}
