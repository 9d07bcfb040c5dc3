import type { LinkClass } from "../../src/network/link-class.js";
import type { Link } from "../../src/network/link.js";
import { wire } from "./buckets.js";

export function linkClass(trafficClass: number, more: Partial<LinkClass> = {}): LinkClass {
  const unset = { name: null, weight: null, quantumBits: null, idleSlopeBps: null, bufferBits: null };
  return { trafficClass, priority: false, bestEffortBits: null, ...unset, ...more };
}

/** Voice above best effort, whose packets block it for 2 ms at 1 Mbit/s. */
export const VOICE_FIRST: Partial<Link> = {
  scheduler: "PRIORITY",
  classes: [linkClass(0, { name: "voice" }), linkClass(1, { name: "rest", bestEffortBits: 2000 })],
};

/** One sender's link, and from its switch one to each of two receivers. The far one is 10 ms away. */
export const FORK = [wire("up", "s", "x"), wire("left", "x", "near"), wire("right", "x", "far", 10)];
export const TO_BOTH = { path: ["up", "left"], otherPaths: [["up", "right"]] };
