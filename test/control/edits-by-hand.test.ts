import { expect, it } from "vitest";
import { query } from "../support/database.js";
import { rewindPoint } from "../support/rewind.js";
import { admit, burst, onTarget, setUp, WORST_CASE } from "./support.js";

const entryAt = (sequence: number) => `INSERT INTO ledger_entries
  SELECT topology_id, ${sequence}, 1, changed, kind, actor, recorded_at, NULL, text, hash FROM ledger_entries WHERE sequence = 2`;
const decisionAt = (sequence: number) => `INSERT INTO decisions
  SELECT gen_random_uuid(), topology_id, ${sequence}, 1, flow_name, verdict, reason, links, delay_seconds, actor, decided_at
  FROM decisions WHERE sequence = 2`;
const mentionAt = (sequence: number) => `INSERT INTO ledger_mentions VALUES (1, 'FLOW', 'forged', ${sequence})`;

/** Each with what verification says once someone has switched the triggers off to make it. */
const REFUSED = [
  [entryAt(4), "`ledger_entries` has a row for entry 4, past the head at 3"],
  [decisionAt(4), "`decisions` has a row for entry 4"],
  [decisionAt(0), "entry 0, before the first"],
  [mentionAt(-1), "`ledger_mentions` has a row for entry -1"],
  ["UPDATE topologies SET revision = 2", "stored revision"],
  ["UPDATE topologies SET sequence = 2, revision = 2", "not the head"],
  ["UPDATE topologies SET name = 'other'", "another topology"],
  ["UPDATE topologies SET last_entry_at = '2099-01-01'", "time of its last entry"],
  ["UPDATE topologies SET opened_at = '2099-01-01'", "time of creation"],
  ["UPDATE topologies SET allow_estimates = true", "policy"],
  ["UPDATE topologies SET clock_steps = '{2}'", "clock steps"],
  ["UPDATE sla_targets SET max_delay_seconds = 9", 'target "gold" is not the SLA'],
  ["UPDATE sla_targets SET max_jitter_seconds = 9, revision = 2", 'target "gold" is not the SLA'],
  ["UPDATE sla_targets SET revision = 5", "past revisions"],
];

/** These look to the database like the server's own writes. */
const TAKEN = [
  [decisionAt(2), "Entry 2 has decision rows"],
  [mentionAt(2), "Entry 2 has columns"],
  ["UPDATE topologies SET sequence = 4", "stored head"],
  ["UPDATE flows SET sla_target_name = NULL", 'flow "f"'],
  ["UPDATE sla_targets SET retired_at = now(), revision = 2", "whether it is retired"],
  ["INSERT INTO past_sla_targets VALUES ('gold', 0, 1, 0, 'PER_PACKET', NULL, NULL, 'eve', now())", "past revisions"],
];

it("the database refuses an edit by hand, or verification names it", async () => {
  const { url, control, net } = await setUp();
  await control.slaTargets.create("ada", { name: "gold", sla: WORST_CASE });
  await admit(control, onTarget("f", "gold"));
  await admit(control, burst("g"));
  const rewind = await rewindPoint(url);
  async function expectFound(sql: string, problem: string) {
    await query(url, sql);
    expect(await control.ledger.verify(net), sql).toMatchObject({
      valid: false,
      problem: expect.stringContaining(problem),
    });
    await rewind();
  }

  for (const [sql, problem] of REFUSED) {
    await expect(query(url, sql), sql).rejects.toMatchObject({ code: expect.stringMatching(/^23/) });
    await expectFound(`SET session_replication_role = replica; ${sql}`, problem);
  }
  for (const [sql, problem] of TAKEN) await expectFound(sql, problem);
  await expect(query(url, entryAt(0))).rejects.toThrow(/revision_check/);

  await control.slaTargets.update("ada", { name: "gold", sla: { ...WORST_CASE, maxDelay: "0.1234567890123456789s" } });
  await control.slaTargets.retire("ada", { name: "gold" });
  expect(await control.ledger.verify(net)).toMatchObject({ valid: true, entryCount: 5 });
  await control.topologies.retire("ada", { topology: "net", releaseFlows: true });
  expect(await control.ledger.verify(net)).toMatchObject({ valid: true, entryCount: 6 });
  await expectFound(
    "SET session_replication_role = replica; UPDATE topologies SET retired_at = '2001-01-01'",
    "time of retirement",
  );
});
