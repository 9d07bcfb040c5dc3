import { expect, onTestFinished, test, vi } from "vitest";
import { ChangeNotifier } from "../../../src/store/change-notifier.js";
import { Database } from "../../../src/store/database.js";
import { migrate } from "../../../src/store/migrations/migrate.js";
import { freePort } from "../../../src/store/postgres/free-port.js";
import {
  admit,
  ALL,
  burst,
  current,
  names,
  onTarget,
  open,
  PLACES,
  setUp,
  wire,
  WORST_CASE,
} from "../../control/support.js";
import { alterDatabase, freshDatabase, query } from "../../support/database.js";
import { testWith } from "../../support/installed.js";
import { startPooler } from "../../support/pooler.js";

/** Migrates, races two servers for a link, and checks events, times, floats and the ledger. */
async function expectAllToWork(through: (url: string) => string | Promise<string>) {
  const direct = await freshDatabase({ empty: true });
  for (const setting of ["timezone = 'Asia/Tokyo'", "datestyle = 'SQL, DMY'", "extra_float_digits = 0"])
    await alterDatabase(direct, `SET ${setting}`);
  const url = await through(direct);
  const start = Date.now() - 1;
  await migrate(url);
  const [one, other] = [open(url), open(url)];
  const net = await one.topologies.create("ada", { name: "net", links: [wire("wire", { latency: `${1 / 3}us` })] });
  await one.slaTargets.create("ada", { name: "gold", sla: WORST_CASE });
  const events = await other.events.decisions(net);
  const heard = events.next();
  const first = await admit(one, onTarget("first", "gold"));
  expect((await heard).value).toMatchObject({ id: first.id });

  const raced = await Promise.all(names(2 * PLACES).map((name, at) => admit(at % 2 ? one : other, burst(name))));
  expect(raced.filter(({ verdict }) => verdict === "ADMITTED")).toHaveLength(PLACES - 1);
  const head = await current(other);
  expect(await other.ledger.verify(head)).toMatchObject({ valid: true, entryCount: 2 * PLACES + 2 });
  expect(await other.obstacle()).toBeNull();

  const [stored] = await query(direct, "SELECT (extract(epoch FROM created_at) * 1000)::bigint AS ms FROM sla_targets");
  const [gold] = await other.slaTargets.byNames(["gold"]);
  expect(gold!.createdAt.getTime()).toBe(Number(stored.ms));
  for (const time of [head.createdAt, head.lastEntryAt])
    expect(time.getTime()).toSatisfy((ms: number) => ms >= start && ms <= Date.now());
  const expiresAt = new Date("2999-02-03T04:05:06Z");
  await one.tokens.create("ada", { name: "noc", role: "VIEWER", expiresAt });
  expect(await query(direct, "SELECT expires_at = '2999-02-03T04:05:06Z' AS same FROM tokens")).toEqual([
    { same: true },
  ]);
  expect((await other.tokens.page(ALL)).nodes).toMatchObject([{ expiresAt }]);
}

test.each(["options=-c%20TimeZone%3DAmerica/Lima", "schema=public&pgbouncer=true&connection_limit=1"])(
  "all works outside UTC with %s",
  (parameters) => expectAllToWork((url) => `${url}?${parameters}`),
);

testWith("pgbouncer").each<Record<string, string>>([
  {},
  { pool_mode: "transaction", default_pool_size: "3", server_round_robin: "1" },
  { pool_mode: "transaction", ignore_startup_parameters: "options,extra_float_digits,timezone" },
])("all works outside UTC behind PgBouncer with %j", (settings) =>
  expectAllToWork((url) => startPooler(url, settings)),
);

testWith("pgbouncer")("behind a pooler, news comes without LISTEN and without the slow clock", async () => {
  const { url, control, net } = await setUp();
  const database = new Database(await startPooler(url, { pool_mode: "transaction", default_pool_size: "1" }), 60_000);
  vi.spyOn(ChangeNotifier.prototype as any, "lookAnyway").mockImplementation(() => {});
  const notifier = new ChangeNotifier(database);
  onTestFinished(async () => {
    vi.restoreAllMocks();
    await notifier.close();
    await database.close();
  });
  const onNews = vi.fn();
  notifier.watch(net.id, onNews);
  await vi.waitFor(() => expect(onNews).toHaveBeenCalled(), 30_000);
  onNews.mockClear();
  await admit(control, burst("f"));
  await vi.waitFor(() => expect(onNews).toHaveBeenCalled(), 30_000);
  expect(await database.db.$queryRaw`SELECT pg_listening_channels()`).toEqual([]);
});

test("of several hosts it takes the first that answers, and that can write if it must", async () => {
  const url = new URL(await freshDatabase());
  const both = url.href.replace(url.host, `127.0.0.1:${await freePort()},${url.host}`);
  expect(await open(`${both}?target_session_attrs=read-write`).obstacle()).toBeNull();
  await alterDatabase(url.href, "SET default_transaction_read_only = on");
  expect(await migrate(both)).toEqual([]);
  await expect(migrate(`${url.href}?target_session_attrs=read-write`)).rejects.toThrow(/read-only/);
});
