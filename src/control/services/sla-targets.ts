import { checkName } from "../../network/checks/check-name.js";
import { checkSla } from "../../network/checks/check-sla.js";
import { invalid, quote } from "../../network/input-error.js";
import type { Db } from "../../store/database.js";
import type { SlaTarget } from "../../store/records.js";
import {
  insertSlaTarget,
  lockSlaTarget,
  retireSlaTarget,
  reviseSlaTarget,
  revisionPage,
  slaTargetPage,
  slaTargetsByName,
} from "../../store/sla-targets.js";
import type { SlaTargetRetireInput, SlaTargets } from "../facade/sla-targets.js";
import type { Runtime } from "../runtime.js";
import { checkRevision } from "../worker/command.js";
import { editEverywhere, retireEverywhere } from "./edit-everywhere.js";
import { unlessNameTaken } from "./name-taken.js";
import { changeResultOf } from "./submit.js";

export function createSlaTargets(runtime: Runtime): SlaTargets {
  const { database } = runtime;
  return {
    async create(actor, input) {
      const name = checkName(input.name, ["name"]);
      const sla = checkSla(input.sla, ["sla"]);
      return unlessNameTaken("an SLA target", name, insertSlaTarget(database.db, name, sla, actor));
    },

    async update(actor, input) {
      const sla = checkSla(input.sla, ["sla"]);
      const dryRun = input.dryRun ?? false;
      const { slaTarget, accepted, edits } = await database.transaction(async (db) => {
        const before = await lockCurrent(db, input);
        const origin = { kind: "SLA_TARGET_UPDATE", actor, idempotencyKey: null, request: input } as const;
        const { accepted, edits } = await editEverywhere(db, runtime, origin, { name: before.name, sla }, dryRun);
        return {
          slaTarget: accepted && !dryRun ? await reviseSlaTarget(db, before.name, sla, actor) : before,
          accepted,
          edits,
        };
      });
      for (const { topology, receipt } of edits) runtime.announce(topology, receipt);
      return { accepted, slaTarget, changes: edits.map(({ receipt }) => changeResultOf(receipt)) };
    },

    async retire(actor, input) {
      const { slaTarget, edits } = await database.transaction(async (db) => {
        const before = await lockCurrent(db, input);
        if (input.dryRun) return { slaTarget: before, edits: [] };
        const origin = { kind: "SLA_TARGET_RETIRE", actor, idempotencyKey: null, request: input } as const;
        const edits = await retireEverywhere(db, origin, before.name);
        return { slaTarget: await retireSlaTarget(db, before.name, actor), edits };
      });
      for (const { topology, receipt } of edits) runtime.announce(topology, receipt);
      return slaTarget;
    },

    byNames: (names) => slaTargetsByName(database.db, names),
    page: (filter, request) => slaTargetPage(database.db, filter.includeRetired ?? false, request),
    revisions: (target, request) => revisionPage(database.db, target, request),
  };
}

async function lockCurrent(db: Db, { name, expectedRevision }: SlaTargetRetireInput): Promise<SlaTarget> {
  const target = await lockSlaTarget(db, checkName(name, ["name"]));
  if (!target) throw invalid(["name"], `is ${quote(name)}, but there is no such SLA target`, "NOT_FOUND");
  if (target.retiredAt) throw invalid(["name"], `is ${quote(name)}, which is retired`, "CONFLICT");
  checkRevision(expectedRevision, target.revision);
  return target;
}
