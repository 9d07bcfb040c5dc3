import { invalid, quote } from "../../../network/input-error.js";
import type { Address } from "./headers.js";

export function formatAddress(address: Address): string {
  const words = Array.from({ length: address.length }, (_, index) => address.charCodeAt(index));
  if (words.length === 2) return words.flatMap((word) => [word >> 8, word & 0xff]).join(".");
  return shortIpv6(words.map((word) => word.toString(16)).join(":"));
}

/** Reads an address, or a prefix such as 10.0.0.0/8, as a test of whether an address lies in it. */
export function parsePrefix(text: string, flag: string): (address: Address) => boolean {
  const [, host = "", length] = /^\[?([\da-f.:]+)\]?(?:\/(\d{1,3}))?$/i.exec(text.trim()) ?? [];
  const words = host.includes(":") ? ipv6Words(host) : ipv4Words(host);
  const bits = Number(length ?? 16 * words.length);
  if (words.length === 0 || bits > 16 * words.length) {
    throw invalid([flag], `must be an IP address or a prefix, such as 192.0.2.1 or 2001:db8::/32, not ${quote(text)}`);
  }
  const freeBits = words.map((_, index) => Math.min(16, Math.max(0, 16 * (index + 1) - bits)));
  return (address) =>
    address.length === words.length &&
    words.every((word, index) => (word ^ address.charCodeAt(index)) >> freeBits[index] === 0);
}

function ipv4Words(host: string): number[] {
  const bytes = host.split(".").map(Number);
  if (!/^\d+(?:\.\d+){3}$/.test(host) || bytes.some((byte) => byte > 255)) return [];
  return [256 * bytes[0] + bytes[1], 256 * bytes[2] + bytes[3]];
}

function ipv6Words(host: string): number[] {
  if (!URL.canParse(`http://[${host}]`)) return [];
  const [head, tail = []] = shortIpv6(host)
    .split("::")
    .map((part) => (part ? part.split(":").map((word) => parseInt(word, 16)) : []));
  return [...head, ...new Array<number>(8 - head.length - tail.length).fill(0), ...tail];
}

/** The URL standard parses every spelling of an IPv6 address, and writes the shortest. */
function shortIpv6(host: string): string {
  return new URL(`http://[${host}]`).hostname.slice(1, -1);
}
