import { describe, expect, it } from "vitest";
import { checkNetwork } from "../../src/network/checks/check-network.js";
import { simulate } from "../../src/simulation/simulate.js";

const SEEDS = [0, 1, 2, 3, 4, 5];
const port = (name: string, more = {}) => ({ name, rate: "100Mbps", ...more });
const bucket = (rate: string, burst: string) => ({ tokenBucket: { rate, burst } });
const periodic = (interval: string, packets = 1) => ({ periodic: { interval, packets } });
const run = (links, flows, options = {}) =>
  simulate(checkNetwork({ links, flows }), "f", { maxEvents: 100_000, ...options });
const worstMicroseconds = (links, flows, options = {}) =>
  1e6 * Math.max(...SEEDS.map((seed) => run(links, flows, { seed, ...options }).perPacket.maxDelaySeconds ?? 0));
const BEST_EFFORT = { trafficClass: 7, bestEffort: "1500B" };

describe("overhead", () => {
  const links = [port("l", { overhead: "38B" })];

  it("is added to every packet", () => {
    const flows = [{ name: "f", path: ["l"], packetSize: "284B", traffic: periodic("1ms", 10) }];
    const { perPacket, minDelaySeconds } = run(links, flows);
    expect(perPacket.maxDelaySeconds).toBeCloseTo((10 * 322 * 8) / 1e8, 9);
    expect(minDelaySeconds).toBeCloseTo((322 * 8) / 1e8, 9);
  });

  it.each([
    ["100B", 150 * 138],
    [null, 326 * 84],
  ])("is paid most often by a bucket that is spent on packets of %s", (minPacketSize, bytes) => {
    const flows = [{ name: "f", path: ["l"], minPacketSize, traffic: bucket("1Mbps", "15000B") }];
    expect(worstMicroseconds(links, flows)).toBeCloseTo((bytes * 8) / 100, 3);
  });

  it("can overload a link that the payload would not", () => {
    const flows = [{ name: "f", path: ["l"], traffic: bucket("60Mbps", "1500B") }];
    expect(run(links, flows, { seed: 2 }).notes.join()).toMatch(/Link "l" is overloaded/);
  });
});

describe("best effort", () => {
  const flows = [{ name: "f", path: ["a", "b", "c"], packetSize: "100B", traffic: periodic("10ms") }];
  const row = (more) => ["a", "b", "c"].map((name) => port(name, { scheduler: "PRIORITY", ...more }));

  it("blocks for one whole packet at each hop", () => {
    const links = row({ classes: [{ trafficClass: 7, bestEffort: "9000B" }] });
    expect(worstMicroseconds(links, flows)).toBeCloseTo(3 * (720 + 8), 3);
  });

  it("starves a lower class, unless it is shaped", () => {
    const below = [{ ...flows[0], trafficClass: 1 }];
    const above = { trafficClass: 0, bestEffort: "1500B" };
    expect(run(row({ classes: [above] }), below).notes.join()).toMatch(/Class 1 of link "a" is overloaded/);
    expect(worstMicroseconds(row({ classes: [{ ...above, idleSlope: "10Mbps" }] }), below)).toBeLessThan(1000);
  });

  it("says that a flow in its queue has no limit", () => {
    expect(run(row({ scheduler: "FIFO", classes: [BEST_EFFORT] }), flows).notes.join()).toMatch(/has no limit/);
  });

  it("takes its whole share under WFQ, however small its packets", () => {
    const classes = [
      { trafficClass: 0, weight: 1 },
      { trafficClass: 7, weight: 3, bestEffort: "100B" },
    ];
    const burst = [{ name: "f", path: ["l"], traffic: periodic("20ms", 10) }];
    const { maxDelaySeconds } = run([port("l", { scheduler: "WFQ", classes })], burst, {
      maxEvents: 400_000,
    }).perPacket;
    // At a quarter of the link, the fluid server takes 4.8 ms. WFQ may be ahead by what the last packet overtakes.
    expect(maxDelaySeconds).toBeGreaterThan(0.0048 - 0.00036);
    expect(maxDelaySeconds).toBeLessThan(0.0048 + 0.00012);
  });
});

describe("aligned sources come close to a worst schedule", () => {
  const flowOf = (name: string, trafficClass: number, rate: string, burst: string) => ({
    name,
    path: ["l"],
    trafficClass,
    minPacketSize: "1500B",
    traffic: bucket(rate, burst),
  });
  const drr = (...classes: object[]) => ({ scheduler: "DRR", classes });
  const shaped = (...classes: object[]) => ({ scheduler: "PRIORITY", classes: [...classes, BEST_EFFORT] });

  it.each([
    // Ten rounds of one own frame and three others, and one more frame that was on the wire.
    [
      "DRR",
      drr({ trafficClass: 1, quantum: "1500B" }, { ...BEST_EFFORT, quantum: "4500B" }),
      [flowOf("f", 1, "5Mbps", "15000B")],
      4920,
    ],
    // Five rounds of two and two frames, one on the wire, and eleven urgent frames by 3.84 ms: five, and one in 600 us.
    [
      "DRR under priority",
      drr(
        { trafficClass: 0, priority: true },
        { trafficClass: 1, quantum: "3000B" },
        { ...BEST_EFFORT, quantum: "3000B" },
      ),
      [flowOf("f", 1, "5Mbps", "15000B"), flowOf("urgent", 0, "20Mbps", "7500B")],
      3840,
    ],
    // Nine frames at the idle slope, one of best effort, and the last at the link's rate.
    ["a shaper", shaped({ trafficClass: 0, idleSlope: "20Mbps" }), [flowOf("f", 0, "5Mbps", "15000B")], 5640],
    // One frame of best effort and ten urgent ones earn class 1 the credit for eleven, and then comes the flow's own.
    [
      "a shaper whose credit rises under priority",
      shaped({ trafficClass: 1, idleSlope: "50Mbps" }, { trafficClass: 2, idleSlope: "25Mbps" }),
      [flowOf("f", 2, "2Mbps", "1500B"), flowOf("a", 1, "40Mbps", "45000B"), flowOf("urgent", 0, "1Mbps", "15000B")],
      2760,
    ],
  ])("of %s", (_, more, flows, microseconds) => {
    const seen = worstMicroseconds([port("l", more)], flows, { aligned: true, maxEvents: 300_000 });
    expect(seen).toBeGreaterThan(0.95 * microseconds);
    expect(seen).toBeLessThan(1.05 * microseconds);
  });
});

describe("a flow with several paths", () => {
  const links = [port("trunk"), port("fast"), port("slow", { rate: "80Mbps" })];
  const paths = [["trunk", "fast"], ["trunk", "slow"], ["trunk"]];
  const flows = [{ name: "f", paths, traffic: periodic("200us") }];

  it("is measured on the longest, and sends one copy over a shared start", () => {
    const { path, perPacket, notes } = run(links, flows);
    expect(path).toEqual(["trunk", "slow"]);
    expect(perPacket.maxDelaySeconds).toBeCloseTo(270e-6, 9);
    expect(notes.join()).toMatch(/3 paths, trunk > slow was measured/);
  });

  it("is measured on the path asked for", () => {
    expect(run(links, flows, { path: paths[0] }).perPacket.maxDelaySeconds).toBeCloseTo(240e-6, 9);
    expect(run(links, flows, { path: paths[2] }).perPacket.maxDelaySeconds).toBeCloseTo(120e-6, 9);
    expect(() => run(links, flows, { path: ["slow"] })).toThrow(/path must name the links of one of the paths/);
  });

  it("delays others on every branch", () => {
    const others = [
      { ...flows[0], name: "x" },
      { name: "f", path: ["fast"], traffic: periodic("1ms") },
    ];
    expect(worstMicroseconds(links, others, { aligned: true })).toBeCloseTo(240, -1);
  });

  it.each([[[]], [["trunk"]]])("sends both copies on where they meet again, after %j", (start) => {
    const twice = [
      [...start, "a", "last"],
      [...start, "b", "last"],
    ];
    // The copies over b come a moment later, so the last of all six is one of them.
    const diamond = [port("trunk"), port("a"), port("b", { propagation: "1us" }), port("last")];
    const copied = [{ name: "f", paths: twice, traffic: periodic("1s", 3) }];
    const worst = run(diamond, copied, { path: twice[1] }).perPacket.maxDelaySeconds;
    expect(worst).toBeCloseTo((start.length + 1 + 6) * 120e-6, 9);
  });
});

describe("a regulator", () => {
  // The hog bunches the cross flow at a. Only the regulator keeps that bunch from the watched flow at b.
  const worstWith = (regulator, path = ["b"], ownMore = {}, scheduler = "FIFO") =>
    worstMicroseconds(
      [port("a", { scheduler: "PRIORITY" }), port("b", { rate: "10Mbps", regulator, scheduler })],
      [
        { name: "f", path, traffic: periodic("12ms"), ...ownMore },
        { name: "cross", path: ["a", "b"], trafficClass: 1, sources: 2, traffic: periodic("4ms") },
        { name: "hog", path: ["a"], traffic: bucket("30Mbps", "250kB") },
      ],
    );

  it.each(["PER_FLOW", "INTERLEAVED"])("%s gives the port the sources' own bursts", (regulator) => {
    expect(worstWith(null)).toBeGreaterThan(6 * 1200);
    expect(worstWith(regulator)).toBeGreaterThan(2.5 * 1200);
    expect(worstWith(regulator)).toBeLessThan(3.001 * 1200);
  });

  it("interleaves only flows of one class, if the port has classes", () => {
    // The flow waits for one burst of the hog at most, which is 20 ms, and for three packets at b.
    const through = (scheduler) => worstWith("INTERLEAVED", ["a", "b"], { traffic: periodic("100ms") }, scheduler);
    const limit = 20_000 + 2 * 120 + 3 * 1200;
    expect(through("PRIORITY")).toBeLessThan(limit);
    expect(through("FIFO")).toBeGreaterThan(limit);
  });
});
