import { checkLengths, corrupt, type OnPacket, type RecordFormat } from "./records.js";

// The format is that of draft-ietf-opsawg-pcap.

interface Variant {
  readonly tickNanoseconds: number;
  readonly headerBytes: number;
}

const FILE_HEADER_BYTES = 24;
const VARIANTS = new Map<number, Variant>([
  [0xa1b2c3d4, { tickNanoseconds: 1000, headerBytes: 16 }],
  [0xa1b23c4d, { tickNanoseconds: 1, headerBytes: 16 }],
  // Old Linux systems and some routers add eight bytes to each packet's header.
  [0xa1b2cd34, { tickNanoseconds: 1000, headerBytes: 24 }],
]);

/** Null if the file does not start as pcap does. */
export function pcapFormat(start: DataView, onPacket: OnPacket): RecordFormat | null {
  const little = VARIANTS.has(start.getUint32(0, true));
  const variant = VARIANTS.get(start.getUint32(0, little));
  if (!variant) return null;
  let linkType: number | null = null;
  return {
    lengthAt: (data, at) =>
      linkType === null ? FILE_HEADER_BYTES : variant.headerBytes + data.getUint32(at + 8, little),
    read(data, at, length) {
      if (linkType === null) {
        const version = data.getUint16(at + 4, little);
        if (version !== 2) throw corrupt(`it claims version ${version} of pcap`);
        linkType = data.getUint32(at + 20, little) & 0xffff;
        return;
      }
      const nanoseconds = data.getUint32(at + 4, little) * variant.tickNanoseconds;
      if (nanoseconds > 1e9) throw corrupt("the fraction of a packet's time is above a second");
      const lengthBytes = data.getUint32(at + 12, little);
      checkLengths(length - variant.headerBytes, lengthBytes);
      const seconds = data.getUint32(at, little);
      const [start, end] = [at + variant.headerBytes, at + length];
      onPacket({ seconds, nanoseconds, lengthBytes, interfaceNumber: 0, linkType, data, start, end });
    },
  };
}
