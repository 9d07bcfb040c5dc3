import { describe, expect, it } from "vitest";
import { analyze } from "../../src/index.js";

// Every link sends 100 Mbit/s, so that 1500 B take 120 us.
const link = (name: string, more = {}) => ({ name, rate: "100Mbps", ...more });
const bucket = (rate: string, burst: string) => ({ tokenBucket: { rate, burst } });
const periodic = (interval: string, packets = 1) => ({ periodic: { interval, packets } });
const sla = (violationProbability = 0, more = {}) => ({ maxDelay: "1s", violationProbability, ...more });
const flow = (name: string, more: object) => ({ name, ...("paths" in more ? {} : { path: ["l"] }), ...more });
const watched = (more: object) => flow("f", { sla: sla(), ...more });

const ask = (links: object[], ...flows: object[]) => analyze({ links, flows } as never, { flows: ["f"] })[0];
const boundOf = (analysis, method: string) => analysis.bounds.find((bound) => bound.method === method);
const micros = (seconds: number | null) => seconds && Number((seconds * 1e6).toFixed(2));

describe("overhead", () => {
  const ethernet = link("l", { overhead: "38B" });

  it.each([
    ["each of a periodic flow's packets", { traffic: periodic("1ms", 10), packetSize: "284B" }, 10 * 322],
    ["the smallest packets of a bucket", { traffic: bucket("1Mbps", "15kB"), minPacketSize: "100B" }, 150 * 138],
    ["46 B packets of a bucket that names none", { traffic: bucket("1Mbps", "4600B") }, 100 * 84],
  ])("is charged on %s", (_, more, bytes) => {
    expect(micros(ask([ethernet], watched(more)).delaySeconds)).toBeCloseTo(bytes * 0.08, 1);
  });

  it("overloads a link that the payload fits", () => {
    const { delaySeconds } = ask([ethernet], watched({ traffic: periodic("1ms", 160), packetSize: "46B" }));
    expect(delaySeconds).toBeNull();
  });

  it("makes small packets queue where it begins, though the link before is no faster", () => {
    const more = { path: ["bare", "l"], traffic: periodic("1s", 100), packetSize: "46B" };
    // The first packet crosses the bare link, and then all hundred leave back to back.
    const truth = (46 + 100 * 84) * 0.08;
    const { bounds, delaySeconds } = ask([link("bare"), ethernet], watched(more));
    for (const bound of bounds) expect(micros(bound.delaySeconds) ?? Infinity).toBeGreaterThanOrEqual(truth - 0.01);
    expect(micros(delaySeconds)).toBeLessThan(1.01 * truth);
  });

  it("gives Poisson packets the bounds of larger ones", () => {
    const poisson = (rate: string, packetSize: string) =>
      watched({ traffic: { poisson: { rate } }, packetSize, sla: sla(1e-4) });
    const [framed, larger] = [
      ask([link("l", { overhead: "50B" })], poisson("40Mbps", "100B")),
      ask([link("l")], poisson("60Mbps", "150B")),
    ];
    for (const method of ["ENVELOPE", "MARTINGALE", "MGF"]) {
      expect(boundOf(framed, method).delaySeconds / boundOf(larger, method).delaySeconds).toBeCloseTo(1, 3);
    }
  });
});

describe("best effort", () => {
  const port = (scheduler: string, trafficClass: number, more = {}) =>
    link("l", { scheduler, classes: [{ trafficClass, bestEffort: "9000B", ...more }] });
  const one = watched({ traffic: periodic("100ms"), packetSize: "100B", trafficClass: 3 });

  it("blocks a higher class for one packet", () => {
    expect(micros(ask([port("PRIORITY", 7)], one).delaySeconds)).toBe(9100 * 0.08);
  });

  it.each([
    [port("PRIORITY", 3), "Best effort may fill class 3 of link `l` without limit."],
    [port("PRIORITY", 1), "and is served before class 3"],
    [port("FIFO", 7), "the one queue of link `l`"],
  ])("leaves no bound where it can starve the flow, and says so", (starving, note) => {
    const analysis = ask([starving], { ...one, sla: sla(1e-3) });
    expect(analysis.bounds.filter(({ delaySeconds, meanDelaySeconds }) => delaySeconds ?? meanDelaySeconds)).toEqual(
      [],
    );
    for (const method of ["TFA", "ENVELOPE", "SFA", "MGF"]) expect(boundOf(analysis, method).note).toContain(note);
  });

  it("costs a lower class only its slope and its debt when it is shaped", () => {
    const { delaySeconds } = ask([port("PRIORITY", 1, { idleSlope: "50Mbps" })], one);
    expect(micros(delaySeconds)).toBe((9000 / 2 + 100) * 0.16);
  });
});

describe("sharing", () => {
  const burst = watched({ traffic: bucket("5Mbps", "15kB"), trafficClass: 1 });
  const urgent = flow("urgent", { traffic: bucket("20Mbps", "7500B") });
  const port = (scheduler: string, own: object, other: object) =>
    link("l", {
      scheduler,
      classes: [
        { trafficClass: 0, priority: true },
        { trafficClass: 1, ...own },
        { trafficClass: 2, bestEffort: "1500B", ...other },
      ],
    });

  it("gives a DRR class its share after a round, a deficit and the packet on the wire", () => {
    const { delaySeconds } = ask([port("DRR", { quantum: "1500B" }, { quantum: "4500B" })], burst);
    expect(micros(delaySeconds)).toBe((15_000 * 4 + 4500 + 1500 + 1500) * 0.08);
  });

  it.each([
    ["DRR", { quantum: "3000B" }, 3000 + 1500 + 1500],
    ["WFQ", { weight: 1 }, 2 * 1500],
  ])("gives a %s class its share of what priority leaves", (scheduler, share, lagBytes) => {
    const { delaySeconds } = ask([port(scheduler, share, share)], burst, urgent);
    expect(micros(delaySeconds)).toBe((2 * 15_000 + 7500 + lagBytes) * 0.1);
  });

  it("makes a class with priority wait for one packet of the rest", () => {
    const share = { quantum: "3000B" };
    const { delaySeconds } = ask([port("DRR", share, share)], { ...burst, trafficClass: 0 });
    expect(micros(delaySeconds)).toBe(16_500 * 0.08);
  });
});

describe("a credit-based shaper", () => {
  const shaped = (...slopes: string[]) =>
    link("l", {
      scheduler: "PRIORITY",
      classes: [
        ...slopes.map((idleSlope, i) => ({ trafficClass: i + 1, idleSlope })),
        { trafficClass: 7, bestEffort: "1500B" },
      ],
    });
  const burst = watched({ traffic: bucket("5Mbps", "15kB"), trafficClass: 1 });

  it("spreads a burst at its slope, but for a last packet of known size", () => {
    expect(micros(ask([shaped("20Mbps")], burst).delaySeconds)).toBe(120 + 10 * 600);
    expect(micros(ask([shaped("20Mbps")], { ...burst, minPacketSize: "1500B" }).delaySeconds)).toBe(
      120 + 9 * 600 + 120,
    );
  });

  it("has no bound above its slope, and has one up to it beside a priority class", () => {
    const at = (rate: string) =>
      ask(
        [shaped("20Mbps")],
        { ...burst, traffic: bucket(rate, "3000B") },
        flow("urgent", { traffic: bucket("50Mbps", "1500B") }),
      );
    expect(at("21Mbps").delaySeconds).toBeNull();
    expect(micros(at("19Mbps").delaySeconds)).toBe(3000 * 0.16 + 3000 * 0.4);
  });

  it("waits for the credit that a higher class earns under priority", () => {
    const { delaySeconds } = ask(
      [shaped("50Mbps", "25Mbps")],
      watched({ traffic: bucket("2Mbps", "1500B"), trafficClass: 2 }),
      flow("upper", { traffic: bucket("40Mbps", "45kB"), trafficClass: 1 }),
      flow("urgent", { traffic: bucket("1Mbps", "15kB") }),
    );
    expect(micros(delaySeconds)).toBeCloseTo((12_000 + 6000 + 120_000) / 49 + 12_000 / 25, 1);
  });
});

describe("regulators", () => {
  const names = Array.from({ length: 8 }, (_, i) => `l${i}`);
  const ring = (regulator: string | null, more = {}) =>
    ask(
      names.map((name) => link(name, { regulator, ...more })),
      ...names.map((_, start) => ({
        name: start ? `x${start}` : "f",
        path: [...names, ...names].slice(start, start + 7),
        packetSize: "1000B",
        traffic: periodic("600us"),
        sla: sla(),
      })),
    );

  it.each(["PER_FLOW", "INTERLEAVED"])(
    "%s gives each hop of a ring at 93% load the sources' own bursts",
    (regulator) => {
      const analysis = ring(regulator);
      expect(micros(analysis.delaySeconds)).toBe(7 * 7 * 80);
      expect(boundOf(analysis, "SFA")).toMatchObject({
        delaySeconds: null,
        note: expect.stringContaining("regulator"),
      });
    },
  );

  it("need buffer for what they hold", () => {
    expect(ring("PER_FLOW", { buffer: "8100B" }).bounds[0].overflowingLink).not.toBeNull();
    expect(ring("PER_FLOW", { buffer: "14kB" }).meetsSla).toBe(true);
  });

  it("give no bound when one interleaved queue takes classes that overtook each other", () => {
    const through = (scheduler: string) =>
      ask(
        [link("a", { scheduler: "PRIORITY" }), link("l", { scheduler, regulator: "INTERLEAVED" })],
        watched({ path: ["a", "l"], traffic: periodic("1ms") }),
        flow("low", { path: ["a", "l"], traffic: periodic("1ms"), trafficClass: 1 }),
      );
    expect(boundOf(through("FIFO"), "TFA").note).toContain("does not keep apart");
    expect(micros(through("PRIORITY").delaySeconds)).toBe(4 * 120);
  });

  it.each([
    [[link("a", { scheduler: "ARBITRARY" })], "keeps no order"],
    [[link("a"), link("b")], "has not regulated"],
  ])("give no bound when interleaved after the wrong link", (before, note) => {
    const through = (regulator: string) =>
      ask(
        [...before, link("l", { regulator })],
        watched({ path: [...before.map(({ name }) => name), "l"], traffic: periodic("1ms"), sla: sla(1e-3) }),
      );
    expect(through("INTERLEAVED").delaySeconds).toBeNull();
    expect(boundOf(through("INTERLEAVED"), "ENVELOPE").note).toContain(note);
    expect(micros(through("PER_FLOW").delaySeconds)).toBeGreaterThanOrEqual(120 * (before.length + 1));
  });
});

describe("several paths", () => {
  const diamond = [
    link("a", { from: "s", to: "m" }),
    link("b", { from: "s", to: "m", propagation: "1ms" }),
    link("l", { from: "m", to: "r" }),
  ];
  const both = [
    ["a", "l"],
    ["b", "l"],
  ];

  it("share one copy on a common start, and each receiver has its bound", () => {
    const links = [link("l"), link("fast"), link("slow", { rate: "80Mbps" })];
    const { receivers, delaySeconds } = ask(
      links,
      watched({
        paths: [
          ["l", "fast"],
          ["l", "slow"],
        ],
        traffic: periodic("200us"),
      }),
    );
    expect(receivers.map((one) => [one.path.at(-1), micros(one.delaySeconds)])).toEqual([
      ["fast", 240],
      ["slow", 270],
    ]);
    expect(micros(delaySeconds)).toBe(270);
  });

  it("count twice where they meet again", () => {
    expect(ask(diamond, watched({ paths: both, traffic: periodic("200us") })).delaySeconds).toBeNull();
  });

  it("are one random source, and so no better than packets of twice the size", () => {
    const links = [link("a", { rate: "1Tbps" }), link("b", { rate: "1Tbps" }), link("l")];
    const { bounds } = ask(links, watched({ paths: both, traffic: { poisson: { rate: "40Mbps" } }, sla: sla(1e-6) }));
    // M/D/1 at load 0.8 with 240 us of service: P(wait > x) is about 0.866·exp(−0.4308·x / 240 us).
    const truth = (240e-6 * Math.log(0.866e6)) / 0.4308;
    const given = bounds.filter(({ proven, delaySeconds }) => proven && delaySeconds !== null);
    expect(given.map(({ method }) => method)).toEqual(["ENVELOPE", "MGF"]);
    for (const { delaySeconds } of given) expect(delaySeconds).toBeGreaterThan(truth);
  });

  it("have the jitter of the slowest way to a receiver against the fastest", () => {
    const within = (maxJitter: string) =>
      ask(diamond, watched({ paths: both, traffic: periodic("1s"), sla: sla(0, { maxJitter }) }));
    const { delaySeconds, jitterSeconds, meetsSla } = within("1.2ms");
    expect(micros(jitterSeconds)).toBeCloseTo(micros(delaySeconds)! - 240, 1);
    expect([meetsSla, within("1ms").meetsSla]).toEqual([true, false]);
  });
});
