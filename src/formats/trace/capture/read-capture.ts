import { counted } from "../../../network/counted.js";
import { InputError } from "../../../network/input-error.js";
import { formatDataSize } from "../../../network/quantities/format.js";
import { type FlowFilter, isInFlow } from "./flow-filter.js";
import { type CapturedFlow, FlowTally } from "./flow-tally.js";
import { readHeaders } from "./headers.js";
import { ETHERNET, LINK_LAYERS } from "./link-layers.js";
import { pcapFormat } from "./pcap.js";
import { pcapngFormat } from "./pcapng.js";
import { type CapturedPacket, type OnPacket, readRecords, type RecordFormat } from "./records.js";

export interface Capture {
  /** The largest of the flows that were picked. */
  readonly flows: readonly CapturedFlow[];
  /** Which bytes the lengths count, and what that means for a link's `overhead`. */
  readonly notes: readonly string[];
  readonly warnings: string[];
}

/** `nanoseconds` are from the first packet, and negative for an earlier one. */
export type OnArrival = (nanoseconds: number, bytes: number) => void;

export const SIGNATURE_BYTES = 12;
export const MOST_PACKETS = 200_000_000;
/** A longer silence comes from a clock that was set, or from joined files. It would pass for a very low rate. */
const LONGEST_SILENCE_SECONDS = 30 * 86_400;
const LEAST_ETHERNET_BYTES = 60;
const LARGEST_JUMBO_BYTES = 9238;

/** `start` is the file's first `SIGNATURE_BYTES`, or all of a shorter one. */
export function isCapture(start: Uint8Array): boolean {
  return formatOf(start, () => undefined) !== null;
}

/** Reads pcap or pcapng, and reports the packets that pass the filter. `chunks` are the whole file, `start` included. */
export async function readCapture(
  start: Uint8Array,
  chunks: AsyncIterable<Uint8Array>,
  filter: FlowFilter,
  onArrival: OnArrival,
): Promise<Capture> {
  const picker = new PacketPicker(filter, onArrival);
  const format = formatOf(start, (packet) => picker.take(packet));
  if (!format) throw new InputError("The file is neither pcap nor pcapng.");
  await readRecords(chunks, format);
  return picker.finish();
}

function formatOf(start: Uint8Array, onPacket: OnPacket): RecordFormat | null {
  if (start.length < 4) return null;
  const view = new DataView(start.buffer, start.byteOffset, start.length);
  return pcapFormat(view, onPacket) ?? pcapngFormat(view, onPacket);
}

class PacketPicker {
  private readonly picked = new FlowTally();
  /** Counted only until a packet is picked, to show what there is to pick. */
  private readonly others = new FlowTally();
  private readonly linkTypes = new Set<number>();
  private readonly interfaces = new Set<number>();
  private readonly counts = { all: 0, picked: 0, unsure: 0, unpadded: 0, oversized: 0 };
  private first: CapturedPacket | null = null;
  private lastSeconds = 0;

  constructor(
    private readonly filter: FlowFilter,
    private readonly onArrival: OnArrival,
  ) {}

  take(packet: CapturedPacket): void {
    const { filter, counts } = this;
    const { seconds, nanoseconds, lengthBytes, linkType, interfaceNumber } = packet;
    if (lengthBytes === 0) return;
    counts.all++;
    if ((filter.interfaceNumber ?? interfaceNumber) !== interfaceNumber) return;
    if (filter.tests.length > 0 && !LINK_LAYERS.has(linkType)) {
      throw new InputError(
        `No flow can be picked from link type ${linkType}. Pick it first, with tshark -Y FILTER -w FILE.`,
      );
    }
    const headers = readHeaders(packet);
    const belongs = isInFlow(filter, headers);
    if (typeof headers !== "string" && (belongs !== false || counts.picked === 0)) {
      (belongs === false ? this.others : this.picked).add(headers, lengthBytes);
    }
    if (belongs === false) return;

    if (this.first && Math.abs(seconds - this.lastSeconds) > LONGEST_SILENCE_SECONDS) {
      throw new InputError("The capture's clock jumps by over 30 days. Cut it there, with editcap -A or -B.");
    }
    if (++counts.picked > MOST_PACKETS)
      throw new InputError(`The capture has over ${MOST_PACKETS} packets: pick a flow.`);
    if (belongs === null) counts.unsure++;
    if (linkType === ETHERNET && lengthBytes < LEAST_ETHERNET_BYTES) counts.unpadded++;
    if (lengthBytes > LARGEST_JUMBO_BYTES) counts.oversized++;
    this.linkTypes.add(linkType);
    this.interfaces.add(interfaceNumber);
    this.first ??= packet;
    this.lastSeconds = seconds;
    this.onArrival((seconds - this.first.seconds) * 1e9 + (nanoseconds - this.first.nanoseconds), lengthBytes);
  }

  finish(): Capture {
    const { all, picked, unsure } = this.counts;
    if (all === 0) throw new InputError("The capture has no packets.");
    if (picked === unsure) {
      const flows = describeFlows([...this.others.largest(), ...this.picked.largest()]);
      const hint = flows.length > 0 ? [" Its largest flows are:", ...flows].join("\n") : "";
      throw new InputError(`None of the capture's ${counted(all, "packet")} is seen to be of that flow.${hint}`);
    }
    return { flows: this.picked.largest(), notes: [...this.linkTypes].map(describeLengths), warnings: this.warnings() };
  }

  private warnings(): string[] {
    const { unsure, unpadded, oversized } = this.counts;
    return [
      unsure > 0 &&
        `Counted ${counted(unsure, "packet")} that may be of another flow: fragments, or captured too short to tell.`,
      this.interfaces.size > 1 &&
        `Took the packets of ${this.interfaces.size} interfaces together, so some may count twice. --interface picks one, by its number from 0.`,
      unpadded > 0 &&
        `Counted ${counted(unpadded, "frame")} below ${LEAST_ETHERNET_BYTES}B as captured. Ethernet pads them to that, so add the difference to the link's overhead.`,
      oversized > 0 &&
        `Found ${counted(oversized, "packet")} above any jumbo frame. If the host joins segments (TSO, GRO), the wire carries more headers than the capture shows.`,
    ].filter((warning) => warning !== false);
  }
}

export function describeFlows(flows: readonly CapturedFlow[]): string[] {
  return flows.map(
    ({ options, packets, bytes }) => `  ${options}  (${counted(packets, "packet")}, ${formatDataSize(8 * bytes)})`,
  );
}

function describeLengths(linkType: number): string {
  const layer = LINK_LAYERS.get(linkType);
  if (!layer) return `Sizes are original lengths, with the header of link type ${linkType}.`;
  const overhead = 38 - layer.headerBytes;
  return `Sizes are original lengths: the IP packet and ${layer.counts}. On Ethernet, a link's overhead must add at least ${overhead}B to them.`;
}
