const ends = (name: string) => ({ name, from: name.split("-")[0], to: name.split("-")[1] });

/** Voice above a round of business traffic and best effort, then a fork to a near and a far receiver. */
export const EQUIPPED_LINKS = [
  {
    ...ends("edge-core"),
    rate: "10Mbps",
    scheduler: "DRR",
    overhead: "38B",
    classes: [
      { trafficClass: 0, name: "voice", priority: true, buffer: "64kB" },
      { trafficClass: 1, name: "business", quantum: "3000B" },
      { trafficClass: 2, name: "internet", quantum: "1500B", bestEffort: "1500B" },
    ],
  },
  { ...ends("core-near"), rate: "10Mbps", propagation: "1ms", regulator: "PER_FLOW" },
  { ...ends("core-far"), rate: "10Mbps", propagation: "5ms", regulator: "PER_FLOW" },
];

export const PATHS = [
  ["edge-core", "core-near"],
  ["edge-core", "core-far"],
];

/** Its two paths differ only in 4 ms of propagation. */
export const MULTICAST = {
  name: "radio",
  paths: PATHS,
  traffic: { tokenBucket: { rate: "500kbps", burst: "200B" } },
  packetSize: "200B",
  minPacketSize: "100B",
  sla: { maxDelay: "20ms", violationProbability: 0, maxJitter: "4ms" },
};

/** It takes 90% of `edge-core`, in the class that is best effort. */
export const BULK = {
  name: "bulk",
  path: ["edge-core"],
  traffic: { periodic: { interval: "1ms", packets: 1 } },
  packetSize: "1087B",
  trafficClass: 2,
};
