import { checkLinks } from "../../src/network/checks/check-link.js";
import type { FlowInput, LinkInput, NetworkInput } from "../../src/network/inputs.js";
import { shortestPaths } from "../../src/network/routing/shortest-paths.js";
import { Dice } from "../properties/support/dice.js";

const [SWITCHES, END_SYSTEMS, FLOWS, RECEIVERS] = [8, 100, 250, 4];
/** A ladder of four rungs, as along a fuselage. Its ports feed each other in cycles. */
const CABLES = [
  [0, 1],
  [2, 3],
  [4, 5],
  [6, 7],
  [0, 2],
  [2, 4],
  [4, 6],
  [1, 3],
  [3, 5],
  [5, 7],
];

/** An avionics network: virtual links of one frame in each bandwidth allocation gap, each to four receivers. */
export function generateAfdx(seed: number, port: Partial<LinkInput> = {}): NetworkInput {
  const dice = new Dice(seed);
  const endSystems = Array.from({ length: END_SYSTEMS }, (_, index) => `es${index}`);
  const cables = [
    ...CABLES.map((ends) => ends.map((end) => `sw${end}`)),
    ...endSystems.map((name, index) => [name, `sw${index % SWITCHES}`]),
  ];
  const links = cables.flatMap(([a, b]) =>
    [
      [a, b],
      [b, a],
    ].map(([from, to]) => {
      const latency = from.startsWith("sw") ? "16us" : null;
      return { name: `${from}-${to}`, from, to, rate: "100Mbps", overhead: "67B", latency, ...port };
    }),
  );
  const linksByName = new Map(checkLinks(links).map((link) => [link.name, link]));
  const flows = Array.from({ length: FLOWS }, (_, index): FlowInput => {
    const [from, ...receivers] = dice.shuffled(endSystems).slice(0, 1 + RECEIVERS);
    return {
      name: `vl${index}`,
      paths: receivers.flatMap((to) => [...shortestPaths(linksByName, { from, to, avoidLinks: [], maxPaths: 1 })]),
      traffic: { periodic: { interval: `${2 ** dice.integer(1, 7)}ms`, packets: 1 } },
      packetSize: `${dice.integer(17, 1471)}B`,
      trafficClass: dice.integer(0, 1),
      sla: { maxDelay: "50ms", violationProbability: 0 },
    };
  });
  return { links, flows };
}
