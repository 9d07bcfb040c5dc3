import type { FlowInput, LinkInput, SlaInput } from "../../network/inputs.js";
import { exactDataSize, exactDuration, exactRate } from "../../network/quantities/format.js";
import { DEFAULT_MAX_DELAY, packetFields, pathFields, worstCaseSla } from "../foreign-flows.js";
import { emptyDocument, type NetworkDocument, type ReadOptions, type Warn } from "../network-file.js";
import { listed } from "../wording.js";
import { parseSaihu, type SaihuFlow, type SaihuNetwork, type SaihuServer, type Segment } from "./parse-saihu.js";

export function readSaihu(data: unknown, options: ReadOptions, warn: Warn): NetworkDocument {
  const network = parseSaihu(data);
  const buckets = chooseBuckets(network);
  const loadsBps = serverLoadsBps(buckets);
  const links = network.servers.map((server): LinkInput => {
    const { rateBps, offset } = chooseService(server, loadsBps.get(server.name) ?? 0);
    return {
      name: server.name,
      rate: exactRate(rateBps),
      lineRate: exactRate(server.capacityBps ?? fastest(server.curve).rateBps),
      latency: exactDuration(offset),
      scheduler: network.multiplexing,
    };
  });
  const sla = worstCaseSla(options.maxDelay ?? DEFAULT_MAX_DELAY);
  const flows = [...buckets].map(([flow, bucket]) => toFlow(flow, bucket, network.packetizer, sla));

  warnOfLooseness(network, warn);
  if (flows.length > 0 && options.maxDelay === undefined) {
    warn(
      `Saihu's flows have no SLA, so each was given ${DEFAULT_MAX_DELAY} in the worst case. --max-delay sets another.`,
    );
  }
  return { ...emptyDocument(), name: network.name, links, flows };
}

function toFlow(flow: SaihuFlow, bucket: Segment, packetizer: boolean, sla: SlaInput): FlowInput {
  // No packet is larger than the burst that must hold it.
  const packetBits = packetizer ? (flow.maxPacketBits ?? bucket.offset) : 0;
  const burst = exactDataSize(Math.max(bucket.offset, packetBits));
  return {
    name: flow.name,
    ...pathFields(flow.paths),
    traffic: { tokenBucket: { rate: exactRate(bucket.rateBps), burst } },
    ...packetFields(packetBits, flow.minPacketBits ?? undefined),
    sla,
  };
}

function warnOfLooseness({ servers, flows }: SaihuNetwork, warn: Warn): void {
  const curved = [...servers, ...flows].filter(({ curve }) => curve.length > 1).map(({ name }) => name);
  if (curved.length > 0) warn(`Kept one segment of each curve of ${listed(curved)}, which is safe but may be looser.`);
}

// A link has one rate-latency curve and a flow one token bucket. Any one segment of Saihu's curves is a valid, looser
// curve. The first segment gives the least delay while queues are short, but only the later ones may be stable.

/** Each flow's bucket: the one with the least burst, or the least rate where that would overload a server. */
function chooseBuckets({ servers, flows }: SaihuNetwork): Map<SaihuFlow, Segment> {
  const first = new Map(flows.map((flow) => [flow, byOffset(flow.curve)[0]]));
  const loadsBps = serverLoadsBps(first);
  const overloaded = new Set(
    servers.filter(({ name, curve }) => (loadsBps.get(name) ?? 0) >= fastest(curve).rateBps).map(({ name }) => name),
  );
  const isOverloading = (flow: SaihuFlow): boolean => hopsOf(flow).some((server) => overloaded.has(server));
  return new Map([...first].map(([flow, bucket]) => [flow, isOverloading(flow) ? byRate(flow.curve)[0] : bucket]));
}

/** The segment with the least latency among those that can carry the load. */
function chooseService({ curve }: SaihuServer, loadBps: number): Segment {
  return byOffset(curve).find(({ rateBps }) => rateBps > loadBps) ?? fastest(curve);
}

function serverLoadsBps(buckets: ReadonlyMap<SaihuFlow, Segment>): Map<string, number> {
  const loadsBps = new Map<string, number>();
  for (const [flow, { rateBps }] of buckets) {
    for (const server of hopsOf(flow)) loadsBps.set(server, (loadsBps.get(server) ?? 0) + rateBps);
  }
  return loadsBps;
}

function fastest(curve: readonly Segment[]): Segment {
  return byRate(curve)[curve.length - 1];
}

/** A server for each copy: paths that begin alike carry one. */
function hopsOf({ paths }: SaihuFlow): string[] {
  const copies = paths.flatMap((path) =>
    path.map((server, hop) => [JSON.stringify(path.slice(0, hop + 1)), server] as const),
  );
  return [...new Map(copies).values()];
}

function byOffset(curve: readonly Segment[]): Segment[] {
  return curve.toSorted((a, b) => a.offset - b.offset);
}

function byRate(curve: readonly Segment[]): Segment[] {
  return curve.toSorted((a, b) => a.rateBps - b.rateBps);
}
