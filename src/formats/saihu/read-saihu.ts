import type { FlowInput, LinkInput, SlaInput } from "../../network/inputs.js";
import { exactDataSize, exactDuration, exactRate } from "../../network/quantities/format.js";
import { emptyDocument, type NetworkDocument, type ReadOptions, type Warn } from "../network-file.js";
import { listed } from "../wording.js";
import { chooseBuckets, chooseService, fastest, serverLoadsBps } from "./choose-segments.js";
import { parseSaihu, type SaihuFlow, type SaihuNetwork, type Segment } from "./parse-saihu.js";

const DEFAULT_MAX_DELAY = "1s";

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
  const sla = { maxDelay: options.maxDelay ?? DEFAULT_MAX_DELAY, violationProbability: 0 };
  const flows = [...buckets].flatMap(([flow, bucket]) => toFlows(flow, bucket, network.packetizer, sla));

  warnOfLooseness(network, warn);
  if (flows.length > 0 && options.maxDelay === undefined) {
    warn(
      `Saihu's flows have no SLA, so each was given ${DEFAULT_MAX_DELAY} in the worst case. --max-delay sets another.`,
    );
  }
  return { ...emptyDocument(), name: network.name, links, flows };
}

/** One flow for each path. The copies of a multicast flow send together, so they share a correlation group. */
function toFlows(flow: SaihuFlow, bucket: Segment, packetizer: boolean, sla: SlaInput): FlowInput[] {
  // No packet is larger than the burst that must hold it.
  const packetBits = packetizer ? (flow.maxPacketBits ?? bucket.offset) : 0;
  const burst = exactDataSize(Math.max(bucket.offset, packetBits));
  const shared = {
    traffic: { tokenBucket: { rate: exactRate(bucket.rateBps), burst } },
    packetSize: exactDataSize(packetBits),
    ...(flow.branches.length > 0 && { correlationGroup: flow.name }),
    sla,
  };
  return [
    { name: flow.name, path: flow.path, ...shared },
    ...flow.branches.map(({ name, path }, index) => ({ name: `${flow.name}/${name ?? index + 1}`, path, ...shared })),
  ];
}

function warnOfLooseness({ servers, flows }: SaihuNetwork, warn: Warn): void {
  const curved = [...servers, ...flows].filter(({ curve }) => curve.length > 1).map(({ name }) => name);
  if (curved.length > 0) warn(`Kept one segment of each curve of ${listed(curved)}, which is safe but may be looser.`);
  const multicast = flows.filter(({ branches }) => branches.length > 0).map(({ name }) => name);
  if (multicast.length > 0) {
    warn(`Made a flow of each multicast path of ${listed(multicast)}. A port that they share counts each of them.`);
  }
}
