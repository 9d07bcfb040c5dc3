import type { CapturedPacket } from "./records.js";

interface LinkLayer {
  /** What a packet's length counts besides the IP packet. */
  readonly counts: string;
  readonly headerBytes: number;
  /** Where its header has the EtherType. Absent if only the IP header's version tells. */
  readonly etherTypeAt?: number;
}

export const ETHERNET = 1;
const RAW_IP: LinkLayer = { counts: "no link header", headerBytes: 0 };
const LOOPBACK: LinkLayer = { counts: "a loopback header of 4B", headerBytes: 4 };

/** By the numbers of tcpdump's list of link types. */
export const LINK_LAYERS = new Map<number, LinkLayer>([
  [0, LOOPBACK],
  [ETHERNET, { counts: "the Ethernet header of 14B and any VLAN tags", headerBytes: 14, etherTypeAt: 12 }],
  [12, RAW_IP],
  [14, RAW_IP],
  [101, RAW_IP],
  [108, LOOPBACK],
  [113, { counts: "a Linux cooked header of 16B", headerBytes: 16, etherTypeAt: 14 }],
  [228, RAW_IP],
  [229, RAW_IP],
  [276, { counts: "a Linux cooked header of 20B", headerBytes: 20, etherTypeAt: 0 }],
]);

const IP_TYPES = [0x0800, 0x86dd];
const VLAN_TYPES = [0x8100, 0x88a8, 0x9100];
const MPLS_TYPES = [0x8847, 0x8848];
const PPPOE_TYPE = 0x8864;
const PPP_IP_PROTOCOLS = [0x21, 0x57];

/** Where the IP header starts. "unknown" if the link layer is, or if too little of the packet was captured. */
export function findIpHeader({ linkType, data, start, end }: CapturedPacket): number | "none" | "unknown" {
  const layer = LINK_LAYERS.get(linkType);
  if (!layer || start + layer.headerBytes > end) return "unknown";
  let at = start + layer.headerBytes;
  if (layer.etherTypeAt === undefined) return at;

  let type = data.getUint16(start + layer.etherTypeAt);
  for (; VLAN_TYPES.includes(type); at += 4) {
    if (at + 4 > end) return "unknown";
    type = data.getUint16(at + 2);
  }
  if (MPLS_TYPES.includes(type)) {
    for (; at + 4 <= end; at += 4) if (data.getUint8(at + 2) & 1) return at + 4;
    return "unknown";
  }
  if (type === PPPOE_TYPE) {
    if (at + 8 > end) return "unknown";
    return PPP_IP_PROTOCOLS.includes(data.getUint16(at + 6)) ? at + 8 : "none";
  }
  return IP_TYPES.includes(type) ? at : "none";
}
