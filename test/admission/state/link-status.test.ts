import { expect, it } from "vitest";
import type { Link } from "../../../src/network/link.js";
import { tokenBucket } from "../../support/builders.js";
import { bucket, stateOf, wire } from "../buckets.js";
import { linkClass, VOICE_FIRST } from "../ports.js";

const statusOf = (more: Partial<Link>, ...flows: ReturnType<typeof bucket>[]) =>
  stateOf([wire("ab", "a", "b", 0, more)], ...flows).linkStatuses(0)[0];
const inClass = (trafficClass: number) => bucket(`f${trafficClass}`, ["ab"], 5, null, { trafficClass });

it("gives a link whose best effort is full the figures of its voice", () => {
  const { delaySeconds, backlogBits, classes } = statusOf(VOICE_FIRST, inClass(0), inClass(1), inClass(2));
  // A burst of 5 kbit behind a packet of 2, during which 20 bits more come.
  expect(delaySeconds).toBeCloseTo(0.007, 8);
  expect(backlogBits).toBeCloseTo(5020, 3);
  expect(classes).toMatchObject([
    { trafficClass: 0, name: "voice", load: 0.01, flowCount: 1, bestEffort: false, delaySeconds, backlogBits },
    { trafficClass: 1, name: "rest", meanTrafficBps: 10_000, bestEffort: true, delaySeconds: null },
    { trafficClass: 2, name: null, load: 1.01, bestEffort: true, backlogBits: null },
  ]);
});

it("gives no figures for one queue that best effort fills", () => {
  expect(statusOf({ ...VOICE_FIRST, scheduler: "FIFO" }, inClass(0), inClass(1))).toMatchObject({
    delaySeconds: null,
    classes: [{ trafficClass: 0, name: null, flowCount: 2, load: 0.02, bestEffort: true }],
  });
});

it("measures a class against its share, with overhead", () => {
  const classes = [linkClass(0, { quantumBits: 1000 }), linkClass(1, { quantumBits: 3000, bestEffortBits: 1000 })];
  const packets = { traffic: tokenBucket(100_000, 5000), packetBits: 1000, minPacketBits: 1000 };
  const status = statusOf({ scheduler: "DRR", classes, overheadBits: 250 }, { ...inClass(0), ...packets });
  expect(status.classes[0].load).toBeCloseTo(125_000 / 250_000, 9);
  expect(status.load).toBeCloseTo(0.125, 9);
});

it("shows an overloaded class as a fault of the link", () => {
  const status = statusOf({ scheduler: "PRIORITY", classes: [linkClass(0, { idleSlopeBps: 5000 })] }, inClass(0));
  expect(status).toMatchObject({ delaySeconds: null, classes: [{ load: 2, bestEffort: false, delaySeconds: null }] });
});

it("lists the classes of an idle link, and of one that is down", () => {
  expect(statusOf({ scheduler: "WFQ", weights: [2, 1] })).toMatchObject({
    delaySeconds: 0,
    classes: [0, 1].map((trafficClass) => ({ trafficClass, load: 0, flowCount: 0, delaySeconds: 0 })),
  });
  expect(statusOf({ ...VOICE_FIRST, down: true }, inClass(0))).toMatchObject({
    delaySeconds: null,
    classes: [{ name: "voice", load: 0, delaySeconds: null }, { name: "rest" }],
  });
});
