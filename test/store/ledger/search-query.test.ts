import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { Database } from "../../../src/store/database.js";
import type { Prisma } from "../../../src/store/generated/client.js";
import type { EntryFilter } from "../../../src/store/ledger/filter.js";
import { changesQuery } from "../../../src/store/ledger/read.js";
import { decisionQuery, entryQuery } from "../../../src/store/ledger/search-query.js";
import type { Topology } from "../../../src/store/records.js";
import { insertTopology } from "../../../src/store/topologies.js";
import { freshDatabase, query } from "../../support/database.js";

const ENTRIES = Number(process.env.LEDGER_ENTRIES ?? 30_000);
const PAGE = 20;
const secondOf = (sequence: number) => new Date(sequence * 1000);

let database: Database;
let topology: Topology;

beforeAll(async () => {
  const url = await freshDatabase();
  database = new Database(url, 60_000);
  topology = await insertTopology(database.db, "net");
  await query(
    url,
    `SET session_replication_role = replica;
     INSERT INTO ledger_entries SELECT 1, n, 1 + 10 * (n - 1) / ${ENTRIES}, true, CASE n % 100 WHEN 1 THEN 'FLOW_UPDATE' ELSE 'FLOW_ADMIT' END::entry_kind,
       'actor' || n % 200, to_timestamp(n), NULL, '', '' FROM generate_series(1, ${ENTRIES}) n;
     INSERT INTO decisions SELECT gen_random_uuid(), 1, sequence, 0, 'flow' || sequence % 5000,
       CASE sequence % 100 WHEN 0 THEN 'REJECTED' ELSE 'ADMITTED' END::verdict,
       CASE sequence % 100 WHEN 0 THEN 'OVERLOAD' ELSE 'ALL_SLAS_MET' END::reason,
       ARRAY['trunk', 'link' || sequence % 300], NULL, actor, recorded_at FROM ledger_entries;
     INSERT INTO ledger_mentions SELECT 1, 'FLOW', flow_name, sequence FROM decisions;
     INSERT INTO ledger_mentions SELECT 1, 'LINK', unnest(links), sequence FROM decisions;
     ANALYZE`,
  );
}, 1_800_000);
afterAll(() => database.close());

interface Plan {
  "Relation Name"?: string;
  "Actual Rows": number;
  "Actual Loops": number;
  "Rows Removed by Filter"?: number;
  Plans?: Plan[];
}

function rowsRead(plan: Plan): number {
  const own = plan["Relation Name"]
    ? (plan["Actual Rows"] + (plan["Rows Removed by Filter"] ?? 0)) * plan["Actual Loops"]
    : 0;
  return (plan.Plans ?? []).reduce((sum, child) => sum + rowsRead(child), own);
}

async function explain(page: Prisma.Sql): Promise<Plan> {
  const [row] = await database.db.$queryRaw<any[]>`EXPLAIN (ANALYZE, FORMAT JSON) ${page}`;
  return row["QUERY PLAN"][0].Plan;
}

describe("a page of a long ledger", () => {
  it.each<EntryFilter>([
    {},
    { flow: "flow7" },
    { actor: "actor7" },
    { verdict: "REJECTED" },
    { verdict: "ADMITTED" },
    { reason: "OVERLOAD" },
    { link: "link7" },
    { link: "trunk" },
    { kind: "FLOW_UPDATE", oldestFirst: true },
    { since: secondOf(1000), until: secondOf(2000) },
    { link: "link7", until: secondOf(ENTRIES / 4) },
  ])("reads little more than its own rows, for %j", async (filter) => {
    const middle = ENTRIES / 2;
    const queries = [
      entryQuery(topology, filter, PAGE),
      entryQuery(topology, filter, PAGE, middle),
      decisionQuery(topology, filter, PAGE),
      decisionQuery(topology, filter, PAGE, [middle, 0]),
    ];
    for (const { page } of queries) {
      const plan = await explain(page);
      expect(plan["Actual Rows"]).toBeGreaterThan(0);
      expect(rowsRead(plan), page.text).toBeLessThan(10 * PAGE);
    }
  });
});

it("finds the changes among rejections without reading those", async () => {
  for (const [first, last] of [
    [1, 10],
    [10, 10],
  ]) {
    const plan = await explain(changesQuery(topology.id, first, last));
    expect([plan["Actual Rows"], rowsRead(plan)]).toEqual([last - first + 1, last - first + 1]);
  }
});
