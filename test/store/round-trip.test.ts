import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import type { Flow } from "../../src/network/flow.js";
import type { Link, Service } from "../../src/network/link.js";
import type { Traffic } from "../../src/network/traffic.js";
import { applyEffect, emptyContents } from "../../src/store/contents.js";
import { Database } from "../../src/store/database.js";
import { appendToLedger } from "../../src/store/ledger/append.js";
import { sealEntry } from "../../src/store/ledger/entry-text.js";
import { entriesIn } from "../../src/store/ledger/read.js";
import { loadContents } from "../../src/store/load-contents.js";
import { insertSlaTarget, slaTargetsByName } from "../../src/store/sla-targets.js";
import { insertTopology, topologyById } from "../../src/store/topologies.js";
import { flow, link, sla } from "../support/builders.js";
import { freshDatabase, query } from "../support/database.js";

const AWKWARD = ["=1+1", `"quoted", \\ {braced}`, "NULL", "ünï 🛰", "Infinity"];
const doubles = fc.sample(fc.double({ min: 1e-30, max: 1e30, noNaN: true }), { seed: 1, numRuns: 25 });

const PLAIN_CLASS = {
  priority: false,
  weight: null,
  quantumBits: null,
  idleSlopeBps: null,
  bufferBits: null,
  bestEffortBits: null,
};

let url: string;
let database: Database;
beforeAll(async () => {
  url = await freshDatabase();
  const name = new URL(url).pathname.slice(1);
  await query(
    url,
    `ALTER DATABASE ${name} SET extra_float_digits = -3; ALTER DATABASE ${name} SET TimeZone = 'Asia/Kathmandu'`,
  );
  database = new Database(url, 60_000);
});
afterAll(() => database.close());

function linksWith(x: number): Link[] {
  const services: Service[] = [
    { kind: "constant" },
    { kind: "poisson", quantumBits: x },
    { kind: "slotted", slotSeconds: x, availability: 1 / 3 },
    { kind: "ebl", tail: { prefactor: x, scaleBits: x / 3, growthSeconds: x / 7 } },
  ];
  return [
    ...services.map((service, index) => link(AWKWARD[index], x, { service, propagationSeconds: x / 3 })),
    link(AWKWARD[4], x, { scheduler: "WFQ", weights: [x, x / 3], bufferBits: x, latencySeconds: x, down: true }),
    link("equipped", x, {
      scheduler: "DRR",
      overheadBits: x / 3,
      regulator: "INTERLEAVED",
      classes: [
        { quantumBits: x, bufferBits: x / 3, bestEffortBits: x / 7 },
        { priority: true },
        { weight: x },
        { idleSlopeBps: x },
      ].map((settings, index) => ({ ...PLAIN_CLASS, trafficClass: 9 - index, name: AWKWARD[index], ...settings })),
    }),
  ];
}

function flowsWith(x: number): Flow[] {
  const traffics: Traffic[] = [
    { kind: "tokenBucket", rateBps: x, burstBits: x / 3, peakBps: Infinity },
    { kind: "tokenBucket", rateBps: x, burstBits: 0, peakBps: x * 3 },
    { kind: "periodic", intervalSeconds: x, packets: 1e9 },
    { kind: "poisson", rateBps: x },
    { kind: "onOff", peakBps: x, meanOnSeconds: x / 3, meanOffSeconds: x / 7 },
    { kind: "slotted", slotSeconds: x, amount: { kind: "exponential", meanBits: x / 3 } },
    { kind: "slotted", slotSeconds: x, amount: { kind: "poisson", sizeBits: x / 3, meanCount: x / 7 } },
    {
      kind: "slotted",
      slotSeconds: x,
      amount: {
        kind: "markov",
        amountsBits: [0, x],
        transitions: [
          [1 / 3, 2 / 3],
          [1, 0],
        ],
      },
    },
    { kind: "ebb", rateBps: x, tail: { prefactor: x, scaleBits: x / 3, growthSeconds: x / 7 } },
  ];
  const promised: Partial<Flow> = {
    sla: sla(x, 1e-9 / 3, {
      guarantee: "OVER_HORIZON",
      horizonSeconds: x / 3,
      maxMeanDelaySeconds: x / 7,
      maxJitterSeconds: x / 9,
    }),
    routing: { from: "a", to: "b", avoidLinks: AWKWARD, maxPaths: 2 },
    correlationGroup: AWKWARD[1],
  };
  const multicast = {
    otherPaths: [
      [AWKWARD[0], "equipped"],
      ["equipped", AWKWARD[1]],
    ],
    packetBits: x,
    minPacketBits: x / 3,
  };
  return [
    ...traffics.map((traffic, index) => flow(`f${index}`, AWKWARD.toReversed(), traffic, index % 2 ? promised : {})),
    flow("multicast", AWKWARD.slice(0, 2), traffics[0], multicast),
  ];
}

describe("what is stored", () => {
  it("comes back exactly, from the tables and from the ledger, whatever the database's settings", async () => {
    const { db } = database;
    for (const [index, x] of doubles.entries()) {
      const effect = { setLinks: linksWith(x), setFlows: flowsWith(x) };
      const empty = await insertTopology(db, `net${index}`);
      const origin = { kind: "TOPOLOGY_CREATE", actor: "ada", idempotencyKey: null, request: "\0\ud800" } as const;
      const entry = sealEntry(empty.name, empty, origin, {
        explanation: "",
        effect,
        decisions: [],
        consequences: null,
        flowNames: [],
        linkNames: [],
      });
      await appendToLedger(db, { topologyId: empty.id, entries: [entry], slaTargets: [] });
      const topology = await topologyById(db, empty.id);

      expect(topology.lastEntryAt).toEqual(entry.recordedAt);
      const replayed = emptyContents();
      for await (const entry of entriesIn(db, { topologyId: topology.id, after: 0, through: 1 })) {
        applyEffect(replayed, entry.effect!);
      }
      for (const { links, flows } of [await loadContents(db, topology), replayed]) {
        expect(links).toEqual(new Map(effect.setLinks.map((each) => [each.name, each])));
        expect([...flows.values()]).toEqual(effect.setFlows);
      }

      const promised = effect.setFlows[1].sla!;
      await insertSlaTarget(db, `target${index}`, promised, "ada");
      expect((await slaTargetsByName(db, [`target${index}`]))[0]!.sla).toEqual(promised);
    }
  });

  it("is refused if it makes no sense", async () => {
    const topology = (await insertTopology(database.db, "checked")).id;
    const insertLink = (rate: string, service: string) =>
      query(
        url,
        `INSERT INTO links (topology_id, name, rate_bps, propagation_seconds, latency_seconds, scheduler, weights, down, service)
                  VALUES (${topology}, 'l', '${rate}', 0, 0, 'FIFO', '{}', false, '${service}')`,
      );

    for (const rate of ["0", "NaN", "Infinity"])
      await expect(insertLink(rate, "constant")).rejects.toThrow(/links_quantities_check/);
    await expect(insertLink("1", "poisson")).rejects.toThrow(/links_service_check/);
    const insertClass = (values: string) =>
      query(
        url,
        `INSERT INTO link_classes (topology_id, link_name, traffic_class, position, priority, quantum_bits)
                  VALUES (${topology}, 'l', 0, 0, ${values})`,
      );
    await expect(insertClass("false, 'NaN'")).rejects.toThrow(/link_classes_quantities_check/);
    await expect(insertClass("true, 1")).rejects.toThrow(/link_classes_service_check/);
    await expect(insertClass("false, 1")).rejects.toThrow(/foreign key/);
    await expect(query(url, `INSERT INTO flow_hops VALUES (${topology}, 'ghost', 0, 'l')`)).rejects.toThrow(
      /foreign key/,
    );
  });
});
