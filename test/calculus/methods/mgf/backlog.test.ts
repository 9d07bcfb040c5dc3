import { describe, expect, it } from "vitest";
import { backlogMoment } from "../../../../src/calculus/methods/mgf/backlog.js";
import { NetworkView } from "../../../../src/calculus/network-view.js";
import { receiversOf } from "../../../../src/calculus/receiver.js";
import type { Link } from "../../../../src/network/link.js";
import type { Traffic } from "../../../../src/network/traffic.js";
import { flow, link, onOff, poisson } from "../../../support/builders.js";
import { namesOf } from "./support.js";

// A quantile hides a wrong prefactor behind the slack of Chernoff's bound. These exact MGFs do not.

const LINK = link("l", 1e6);

function moment(links: Link[], traffic: Traffic, packetBits: number, nats: number) {
  const own = flow("f", namesOf(links), traffic, { packetBits });
  const result = backlogMoment(receiversOf(new NetworkView(links, [own]), own)[0], nats);
  if (typeof result === "string") throw new Error(result);
  return result;
}

/** For a backlog that is exponential with the rate `decay` when there is one. */
const logMgfOf = (busy: number, decay: number, theta: number) => Math.log1p((busy * theta) / (decay - theta));

function expectJustAbove(logMgf: number, truth: number, slackNats: number) {
  expect(logMgf).toBeGreaterThanOrEqual(truth);
  expect(logMgf).toBeLessThan(truth + slackNats);
}

describe.each([0.1, 1, 10])("the backlog's MGF, chosen for %d nats", (nats) => {
  it("is the Pollaczek-Khinchine transform of M/D/1, and one packet's time of traffic", () => {
    const { theta, logMgf } = moment([LINK], poisson(8e5), 1000, nats);
    const arrivals = 0.8 * Math.expm1(theta * 1000);
    expect(logMgf).toBeCloseTo(Math.log((0.2 * theta * 1000) / (theta * 1000 - arrivals)) + arrivals, 6);
  });

  it("is above that of an on-off source", () => {
    const { theta, logMgf } = moment([LINK], onOff(2e6, 0.01, 0.0125), 0, nats);
    expectJustAbove(logMgf, logMgfOf(8 / 9, (100 - 80) / 1e6, theta), 0.3);
  });

  it("is above that of exponential amounts in slots", () => {
    // With 1000 bits served in a slot, the chance of a backlog solves busy = exp(−1000·(1 − busy) / mean).
    const meanBits = (1000 * (1 - 0.8)) / -Math.log(0.8);
    const traffic = { kind: "slotted", slotSeconds: 0.001, amount: { kind: "exponential", meanBits } } as const;
    const { theta, logMgf } = moment([LINK], traffic, 0, nats);
    expectJustAbove(logMgf, logMgfOf(0.8, 0.2 / meanBits, theta), 0.3);
  });

  it.each([0.1, 0.9])("is above that of a random walk whose step changes with probability %d", (change) => {
    const [up, down] = [0.9 * change, change];
    const transitions = [
      [1 - up, up],
      [down, 1 - down],
    ];
    const amount = { kind: "markov", amountsBits: [0, 2000], transitions } as const;
    const { theta, logMgf } = moment([LINK], { kind: "slotted", slotSeconds: 0.001, amount }, 0, nats);
    // By balance across each level, the backlog in steps is geometric from its first step on.
    const ratio = (1 - down) / (1 - up);
    const busy = (up / (up + down)) * (1 + ratio);
    const growth = Math.exp(theta * 1000);
    expectJustAbove(logMgf, Math.log(1 - busy + (busy * (1 - ratio) * growth) / (1 - ratio * growth)), 3);
  });

  it("is above Jackson's product form for M/M/1 queues in a row", () => {
    const links = ["a", "b"].map((name) => link(name, 1e6, { service: { kind: "poisson", quantumBits: 1000 } }));
    const { theta, logMgf } = moment(links, poisson(6e5), 1000, nats);
    expectJustAbove(logMgf, 2 * Math.log(0.4 / (1 - 0.6 * Math.exp(theta * 1000))), 3);
  });
});
