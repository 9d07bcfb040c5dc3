import { expect, onTestFinished, test } from "vitest";
import { burst, triangle } from "../../api/fixtures.js";
import { setUp } from "../../control/support.js";
import { mutationText } from "../../support/api-client.js";
import { query } from "../../support/database.js";
import { startApi } from "../../support/test-api.js";

test("once a newer version has migrated, a running server judges nothing, and says why", async () => {
  const api = await startApi();
  onTestFinished(api.stop);
  const { admit, topology } = await triangle(api);
  await api.mutate("slaTargetCreate", { name: "gold", sla: burst("").sla });
  await admit(burst("a", { sla: null, slaTarget: "gold" }));
  await query(
    api.databaseUrl,
    "INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at) VALUES ('', '', '29990101000000_leases', now())",
  );

  const write = (name: string, input: object) => api.request(mutationText(name), { input });
  for (const { errors } of [
    await write("flowAdmit", { topology, flow: burst("b") }),
    await write("flowAdmit", { topology, flow: burst("b"), dryRun: true }),
    await write("slaTargetUpdate", { name: "gold", sla: { maxDelay: "20ms", violationProbability: 0 }, dryRun: true }),
    await write("topologyCreate", { name: "new", links: [] }),
    await api.request(`{ topology(name: "${topology}") { flow(name: "a") { analysis { delaySeconds } } } }`),
  ]) {
    expect(errors).toMatchObject([
      { message: expect.stringMatching(/newer version/), extensions: { code: "UNAVAILABLE", retryable: true } },
    ]);
  }
  const ready = await api.get("/readyz");
  expect([ready.status, await ready.text()]).toEqual([
    503,
    expect.stringMatching(/29990101000000_leases.*newer version/),
  ]);
  expect(await query(api.databaseUrl, "SELECT sequence FROM topologies")).toEqual([{ sequence: 2 }]);
});

test("the database refuses the statements by which 0.1.0 commits, and checks a dry run", async () => {
  const { url } = await setUp();
  for (const statement of [
    `SELECT append_to_ledger(jsonb_build_object('head', to_jsonb(t), 'previousHash', head_hash, 'slaTargets', '[]'::jsonb)) FROM topologies t`,
    `SELECT "public"."topologies"."head_hash", "public"."topologies"."created_at" FROM "public"."topologies"`,
  ]) {
    // 0.1.0 makes any error of class 57 a retryable one.
    await expect(query(url, statement)).rejects.toMatchObject({
      code: expect.stringMatching(/^57/),
      message: expect.stringMatching(/newer version/),
    });
  }
});
