import { z } from "zod";
import { type FieldPath, invalid } from "../../network/input-error.js";
import { parseDataSize, parseDuration } from "../../network/quantities/parse.js";
import { distinctPaths } from "../foreign-flows.js";
import { boolean, checkShape, choice, readNumber, text } from "../shape.js";
import { parseFileRate } from "../tc-units.js";
import { refuseEquipmentAttribute } from "../unmodelled.js";

/** One piece of a curve: a token bucket with its burst in bits, or a rate-latency curve with its latency in seconds. */
export interface Segment {
  readonly rateBps: number;
  readonly offset: number;
}

export interface SaihuServer {
  readonly name: string;
  readonly curve: readonly Segment[];
  readonly capacityBps: number | null;
}

export interface SaihuFlow {
  readonly name: string;
  readonly curve: readonly Segment[];
  /** Its own and those of `multicast`, each once. */
  readonly paths: string[][];
  readonly maxPacketBits: number | null;
  readonly minPacketBits: number | null;
}

export interface SaihuNetwork {
  readonly name: string | null;
  readonly multiplexing: "FIFO" | "ARBITRARY";
  readonly packetizer: boolean;
  readonly servers: readonly SaihuServer[];
  readonly flows: readonly SaihuFlow[];
}

const unitsShape = z.looseObject({ time_unit: text.nullish(), data_unit: text.nullish(), rate_unit: text.nullish() });
const list = z.array(text).min(1);
const fileShape = z.looseObject({
  network: unitsShape.extend({
    name: text.nullish(),
    multiplexing: choice(["FIFO", "ARBITRARY"]).nullish(),
    packetizer: boolean.nullish(),
    capacity: text.nullish(),
    max_packet_length: text.nullish(),
    min_packet_length: text.nullish(),
  }),
  servers: z.array(
    unitsShape.extend({
      name: text,
      service_curve: z.object({ rates: list, latencies: list }),
      capacity: text.nullish(),
    }),
  ),
  flows: z.array(
    unitsShape.extend({
      name: text,
      path: list,
      multicast: z.array(z.object({ path: list })).nullish(),
      arrival_curve: z.object({ rates: list, bursts: list }),
      max_packet_length: text.nullish(),
      min_packet_length: text.nullish(),
    }),
  ),
});

type Units = z.infer<typeof unitsShape>;
type Read = (value: string, field: FieldPath) => number;

export function parseSaihu(data: unknown): SaihuNetwork {
  const file = checkShape(fileShape, data);
  const { network, servers, flows } = file;
  for (const object of [file, network, ...servers, ...flows]) {
    for (const [key, value] of Object.entries(object)) refuseEquipmentAttribute(key, value);
  }
  const shared = readers(network, network);
  const capacityBps = optional(shared.rate, network.capacity, ["network", "capacity"]);
  const maxPacketBits = optional(shared.size, network.max_packet_length, ["network", "max_packet_length"]);
  const minPacketBits = optional(shared.size, network.min_packet_length, ["network", "min_packet_length"]);
  return {
    name: network.name ?? null,
    // No order is assumed unless the file states one.
    multiplexing: network.multiplexing ?? "ARBITRARY",
    packetizer: network.packetizer ?? false,
    servers: servers.map((server, index) => {
      const [read, field] = [readers(server, network), ["servers", String(index)]];
      const { rates, latencies } = server.service_curve;
      return {
        name: server.name,
        curve: readCurve(rates, read.rate, latencies, read.time, [...field, "service_curve"]),
        capacityBps: optional(read.rate, server.capacity, [...field, "capacity"]) ?? capacityBps,
      };
    }),
    flows: flows.map((flow, index) => {
      const [read, field] = [readers(flow, network), ["flows", String(index)]];
      const { rates, bursts } = flow.arrival_curve;
      return {
        name: flow.name,
        curve: readCurve(rates, read.rate, bursts, read.size, [...field, "arrival_curve"]),
        paths: distinctPaths([flow, ...(flow.multicast ?? [])].map(({ path }) => path)),
        maxPacketBits: optional(read.size, flow.max_packet_length, [...field, "max_packet_length"]) ?? maxPacketBits,
        minPacketBits: optional(read.size, flow.min_packet_length, [...field, "min_packet_length"]) ?? minPacketBits,
      };
    }),
  };
}

/** A bare number takes the unit of its own object, else the network's, else seconds and bits. */
function readers(own: Units, network: Units): Record<"rate" | "time" | "size", Read> {
  const reader =
    (parse: Read, key: keyof Units, base: string): Read =>
    (value, field) =>
      parse(readNumber(value) === null ? value : `${value} ${own[key] ?? network[key] ?? base}`, field);
  return {
    rate: reader(parseFileRate, "rate_unit", "bps"),
    time: reader(parseDuration, "time_unit", "s"),
    size: reader(parseDataSize, "data_unit", "b"),
  };
}

function optional(read: Read, value: string | null | undefined, field: FieldPath): number | null {
  return value == null ? null : read(value, field);
}

function readCurve(rates: string[], readRate: Read, offsets: string[], readOffset: Read, field: FieldPath): Segment[] {
  if (rates.length !== offsets.length) {
    throw invalid(field, `must have two lists of one length, not of ${rates.length} and ${offsets.length}`);
  }
  return rates.map((rate, index) => ({ rateBps: readRate(rate, field), offset: readOffset(offsets[index], field) }));
}
