import { checkName } from "../../network/checks/check-name.js";
import { type EntryKind, NO_CONSEQUENCES, type Receipt } from "../../store/ledger/entry.js";
import type { ChangeResult, WriteInput } from "../facade/topologies.js";
import type { Runtime } from "../runtime.js";
import type { WriteRequest } from "../writer/write-request.js";

interface Submission {
  readonly kind: EntryKind;
  readonly actor: string;
  readonly input: WriteInput;
  readonly slaTargetNames?: readonly string[];
  readonly check: WriteRequest["check"];
}

/** Hands a request to its topology's writer. A dry run neither uses nor takes an idempotency key. */
export async function submit(
  runtime: Runtime,
  { kind, actor, input, slaTargetNames = [], check }: Submission,
): Promise<Receipt> {
  const { topology, dryRun, idempotencyKey: key, ...request } = input;
  const idempotencyKey = key == null || dryRun ? null : checkName(key, ["idempotencyKey"]);
  return runtime.write(topology, {
    origin: { kind, actor, idempotencyKey, request },
    dryRun: dryRun ?? false,
    expectedRevision: input.expectedRevision ?? null,
    slaTargetNames,
    check,
  });
}

export function changeResultOf({
  topology,
  effect,
  explanation,
  sequence,
  revision,
  consequences,
}: Receipt): ChangeResult {
  return { topology, accepted: effect !== null, explanation, sequence, revision, ...(consequences ?? NO_CONSEQUENCES) };
}
