import { InputError } from "../../../network/input-error.js";
import { checkLengths, corrupt, type OnPacket, type RecordFormat } from "./records.js";

// The format is that of draft-ietf-opsawg-pcapng.

const BLOCKS = { section: 0x0a0d0d0a, interface: 1, obsoletePacket: 2, simplePacket: 3, packet: 6 };
const OPTIONS = { end: 0, timeResolution: 9, timeOffset: 14 };
const BYTE_ORDER_MAGIC = 0x1a2b3c4d;
const MOST_INTERFACES = 65_536;

interface Interface {
  readonly linkType: number;
  readonly ticksPerSecond: bigint;
  readonly offsetSeconds: number;
}

/** Null if the file does not start as pcapng does. */
export function pcapngFormat(start: DataView, onPacket: OnPacket): RecordFormat | null {
  // Blank lines of text can spell the block's type, but not the magic after it.
  if (start.getUint32(0) !== BLOCKS.section || (start.byteLength >= 12 && isLittleEndian(start, 0) === null))
    return null;
  return new Pcapng(onPacket);
}

function isLittleEndian(data: DataView, section: number): boolean | null {
  return [true, false].find((little) => data.getUint32(section + 8, little) === BYTE_ORDER_MAGIC) ?? null;
}

class Pcapng implements RecordFormat {
  private little = true;
  private interfaces: Interface[] = [];

  constructor(private readonly onPacket: OnPacket) {}

  lengthAt(data: DataView, at: number): number {
    if (data.getUint32(at) === BLOCKS.section) {
      const little = isLittleEndian(data, at);
      if (little === null) throw corrupt("a section does not give its byte order");
      this.little = little;
    }
    return data.getUint32(at + 4, this.little);
  }

  read(data: DataView, at: number, length: number): void {
    const end = at + length - 4;
    if (data.getUint32(end, this.little) !== length) throw corrupt("a block's two lengths differ");
    const type = data.getUint32(at, this.little);
    if (type === BLOCKS.packet || type === BLOCKS.obsoletePacket) this.readPacket(data, at, end, type);
    else if (type === BLOCKS.interface) this.readInterface(data, at, end);
    else if (type === BLOCKS.section) this.readSection(data, at, end);
    else if (type === BLOCKS.simplePacket) {
      throw new InputError(
        "The capture has simple packet blocks, which give no times. Capture with dumpcap or tcpdump.",
      );
    }
  }

  private readSection(data: DataView, at: number, end: number): void {
    if (at + 24 > end) throw corrupt("a section's header is too short");
    const version = data.getUint16(at + 12, this.little);
    if (version !== 1) throw corrupt(`it claims version ${version} of pcapng`);
    this.interfaces = [];
  }

  private readInterface(data: DataView, at: number, end: number): void {
    if (at + 16 > end) throw corrupt("an interface's description is too short");
    if (this.interfaces.length === MOST_INTERFACES) throw corrupt(`it has over ${MOST_INTERFACES} interfaces`);
    let [ticksPerSecond, offsetSeconds] = [1_000_000n, 0];
    for (let option = at + 16; option + 4 <= end;) {
      const [code, length] = [data.getUint16(option, this.little), data.getUint16(option + 2, this.little)];
      if (code === OPTIONS.end) break;
      if (option + 4 + length > end) throw corrupt("an interface's option is longer than its block");
      if (code === OPTIONS.timeResolution && length === 1) {
        const resolution = data.getUint8(option + 4);
        ticksPerSecond = (resolution & 0x80 ? 2n : 10n) ** BigInt(resolution & 0x7f);
      } else if (code === OPTIONS.timeOffset && length === 8) {
        offsetSeconds = Number(data.getBigInt64(option + 4, this.little));
      }
      option += 4 + 4 * Math.ceil(length / 4);
    }
    this.interfaces.push({ linkType: data.getUint16(at + 8, this.little), ticksPerSecond, offsetSeconds });
  }

  private readPacket(data: DataView, at: number, blockEnd: number, type: number): void {
    const { little } = this;
    const start = at + 28;
    if (start > blockEnd) throw corrupt("a packet's block is too short");
    const interfaceNumber = type === BLOCKS.packet ? data.getUint32(at + 8, little) : data.getUint16(at + 8, little);
    const source = this.interfaces.at(interfaceNumber);
    if (!source) throw corrupt(`a packet is from interface ${interfaceNumber}, which is not described`);
    const [end, lengthBytes] = [start + data.getUint32(at + 20, little), data.getUint32(at + 24, little)];
    if (end > blockEnd) throw corrupt("a packet is longer than its block");
    checkLengths(end - start, lengthBytes);

    const { linkType, ticksPerSecond, offsetSeconds } = source;
    const ticks = (BigInt(data.getUint32(at + 12, little)) << 32n) | BigInt(data.getUint32(at + 16, little));
    const seconds = Number(ticks / ticksPerSecond) + offsetSeconds;
    const nanoseconds = Math.round(Number(ticks % ticksPerSecond) * (1e9 / Number(ticksPerSecond)));
    this.onPacket({ seconds, nanoseconds, lengthBytes, interfaceNumber, linkType, data, start, end });
  }
}
