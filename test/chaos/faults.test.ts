import { createHash } from "node:crypto";
import { afterAll, expect } from "vitest";
import { wire } from "../control/support.js";
import { testWith } from "../support/installed.js";
import { startDeployment } from "./deployment.js";
import { FAULTS, readLedger } from "./faults.js";
import { type Draw, startLoad } from "./load.js";
import { Oracle } from "./oracle.js";

/** A round has 100 faults and a deployment of its own. Without any, each kind comes once. */
const ROUNDS = Number(process.env.CHAOS_ROUNDS ?? 0);
const FIRST_SEED = Number(process.env.CHAOS_SEED ?? 1);
const SEEDS = Array.from({ length: ROUNDS || 1 }, (_, round) => FIRST_SEED + round);

const totals: Record<string, number> = {};
const count = (what: string, more = 1) => (totals[what] = (totals[what] ?? 0) + more);
afterAll(() => console.info(totals));

function seeded(seed: string): Draw {
  let drawn = 0;
  return (bound) => createHash("sha256").update(`${seed} ${drawn++}`).digest().readUInt32BE() % bound;
}

testWith("pgbouncer", "pg_dump", "pg_restore", "pg_basebackup").for(SEEDS)(
  "overbooks nothing, and loses only what the database lost, with seed %i",
  { timeout: 900_000 },
  async (seed) => {
    const deployment = await startDeployment();
    const topology = { name: "net", links: [wire("wire")], policy: { methods: ["TFA"] } };
    await deployment.servers[0].mutate("topologyCreate", topology);
    const [oracle, draw] = [new Oracle(), seeded(`faults ${seed}`)];
    const load = startLoad(deployment, oracle, seeded(`load ${seed}`));

    const kinds = Object.entries(FAULTS).flatMap(([kind, [times]]) => Array<string>(ROUNDS ? times : 1).fill(kind));
    await load.progress();
    while (kinds.length > 0) {
      const [kind] = kinds.splice(draw(kinds.length), 1);
      await FAULTS[kind][1]({ deployment, load, oracle, draw })
        .then(() => load.progress())
        .catch((cause) => Promise.reject(new Error(`It failed at "${kind}", with ${kinds.length} to go.`, { cause })));
      count(kind);
    }
    await load.subscribersCatchUp();
    await load.stop();
    await load.verify("all");
    oracle.check(await readLedger(deployment.url()));

    const answered = new Map(oracle.told.flatMap(({ id, verdict }) => (id ? [[id, verdict]] : [])));
    const lost = oracle.lost.flatMap(({ id }) => id ?? []);
    const figures = {
      "decisions answered": answered.size,
      "rejections among them": [...answered.values()].filter((verdict) => verdict === "REJECTED").length,
      "decisions that the database lost": lost.length,
      "answered ones among them": lost.filter((id) => answered.has(id)).length,
      "events to subscribers": oracle.streams.flat().length,
      ...load.counts,
    };
    for (const [what, figure] of Object.entries(figures)) {
      expect(figure, what).toBeGreaterThan(0);
      count(what, figure);
    }
    if (ROUNDS) console.info(`Seed ${seed} held.`, figures);
  },
);
