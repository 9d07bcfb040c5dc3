import type { NetworkInput } from "../../src/network/inputs.js";

const tail = { prefactor: 3, scale: "6.622517b", growthTime: "662.2517ms" };

/** A valid network that uses every field of every input. */
export function everyInput(): NetworkInput {
  return structuredClone({
    links: [
      { name: "ab", from: "a", to: "b", rate: "1Gbps", lineRate: "10Gbps", propagation: "1.1ms", latency: "5us" },
      { name: "bc", from: "b", to: "c", rate: "1Gbps", scheduler: "WFQ", weights: [1, 2.5], buffer: "1MiB" },
      { name: "007", rate: "1Mbps", service: { poisson: { quantum: "1000b" } } },
      { name: "null", rate: "1Mbps", lineRate: "unlimited", service: { slotted: { slot: "1ms", availability: 0.5 } } },
      { name: "no", rate: "1Mbps", scheduler: "PRIORITY", service: { ebl: { ...tail } } },
      {
        name: "cd",
        from: "c",
        to: "d",
        rate: "1Gbps",
        scheduler: "DRR",
        overhead: "38B",
        regulator: "INTERLEAVED",
        classes: [
          { trafficClass: 0, name: "voice", priority: true, buffer: "64kB" },
          { trafficClass: 1, name: "AF41", quantum: "3000B" },
          { trafficClass: 7, quantum: "1500B", bestEffort: "1500B" },
        ],
      },
      {
        name: "ce",
        from: "c",
        to: "e",
        rate: "100Mbps",
        scheduler: "PRIORITY",
        classes: [
          { trafficClass: 0, idleSlope: "50Mbps" },
          { trafficClass: 1, idleSlope: "25Mbps" },
        ],
      },
      { name: "eb", from: "e", to: "b", rate: "1Gbps", scheduler: "WFQ", classes: [{ trafficClass: 1, weight: 0.5 }] },
    ],
    flows: [
      { name: "routed", from: "a", to: "c", avoidLinks: ["no"], maxPaths: 2, traffic: { poisson: { rate: "1Mbps" } } },
      {
        name: "=1+1",
        path: ["ab", "bc"],
        traffic: { tokenBucket: { rate: "1Mbps", burst: "3kB", peak: "2Mbps" } },
        sources: 40,
        trafficClass: 1,
        correlationGroup: "g",
        sla: {
          maxDelay: "20ms",
          violationProbability: 1e-7,
          guarantee: "OVER_HORIZON",
          horizon: "30d",
          maxMeanDelay: "1ms",
        },
      },
      {
        name: "<img src=x>",
        path: ["007"],
        traffic: { periodic: { interval: "20ms", packets: 2 } },
        packetSize: "160B",
      },
      { name: "Zürich 🚦", path: ["no"], traffic: { onOff: { peak: "64kbps", meanOn: "0.4s", meanOff: "0.6s" } } },
      {
        name: "e",
        path: ["null"],
        traffic: { slotted: { slot: "1ms", exponential: { mean: "1kb" } } },
        packetSize: "0b",
      },
      { name: "p", path: ["null"], traffic: { slotted: { slot: "1ms", poisson: { size: "1kb", meanCount: 0.1 } } } },
      {
        name: "m",
        path: ["null"],
        traffic: {
          slotted: {
            slot: "1ms",
            markov: {
              amounts: ["0b", "3kb"],
              transitions: [
                [0.3333333, 0.6666666],
                [1, 0],
              ],
            },
          },
        },
      },
      { name: "t", path: ["no", "ab"], traffic: { ebb: { rate: "180bps", tail: { ...tail } } } },
      {
        name: "multicast",
        paths: [
          ["bc", "cd"],
          ["bc", "ce"],
        ],
        traffic: { tokenBucket: { rate: "1Mbps", burst: "3kB" } },
        packetSize: "1000B",
        minPacketSize: "64B",
        trafficClass: 1,
        sla: { maxDelay: "20ms", violationProbability: 0, maxJitter: "5ms" },
      },
    ],
  });
}

/** That network with the value at a path such as "links.0.rate" replaced. */
export function everyInputWith(path: string, value: unknown): NetworkInput {
  const input = everyInput();
  const steps = path.split(".");
  steps.slice(0, -1).reduce((parent: any, step) => parent[step], input)[steps.at(-1)!] = value;
  return input;
}
