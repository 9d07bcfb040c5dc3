import { findIpHeader } from "./link-layers.js";
import type { CapturedPacket } from "./records.js";

/** An IP address with one character for each 16 bits, which makes a cheap key: two for IPv4, eight for IPv6. */
export type Address = string;

/** Null where the packet does not show the field, as a later fragment does not show its ports. */
export interface Headers {
  readonly source: Address;
  readonly destination: Address;
  readonly protocol: number | null;
  readonly sourcePort: number | null;
  readonly destinationPort: number | null;
}

export const PROTOCOLS = {
  icmp: 1,
  igmp: 2,
  tcp: 6,
  udp: 17,
  dccp: 33,
  gre: 47,
  esp: 50,
  icmpv6: 58,
  sctp: 132,
  udplite: 136,
};
const WITH_PORTS = [PROTOCOLS.udp, PROTOCOLS.tcp, PROTOCOLS.sctp, PROTOCOLS.dccp, PROTOCOLS.udplite];
const [FRAGMENT, AUTHENTICATION] = [44, 51];
const IPV6_EXTENSIONS = [0, 43, FRAGMENT, AUTHENTICATION, 60];

export function hasPorts(protocol: number | null): boolean {
  return protocol === null || WITH_PORTS.includes(protocol);
}

/** The outermost IP header and the ports after it. "none" for a packet that is not IP. */
export function readHeaders(packet: CapturedPacket): Headers | "none" | "unknown" {
  const at = findIpHeader(packet);
  if (typeof at === "string") return at;
  if (at + 20 > packet.end) return "unknown";
  const version = packet.data.getUint8(at) >> 4;
  if (version === 4) return readIpv4(packet, at);
  return version === 6 && at + 40 <= packet.end ? readIpv6(packet, at) : "unknown";
}

function readIpv4(packet: CapturedPacket, at: number): Headers {
  const { data } = packet;
  const address = (start: number): Address => String.fromCharCode(data.getUint16(start), data.getUint16(start + 2));
  const isLaterFragment = (data.getUint16(at + 6) & 0x1fff) !== 0;
  const portsAt = isLaterFragment ? Infinity : at + 4 * (data.getUint8(at) & 0xf);
  return withPorts(packet, portsAt, data.getUint8(at + 9), address(at + 12), address(at + 16));
}

function readIpv6(packet: CapturedPacket, start: number): Headers {
  const { data, end } = packet;
  const address = (from: number): Address =>
    String.fromCharCode(...[0, 2, 4, 6, 8, 10, 12, 14].map((offset) => data.getUint16(from + offset)));
  let [protocol, at] = [data.getUint8(start + 6), start + 40];
  while (IPV6_EXTENSIONS.includes(protocol) && at + 4 <= end) {
    const [next, length] = [data.getUint8(at), data.getUint8(at + 1)];
    if (protocol === FRAGMENT) at = data.getUint16(at + 2) >> 3 === 0 ? at + 8 : Infinity;
    else at += protocol === AUTHENTICATION ? 4 * (length + 2) : 8 * (length + 1);
    protocol = next;
  }
  const known = IPV6_EXTENSIONS.includes(protocol) ? null : protocol;
  return withPorts(packet, at, known, address(start + 8), address(start + 24));
}

function withPorts(
  { data, end }: CapturedPacket,
  at: number,
  protocol: number | null,
  source: Address,
  destination: Address,
): Headers {
  const shown = hasPorts(protocol) && at + 4 <= end;
  const sourcePort = shown ? data.getUint16(at) : null;
  return { source, destination, protocol, sourcePort, destinationPort: shown ? data.getUint16(at + 2) : null };
}
