import { quote } from "../../network/input-error.js";
import type { FlowInput } from "../../network/inputs.js";
import { exactDataSize, exactDuration, exactRate } from "../../network/quantities/format.js";
import { packetFields } from "../foreign-flows.js";
import type { Notes } from "../notes.js";
import type { Element } from "./element.js";

/** What the file as a whole says of its flows' packets. */
export interface Framing {
  readonly network: Element;
  /** Whether it is written for xTFA and Saihu, and not for WoPANets. */
  readonly isXtfa: boolean;
  readonly isFluid: boolean;
}

interface Bucket {
  readonly rateBps: number;
  readonly burstBits: number;
}

interface Schedule extends Bucket {
  readonly periodSeconds: number;
  readonly packets: number;
  readonly hasJitter: boolean;
}

type Demand = Pick<FlowInput, "traffic" | "packetSize" | "minPacketSize">;

const XTFA_OVERHEAD_BITS = 16 * 8;
const XTFA_LEAST_FRAME_BITS = 64 * 8;
const SAME_WITHIN = 1e-9;

export function readDemand(flow: Element, framing: Framing, notes: Notes): Demand {
  const name = flow.needed("name");
  const bucket = readBucket(flow);
  const { largestBits, leastBits } = readPacketSizes(flow, framing, notes);
  const schedule = readSchedule(flow, largestBits);

  if (schedule && (!bucket || isSame(bucket, schedule))) {
    if (!schedule.hasJitter) {
      const periodic = { interval: exactDuration(schedule.periodSeconds), packets: schedule.packets };
      return { traffic: { periodic }, ...packetFields(largestBits ?? 0, leastBits) };
    }
    // Its packets are still counted, so it cannot spend its bucket on many small ones, each with overhead.
    const isCounted = Boolean(framing.network.bits("overhead"));
    if (isCounted && leastBits !== largestBits) notes.add("Took every packet to be of the largest size in", name);
    return { traffic: toTraffic(schedule), ...packetFields(largestBits ?? 0, isCounted ? largestBits : leastBits) };
  }
  if (!bucket) return flow.refuse("period", 'is missing, and so is arrival-curve="leaky-bucket"');

  if (schedule) notes.add("Took a bucket that covers both the `period` and the leaky bucket of", name);
  if (framing.isFluid) notes.add("The `technology` has IS without PK, so these flows are fluid:", name);
  const packetBits = framing.isFluid ? 0 : (largestBits ?? bucket.burstBits);
  if (packetBits > bucket.burstBits) notes.add("Raised the burst to one packet in", name);
  const rateBps = Math.max(bucket.rateBps, schedule?.rateBps ?? 0);
  const burstBits = Math.max(bucket.burstBits, schedule?.burstBits ?? 0, packetBits);
  return { traffic: toTraffic({ rateBps, burstBits }), ...packetFields(packetBits, leastBits) };
}

function readBucket(flow: Element): Bucket | null {
  const isNamed = flow.word("arrival-curve", ["leaky-bucket", "periodic"]) === "leaky-bucket";
  const [rateBps, burstBits] = [flow.rateBps("lb-rate"), flow.bits("lb-burst")];
  if (!isNamed && rateBps === undefined && burstBits === undefined) return null;
  return {
    rateBps: rateBps ?? flow.refuse("lb-rate", "is missing"),
    burstBits: burstBits ?? flow.refuse("lb-burst", "is missing"),
  };
}

/** A periodic flow, with the bucket that just holds it. */
function readSchedule(flow: Element, packetBits: number | undefined): Schedule | null {
  const periodSeconds = flow.seconds("period");
  const jitterSeconds = flow.seconds("jitter") ?? 0;
  const count = flow.text("max-simultaneous-packets") ?? "1";
  if (!/^[1-9]\d*$/.test(count)) flow.refuse("max-simultaneous-packets", `must be 1 or more, not ${quote(count)}`);
  if (periodSeconds === undefined) {
    if (jitterSeconds === 0 && count === "1") return null;
    return flow.refuse(jitterSeconds > 0 ? "jitter" : "max-simultaneous-packets", "needs a `period`");
  }
  if (periodSeconds === 0) flow.refuse("period", "must be above zero");
  if (packetBits === undefined) return flow.refuse("max-payload", "is missing");
  const packets = Number(count);
  return {
    periodSeconds,
    packets,
    hasJitter: jitterSeconds > 0,
    rateBps: (packets * packetBits) / periodSeconds,
    burstBits: packets * packetBits * (1 + jitterSeconds / periodSeconds),
  };
}

/** Without the network's `overhead`, which the links add. Where the tools would differ, the larger packet is taken. */
function readPacketSizes(
  flow: Element,
  { network, isXtfa }: Framing,
  notes: Notes,
): { largestBits?: number; leastBits?: number } {
  const linkOverheadBits = network.bits("overhead") ?? 0;
  const addedBits = Math.max(0, (flow.bits("overhead") ?? (isXtfa ? XTFA_OVERHEAD_BITS : 0)) - linkOverheadBits);
  const [most, least] = ["maximum-packet-size", "minimum-packet-size"].map(
    (key) => flow.bits(key) ?? network.bits(key),
  );
  const [mostPayload, leastPayload] = [flow.bits("max-payload"), flow.bits("min-payload")];
  if (leastPayload !== undefined && mostPayload !== undefined && leastPayload > mostPayload) {
    flow.refuse("min-payload", "is above `max-payload`");
  }
  const framed = (payloadBits: number | undefined, floorBits: number | undefined): number | undefined =>
    payloadBits === undefined ? floorBits : Math.max(payloadBits + addedBits, floorBits ?? 0);
  const isPadded = isXtfa && mostPayload !== undefined && most === undefined;
  const largestBits = framed(mostPayload, isPadded ? XTFA_LEAST_FRAME_BITS - linkOverheadBits : most);
  if (mostPayload !== undefined && largestBits !== mostPayload) {
    notes.add("As xTFA does, added overhead or padding to the payload of", flow.needed("name"));
  }
  return { largestBits, leastBits: framed(leastPayload, least) };
}

function toTraffic({ rateBps, burstBits }: Bucket): FlowInput["traffic"] {
  return { tokenBucket: { rate: exactRate(rateBps), burst: exactDataSize(burstBits) } };
}

function isSame(a: Bucket, b: Bucket): boolean {
  return (["rateBps", "burstBits"] as const).every((key) => Math.abs(a[key] - b[key]) <= SAME_WITHIN * b[key]);
}
