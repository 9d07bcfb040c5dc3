export interface TestPacket {
  nanoseconds: bigint;
  length: number;
  frame: Buffer;
}

export const hex = (digits: string): Buffer => Buffer.from(digits.replaceAll(" ", ""), "hex");
const word = (value: number): string => value.toString(16).padStart(4, "0");

export const MACS = "020000000002 020000000001";
export const udp = (port = 5004): string => `1000 ${word(port)} 0008 0000`;
/** From 192.0.2.1 to 192.0.2.2. */
export const ipv4 = (protocol = "11", fragment = "0000"): string =>
  `4500 001c 0001 ${fragment} 40${protocol} 0000 c0000201 c0000202`;
/** From 2001:db8::1 to 2001:db8::2. */
export const ipv6 = (next = "11"): string =>
  `60000000 0008 ${next}40 20010db8${"0".repeat(23)}1 20010db8${"0".repeat(23)}2`;
export const udpFrame = (port?: number): Buffer => hex(`${MACS} 0800 ${ipv4()} ${udp(port)}`);

/** Whole numbers of the given widths in bytes. */
function fields(big: boolean, ...values: [number, number | bigint][]): Buffer {
  return Buffer.concat(
    values.map(([width, value]) => {
      const bytes = hex(value.toString(16).padStart(2 * width, "0"));
      return big ? bytes : bytes.reverse();
    }),
  );
}

export function pcap(packets: TestPacket[], { big = false, nano = false, linkType = 1 } = {}): Buffer {
  const header = fields(big, [4, nano ? 0xa1b23c4d : 0xa1b2c3d4], [2, 2], [2, 4], [8, 0], [4, 65535], [4, linkType]);
  const records = packets.flatMap(({ nanoseconds, length, frame }) => {
    const fraction = (nanoseconds % 10n ** 9n) / (nano ? 1n : 1000n);
    return [fields(big, [4, nanoseconds / 10n ** 9n], [4, fraction], [4, frame.length], [4, length]), frame];
  });
  return Buffer.concat([header, ...records]);
}

/** The blocks of pcapng in one byte order. */
export function pcapng(big = false) {
  const block = (type: number, ...parts: Buffer[]): Buffer => {
    const body = Buffer.concat(parts);
    const padding = Buffer.alloc(-body.length & 3);
    const length = fields(big, [4, 12 + body.length + padding.length]);
    return Buffer.concat([fields(big, [4, type]), length, body, padding, length]);
  };
  return {
    block,
    section: block(0x0a0d0d0a, fields(big, [4, 0x1a2b3c4d], [2, 1], [2, 0], [8, 2n ** 64n - 1n])),
    describe: (resolution = 6, offsetSeconds = 0): Buffer =>
      block(
        1,
        fields(big, [2, 1], [2, 0], [4, 0]),
        fields(big, [2, 9], [2, 1], [1, resolution], [3, 0], [2, 14], [2, 8], [8, offsetSeconds], [4, 0]),
      ),
    packet: (source: number, ticks: bigint, length: number, frame = udpFrame()): Buffer =>
      block(
        6,
        fields(big, [4, source], [4, ticks >> 32n], [4, ticks % 2n ** 32n], [4, frame.length], [4, length]),
        frame,
      ),
  };
}
