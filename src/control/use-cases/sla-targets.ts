import { checkName } from "../../network/checks/check-name.js";
import { checkSla } from "../../network/checks/check-sla.js";
import { invalid, quote } from "../../network/input-error.js";
import type { SlaInput } from "../../network/inputs.js";
import type { Sla } from "../../network/sla.js";
import { unlessNameTaken } from "../../store/database-error.js";
import type { Db } from "../../store/database.js";
import { NO_CONSEQUENCES, type Origin, type Outcome, type Receipt } from "../../store/ledger/entry.js";
import { loadContents } from "../../store/load-contents.js";
import type { Page, PageRequest } from "../../store/page.js";
import type { SlaTarget, SlaTargetRevision, Topology } from "../../store/records.js";
import {
  insertSlaTarget,
  lockSlaTarget,
  retireSlaTarget,
  reviseSlaTarget,
  revisionPage,
  slaTargetPage,
  slaTargetsByName,
} from "../../store/sla-targets.js";
import { lockTopology, topologyIdsUsing } from "../../store/topologies.js";
import { checkRevision } from "../checks.js";
import type { Runtime } from "../runtime.js";
import { dryRunReceipt } from "../writer.js";
import { type ChangeResult, changeResultOf, recordLocked } from "./topologies.js";

const NO_FLOW_TOUCHED = { decisions: [], consequences: NO_CONSEQUENCES, flowNames: [], linkNames: [] };
const REFUSED_ELSEWHERE: Outcome = {
  ...NO_FLOW_TOUCHED,
  explanation: "Refused: it would break flows in another topology.",
  effect: null,
};

export interface SlaTargetRetireInput {
  name: string;
  dryRun?: boolean | null;
  /** The target's own revision. */
  expectedRevision?: number | null;
}

export interface SlaTargetUpdateInput extends SlaTargetRetireInput {
  sla: SlaInput;
}

export interface SlaTargetUpdateResult {
  readonly accepted: boolean;
  /** As it stands afterwards. */
  readonly slaTarget: SlaTarget;
  /** One for each topology that has flows with this target. */
  readonly changes: readonly ChangeResult[];
}

interface Recorded {
  readonly topology: Topology;
  readonly receipt: Receipt;
}

/** Targets belong to no topology, so an edit reaches into all of them. */
export class SlaTargets {
  constructor(private readonly runtime: Runtime) {}

  async create(actor: string, input: { name: string; sla: SlaInput }): Promise<SlaTarget> {
    const name = checkName(input.name, ["name"]);
    const sla = checkSla(input.sla, ["sla"]);
    return unlessNameTaken("an SLA target", name, insertSlaTarget(this.runtime.database.db, name, sla, actor));
  }

  /** Made in every topology or in none. */
  async update(actor: string, input: SlaTargetUpdateInput): Promise<SlaTargetUpdateResult> {
    const { runtime } = this;
    const sla = checkSla(input.sla, ["sla"]);
    const dryRun = input.dryRun ?? false;
    const { slaTarget, accepted, edits } = await runtime.database.transaction(async (db) => {
      const before = await lockCurrent(db, input);
      const origin = { kind: "SLA_TARGET_UPDATE", actor, idempotencyKey: null, request: input } as const;
      const { accepted, edits } = await editEverywhere(db, runtime, origin, { name: before.name, sla }, dryRun);
      const slaTarget = accepted && !dryRun ? await reviseSlaTarget(db, before.name, sla, actor) : before;
      return { slaTarget, accepted, edits };
    });
    for (const { topology, receipt } of edits) runtime.announce(topology, receipt);
    return { accepted, slaTarget, changes: edits.map(({ receipt }) => changeResultOf(receipt)) };
  }

  /** Admitted flows keep their SLA, and no request may name the target again. */
  async retire(actor: string, input: SlaTargetRetireInput): Promise<SlaTarget> {
    const { slaTarget, edits } = await this.runtime.database.transaction(async (db) => {
      const before = await lockCurrent(db, input);
      if (input.dryRun) return { slaTarget: before, edits: [] };
      const origin = { kind: "SLA_TARGET_RETIRE", actor, idempotencyKey: null, request: input } as const;
      const edits = await retireEverywhere(db, origin, before.name);
      return { slaTarget: await retireSlaTarget(db, before.name, actor), edits };
    });
    for (const { topology, receipt } of edits) this.runtime.announce(topology, receipt);
    return slaTarget;
  }

  byNames(names: readonly string[]): Promise<(SlaTarget | null)[]> {
    return slaTargetsByName(this.runtime.database.db, names);
  }

  page(filter: { includeRetired?: boolean | null }, request: PageRequest): Promise<Page<SlaTarget>> {
    return slaTargetPage(this.runtime.database.db, filter.includeRetired ?? false, request);
  }

  /** The newest first. */
  revisions(target: SlaTarget, request: PageRequest): Promise<Page<SlaTargetRevision>> {
    return revisionPage(this.runtime.database.db, target, request);
  }
}

async function lockCurrent(db: Db, { name, expectedRevision }: SlaTargetRetireInput): Promise<SlaTarget> {
  const target = await lockSlaTarget(db, checkName(name, ["name"]));
  if (!target) throw invalid(["name"], `is ${quote(name)}, but there is no such SLA target`, "NOT_FOUND");
  if (target.retiredAt) throw invalid(["name"], `is ${quote(name)}, which is retired`, "CONFLICT");
  checkRevision(expectedRevision, target.revision);
  return target;
}

/**
 * Judges and records a new SLA for a locked target in each topology that uses it, all in the caller's transaction.
 * It works on copies of its own, since a topology's writer may be waiting for the target. Writers follow from the ledger.
 * It holds their locks, so it must not queue behind long analyses.
 */
async function editEverywhere(
  db: Db,
  runtime: Runtime,
  origin: Origin,
  target: { name: string; sla: Sla },
  dryRun: boolean,
): Promise<{ accepted: boolean; edits: Recorded[] }> {
  const judged: { topology: Topology; outcome: Outcome }[] = [];
  for (const id of await topologyIdsUsing(db, target.name)) {
    const topology = await lockTopology(db, id);
    const contents = await loadContents(db, topology);
    if (contents.retired) continue;
    judged.push({
      topology,
      outcome: await runtime.writePool.runOnce(contents, "dryRun", { kind: "SLA_TARGET_UPDATE", ...target }),
    });
  }

  const accepted = judged.every(({ outcome }) => outcome.effect);
  const edits: Recorded[] = [];
  for (const { topology, outcome: own } of judged) {
    const outcome = accepted || !own.effect ? own : REFUSED_ELSEWHERE;
    const receipt = dryRun
      ? dryRunReceipt(topology.name, origin, outcome)
      : await recordLocked(db, topology, origin, outcome);
    edits.push({ topology, receipt });
  }
  return { accepted, edits };
}

/** Records that a locked target is retired, in each topology that uses it. No flow changes, so nothing is judged. */
async function retireEverywhere(db: Db, origin: Origin, targetName: string): Promise<Recorded[]> {
  const explanation = `Retired the SLA target \`${targetName}\`. The flows that have it keep their SLA.`;
  const edits: Recorded[] = [];
  for (const id of await topologyIdsUsing(db, targetName)) {
    const topology = await lockTopology(db, id);
    if (topology.retiredAt) continue;
    edits.push({
      topology,
      receipt: await recordLocked(db, topology, origin, { ...NO_FLOW_TOUCHED, explanation, effect: {} }),
    });
  }
  return edits;
}
