import { type Flow, pathsOf, toFlowInput } from "../../../src/network/flow.js";
import { type Link, toLinkInput } from "../../../src/network/link.js";
import type { Network } from "../../../src/network/network.js";
import { checked } from "./random-equipment.js";
import { WATCHED } from "./random-network.js";

/** A property gives one line for each fault that it finds. A line starts with the method at fault and a colon. */
export type Property = (network: Network) => string[];

const PLAINER_LINKS: ((link: Link) => Partial<Link>)[] = [
  () => ({ scheduler: "FIFO", weights: [], classes: undefined }),
  () => ({ overheadBits: undefined }),
  () => ({ regulator: undefined }),
  ...[{ bestEffortBits: null }, { idleSlopeBps: null }, { bufferBits: null }].map((plain) => (link: Link) => ({
    classes: link.classes?.map((one) => ({ ...one, ...plain })),
  })),
  () => ({ service: { kind: "constant" } }),
  () => ({ bufferBits: Infinity }),
  () => ({ latencySeconds: 0 }),
  () => ({ propagationSeconds: 0 }),
  (link) => (link.service.kind === "poisson" ? {} : { lineRateBps: link.rateBps }),
];

const PLAINER_FLOWS: ((flow: Flow) => Partial<Flow>)[] = [
  () => ({ correlationGroup: null }),
  () => ({ otherPaths: undefined }),
  (flow) => (flow.minPacketBits ? { minPacketBits: flow.packetBits } : {}),
  () => ({ sources: 1 }),
  () => ({ trafficClass: 0 }),
];

type Simplification = (network: Network) => Network;

function simplificationsOf({ links, flows }: Network): Simplification[] {
  const edit = <T extends { name: string }>(items: readonly T[], name: string, change: (item: T) => Partial<T>) =>
    items.map((item) => (item.name === name ? { ...item, ...change(item) } : item));
  return [
    ...flows.map(({ name }) => (n: Network) => ({ ...n, flows: n.flows.filter((flow) => flow.name !== name) })),
    ...links.map(
      ({ name }) =>
        (n: Network) =>
          withoutLink(n, name),
    ),
    ...links.flatMap(({ name }) =>
      PLAINER_LINKS.map((plain) => (n: Network) => ({ ...n, links: edit(n.links, name, plain) })),
    ),
    ...flows.flatMap(({ name }) =>
      PLAINER_FLOWS.map((plain) => (n: Network) => ({ ...n, flows: edit(n.flows, name, plain) })),
    ),
  ];
}

function withoutLink({ links, flows }: Network, name: string): Network {
  return {
    links: links.filter((link) => link.name !== name),
    flows: flows.flatMap((flow) => {
      const paths = pathsOf(flow).map((path) => path.filter((hop) => hop !== name));
      const [path, ...others] = paths.filter(({ length }) => length > 0);
      return path ? [{ ...flow, path, otherPaths: others.length > 0 ? others : undefined }] : [];
    }),
  };
}

function isValid(network: Network): boolean {
  try {
    return Boolean(checked(network));
  } catch {
    return false;
  }
}

function describeNetwork({ links, flows }: Network): string {
  const input = { links: links.map(toLinkInput), flows: flows.map(toFlowInput) };
  return JSON.stringify(input, (_, value) => value ?? undefined);
}

/** Null if the property holds. Else its faults on the plainest network found on which the same method still fails. */
export function counterExample(network: Network, property: Property): string | null {
  let faults = property(network);
  if (faults.length === 0) return null;
  const culprit = faults[0].slice(0, faults[0].indexOf(":") + 1);
  for (const simplify of simplificationsOf(network)) {
    const plainer = simplify(network);
    if (!plainer.flows.some(({ name }) => name === WATCHED)) continue;
    if (describeNetwork(plainer) === describeNetwork(network)) continue;
    if (isValid(network) && !isValid(plainer)) continue;
    const found = property(plainer);
    if (found.some((fault) => fault.startsWith(culprit))) [network, faults] = [plainer, found];
  }
  return [...faults, describeNetwork(network)].join("\n");
}
