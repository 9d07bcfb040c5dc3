import { expect, it } from "vitest";
import type { QueueQuestion } from "../../../../src/calculus/methods/envelope/arrivals.js";
import { QueueSolver } from "../../../../src/calculus/methods/envelope/queue-bound.js";
import { RunningBound } from "../../../../src/calculus/methods/envelope/running-bound.js";
import { QueueGraph } from "../../../../src/calculus/queues/queue-graph.js";
import type { Flow } from "../../../../src/network/flow.js";
import { type Link, REGULATORS, SCHEDULERS } from "../../../../src/network/link.js";
import type { Traffic } from "../../../../src/network/traffic.js";
import { equippedPort, plainPort } from "../../../admission/state/random-equipment.js";
import { Dice, seeds } from "../../../properties/support/dice.js";
import { flow, link, onOff, poisson, tokenBucket } from "../../../support/builders.js";

const PATHS = [["out"], ["a", "out"], ["b", "out"], ["a", "b", "out"]];

function randomFlow(dice: Dice, more: Partial<Flow> = {}): Flow {
  const rateBps = dice.spread(1e5, 1e6);
  const traffic = dice.pick([poisson(rateBps), tokenBucket(rateBps, 24_000), onOff(2 * rateBps, 0.002, 0.002)]);
  return flow(`f${dice.uniform()}`, dice.pick(PATHS), traffic, { trafficClass: dice.integer(0, 1), ...more });
}

/** A port, a running bound for one of its queues, and the same bound summed anew from every stream. */
function watched(
  dice: Dice,
  port: Partial<Link>,
  measure: QueueQuestion["measure"],
  kinds: Traffic[],
  before: Partial<Link> = {},
) {
  const graph = new QueueGraph([...["a", "b", "c"].map((name) => link(name, 1e8, before)), link("out", 1e8, port)]);
  const flows = kinds.flatMap((traffic) =>
    PATHS.flatMap((path) => [0, 1].map((trafficClass) => randomFlow(dice, { path, traffic, trafficClass }))),
  );
  for (const one of flows) graph.add(one);
  const question: QueueQuestion = {
    queue: graph.port("out").queueFor(dice.integer(0, 1)),
    measure,
    nats: 20,
    horizonSeconds: dice.pick([0, 1]),
    tag: "any",
    jitterOf: ({ parent }) => ({
      nearSeconds: parent ? 0.001 : 0,
      nearReachSeconds: 0.01,
      farSeconds: parent ? 0.003 : 0,
    }),
  };
  const solver = new QueueSolver();
  const generous = 100 * solver.solve(question, -1);
  let running: RunningBound | undefined;
  solver.solve(question, generous, (replay) => (running = new RunningBound(replay)));
  return { graph, flows, running: running!, summedAnew: () => solver.solve(question, generous) };
}

it.each(seeds(24))("running bound %i equals a sum made anew as flows come, and is no lower as they go", (seed) => {
  const dice = new Dice(seed, 13);
  const scheduler = SCHEDULERS[seed % SCHEDULERS.length];
  const measure = dice.pick(["delay", "backlog"] as const);
  // A token bucket's packets may be of any size up to its own, so no later flow has smaller ones.
  const kinds = [tokenBucket(5e5, 24_000), poisson(2e6), onOff(2e6, 0.002, 0.002)];
  const { graph, flows, running, summedAnew } = watched(dice, plainPort(scheduler), measure, kinds);
  const first = running.current();
  for (let step = 0; step < 12; step++) {
    graph.add(randomFlow(dice));
    if (dice.chance(0.5)) expect(running.current() / summedAnew()).toBeCloseTo(1, 9);
  }
  expect(running.current()).toBeGreaterThanOrEqual(first);
  for (const leaving of flows.slice(0, 3)) graph.remove(leaving);
  expect(running.current()).toBeGreaterThanOrEqual(summedAnew() * (1 - 1e-9));
});

it.each(seeds(40))("running bound %i on real equipment equals a sum made anew, or gives up", (seed) => {
  const dice = new Dice(seed, 15);
  const regulator = dice.chance(0.3) ? dice.pick(REGULATORS) : undefined;
  const port = { ...equippedPort(dice, dice.pick(["DRR", "WFQ", "PRIORITY", "FIFO"] as const), 1e8), regulator };
  const before = { overheadBits: dice.pick([undefined, 336, 336]), regulator };
  const kinds = [tokenBucket(1e5, 24_000), poisson(5e5), onOff(5e5, 0.002, 0.002)];
  const { graph, running, summedAnew } = watched(dice, port, dice.pick(["delay", "backlog"] as const), kinds, before);
  const isShapedByFlows = regulator || (port.overheadBits ?? 0) > (before.overheadBits ?? 0);
  for (let step = 0; step < 6; step++) {
    const copies = dice.chance(0.5) && { path: ["a", "out"], otherPaths: [["a", "b", "out"]] };
    graph.add(randomFlow(dice, isShapedByFlows ? { path: ["out"] } : { ...copies }));
    // More traffic can make one of its θ too large for a class's share, after which a new search is due.
    if (step > 0 && running.current() === Infinity) return;
    expect(running.current() / summedAnew()).toBeCloseTo(1, 9);
  }
  if (!isShapedByFlows) return;
  graph.add(randomFlow(dice, { path: ["a", "out"] }));
  expect(running.current()).toBe(Infinity);
});

it.each<[string, Partial<Flow>]>([
  ["larger packets, which block for longer", { packetBits: 72_000, trafficClass: 1 }],
  ["smaller packets, which add jitter", { packetBits: 512 }],
  ["a new input link", { path: ["c", "out"] }],
  ["a new traffic class", { trafficClass: 2 }],
  ["a correlation group", { correlationGroup: "clock" }],
])("a running bound gives up on a flow with %s", (_, more) => {
  const dice = new Dice(1, 14);
  const { graph, running } = watched(dice, plainPort("PRIORITY"), "delay", [poisson(2e6)]);
  graph.add(randomFlow(dice, { traffic: poisson(5e5) }));
  expect(running.current()).toBeLessThan(Infinity);
  graph.add(randomFlow(dice, { traffic: poisson(5e5), ...more }));
  expect(running.current()).toBe(Infinity);
});
