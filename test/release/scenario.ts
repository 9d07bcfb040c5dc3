// What was put into the release's database. Each `input` is beside what it means in bits and seconds, worked out by hand.

const TAIL = { prefactor: 2, scale: "1kB", growthTime: "5ms" };
const STORED_TAIL = { prefactor: 2, scaleBits: 8000, growthSeconds: 0.005 };

function link(name: string, input: object, stored: object) {
  const ends = { name, from: name[0], to: name[1] };
  return { input: { ...ends, rate: "100Mbps", ...input }, stored: { ...ends, rateBps: 1e8, down: false, ...stored } };
}

export const NODES = [{ name: "a", latitude: 47.37, longitude: 8.54 }];

/** Every scheduler and every kind of service, as they stand at the end. */
export const LINKS = [
  link(
    "ab",
    { lineRate: "1Gbps", propagation: "2ms", latency: "50us", buffer: "10MB" },
    { scheduler: "FIFO", lineRateBps: 1e9, propagationSeconds: 0.002, latencySeconds: 5e-5, bufferBits: 8e7 },
  ),
  link("bc", { scheduler: "PRIORITY" }, { scheduler: "PRIORITY" }),
  link("cd", { scheduler: "WFQ", weights: [3, 1] }, { scheduler: "WFQ", weights: [3, 1] }),
  link("de", { scheduler: "ARBITRARY", lineRate: "unlimited" }, { scheduler: "ARBITRARY", lineRateBps: null }),
  link("fg", { service: { poisson: { quantum: "1000b" } } }, { service: { kind: "poisson", quantumBits: 1000 } }),
  link(
    "hi",
    { service: { slotted: { slot: "1ms", availability: 0.9 } } },
    { service: { kind: "slotted", slotSeconds: 0.001, availability: 0.9 } },
  ),
  link("jk", { service: { ebl: TAIL } }, { service: { kind: "ebl", tail: STORED_TAIL } }),
  link("xy", {}, { down: true }),
  link("xz", {}, { rateBps: 5e7 }),
  link("zy", {}, {}),
];

export const LINK_REPORT = [
  { link: "xy", down: true },
  { link: "xz", rate: "50Mbps" },
];

function flow(name: string, path: string[], input: object, stored: object) {
  return { input: { name, path, ...input }, stored: { name, path: path.map((name) => ({ name })), ...stored } };
}

const LIKELY = { maxDelay: "500ms", violationProbability: 1e-6 };
const STORED_LIKELY = { maxDelaySeconds: 0.5, violationProbability: 1e-6, guarantee: "PER_PACKET" };
const BUCKET = { tokenBucket: { rate: "1Mbps", burst: "15kB", peak: "50Mbps" } };
const STORED_BUCKET = { kind: "tokenBucket", rateBps: 1e6, burstBits: 120_000, peakBps: 5e7 };

function slotted(name: string, amount: object, stored: object) {
  return flow(
    name,
    ["hi"],
    { traffic: { slotted: { slot: "1ms", ...amount } }, packetSize: "0b", sla: LIKELY },
    { traffic: { kind: "slotted", slotSeconds: 0.001, amount: stored }, packetBits: 0, sla: STORED_LIKELY },
  );
}

const TRANSITIONS = [
  [0.9, 0.1],
  [0.25, 0.75],
];

/** Every traffic model and every guarantee, in the order of their admission. */
export const FLOWS = [
  flow(
    "bucket",
    ["bc", "cd"],
    { traffic: BUCKET, sla: { maxDelay: "40ms", violationProbability: 0 } },
    { traffic: STORED_BUCKET, packetBits: 12_000, sla: { maxDelaySeconds: 0.04, violationProbability: 0 } },
  ),
  flow(
    "sensors",
    ["bc"],
    { traffic: { periodic: { interval: "10ms", packets: 2 } }, packetSize: "100B", sources: 4, correlationGroup: "ß" },
    {
      traffic: { kind: "periodic", intervalSeconds: 0.01, packets: 2 },
      ...{ packetBits: 800, sources: 4, correlationGroup: "ß", sla: null },
    },
  ),
  flow(
    "calls",
    ["ab", "bc", "cd", "de"],
    {
      traffic: { onOff: { peak: "64kbps", meanOn: "400ms", meanOff: "600ms" } },
      ...{ packetSize: "160B", sources: 40, trafficClass: 1, slaTarget: "gold" },
    },
    {
      traffic: { kind: "onOff", peakBps: 64_000, meanOnSeconds: 0.4, meanOffSeconds: 0.6 },
      ...{ packetBits: 1280, sources: 40, trafficClass: 1, slaTarget: { name: "gold" } },
      sla: { maxDelaySeconds: 0.08, violationProbability: 1e-5 },
    },
  ),
  flow(
    "web",
    ["fg"],
    { traffic: { poisson: { rate: "70Mbps" } }, packetSize: "1000b", sla: { ...LIKELY, maxMeanDelay: "10ms" } },
    { traffic: { kind: "poisson", rateBps: 7e7 }, sla: { ...STORED_LIKELY, maxMeanDelaySeconds: 0.01 } },
  ),
  slotted("frames", { exponential: { mean: "2kB" } }, { kind: "exponential", meanBits: 16_000 }),
  slotted(
    "batches",
    { poisson: { size: "500B", meanCount: 2.5 } },
    { kind: "poisson", sizeBits: 4000, meanCount: 2.5 },
  ),
  slotted(
    "video",
    { markov: { amounts: ["1kb", "20kb"], transitions: TRANSITIONS } },
    { kind: "markov", amountsBits: [1000, 20_000], transitions: TRANSITIONS },
  ),
  flow(
    "tail",
    ["jk"],
    {
      traffic: { ebb: { rate: "1Mbps", tail: TAIL } },
      packetSize: "0b",
      sla: { ...LIKELY, maxDelay: "3s", guarantee: "OVER_HORIZON", horizon: "60s" },
    },
    {
      traffic: { kind: "ebb", rateBps: 1e6, tail: STORED_TAIL },
      sla: { ...STORED_LIKELY, maxDelaySeconds: 3, guarantee: "OVER_HORIZON", horizonSeconds: 60 },
    },
  ),
  // It is admitted on `xy`, and moves when that goes down.
  flow(
    "routed",
    ["xz", "zy"],
    { path: null, from: "x", to: "y", maxPaths: 2, traffic: BUCKET, sla: { ...LIKELY, guarantee: "PER_INSTANT" } },
    { routing: { from: "x", to: "y", maxPaths: 2 }, sla: { ...STORED_LIKELY, guarantee: "PER_INSTANT" } },
  ),
];

export const GOLD = [
  { maxDelay: "100ms", violationProbability: 1e-4 },
  { maxDelay: "80ms", violationProbability: 1e-5 },
];

/** Its 120 kb take more than 1 ms at 100 Mbit/s. */
export const REJECTED = {
  name: "hasty",
  path: ["zy"],
  traffic: { tokenBucket: { rate: "1Mbps", burst: "15kB" } },
  sla: { maxDelay: "1ms", violationProbability: 0 },
};

export const RELEASED = { name: "brief", path: ["zy"], traffic: BUCKET };
