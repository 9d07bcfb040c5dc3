import { isDeepStrictEqual } from "node:util";
import { invalid } from "../../network/input-error.js";
import type { LedgerEntry, Origin } from "../../store/ledger/entry.js";
import type { SlaTarget } from "../../store/records.js";
import type { Action } from "../worker/command.js";

/** A request on its way to a topology's writer. */
export interface WriteRequest {
  readonly origin: Origin;
  readonly dryRun: boolean;
  readonly expectedRevision: number | null;
  readonly slaTargetNames: readonly string[];
  /** Checks the input against the targets as they stand when its turn comes. */
  check(slaTargets: readonly SlaTarget[]): Action;
}

/** The entry that an earlier request with the same idempotency key made, if this is that request again. */
export function replayOf(first: LedgerEntry, { kind, request }: Origin): LedgerEntry {
  if (first.kind === kind && isDeepStrictEqual(withoutNulls(first.request), withoutNulls(request))) return first;
  throw invalid(
    ["idempotencyKey"],
    `was used for another request, in entry ${first.sequence} of the ledger`,
    "CONFLICT",
  );
}

function withoutNulls(request: unknown): unknown {
  return JSON.parse(JSON.stringify(request, (_, value: unknown) => value ?? undefined));
}
