import { expect, it } from "vitest";
import type { Change } from "../../../src/admission/change.js";
import { createNetworkState, type NetworkState } from "../../../src/admission/network-state.js";
import type { Policy } from "../../../src/calculus/policy.js";
import type { Flow } from "../../../src/network/flow.js";
import { REGULATORS, SCHEDULERS } from "../../../src/network/link.js";
import { Dice, seeds } from "../../properties/support/dice.js";
import { flow, link, poisson, sla, tokenBucket } from "../../support/builders.js";
import { equippedPort, plainPort } from "./random-equipment.js";

const LINKS = 4;
const WORST_CASE_ONLY: Policy = { methods: ["TFA"], allowEstimates: false };

/** On a FIFO link, the worst-case delay of such flows is their bursts over the link's rate. */
const burst = (name: string, bits: number, maxDelaySeconds?: number) =>
  flow(name, ["a"], tokenBucket(100, bits), {
    packetBits: 0,
    sla: maxDelaySeconds ? sla(maxDelaySeconds, 0) : null,
  });
const withViolatedFlow = () => createNetworkState({ links: [link("a", 1e6)], flows: [burst("late", 5000, 0.001)] });

it("protects a flow again once a faster link has mended its SLA", () => {
  const state = withViolatedFlow();
  expect(state.tryApply({ setLinks: [link("a", 1e7)] }).fits).toBe(true);
  expect(state.fits({ setFlows: [burst("x", 4000)] })).toBe(true);
  expect(state.fits({ setFlows: [burst("x", 6000)] })).toBe(false);
});

it("does not let many tiny flows make a violated one worse", () => {
  expect(withViolatedFlow().fits({ setFlows: [burst("x", 1)] })).toBe(false);
});

it("admits more of a flood that a slow link holds back from a large network", () => {
  const flows = Array.from({ length: 210 }, (_, i) => flow(`f${i}`, ["fast"], poisson(1e5), { sla: sla(0.05, 1e-6) }));
  const flood = flow("flood", ["slow", "fast"], poisson(2e9));
  const state = createNetworkState({ links: [link("slow", 1e6), link("fast", 1e9)], flows: [...flows, flood] });
  expect(state.fits({ setFlows: [flow("more", ["slow", "fast"], poisson(9e5))] })).toBe(true);
});

function randomLink(dice: Dice, index: number) {
  const rateBps = dice.spread(4e6, 4e7);
  const scheduler = dice.pick(SCHEDULERS);
  return link(`l${index}`, rateBps, {
    ...(dice.chance(0.5)
      ? plainPort(scheduler)
      : { ...equippedPort(dice, scheduler, rateBps), overheadBits: undefined }),
    regulator: dice.chance(0.2) ? dice.pick(REGULATORS) : undefined,
    bufferBits: dice.chance(0.2) ? dice.spread(2e5, 2e6) : Infinity,
    down: dice.chance(0.1),
  });
}

function randomFlow(dice: Dice) {
  const first = dice.integer(0, LINKS - 1);
  const path = Array.from({ length: dice.integer(1, 3) }, (_, hop) => `l${(first + hop) % LINKS}`);
  const jitter = dice.chance(0.3) && { maxJitterSeconds: dice.spread(0.02, 0.2) };
  return flow(`f${dice.integer(0, 11)}`, path, tokenBucket(dice.spread(1e4, 2e6), dice.spread(12_000, 2e5)), {
    ...(dice.chance(0.3) && { otherPaths: [[path[0], `l${(first + 2) % LINKS}`]] }),
    packetBits: dice.pick([0, 1000, 12_000]),
    trafficClass: dice.integer(0, 1),
    sla: dice.chance(0.7) ? sla(dice.spread(0.02, 0.5), 0, { ...jitter }) : null,
  });
}

function switching(dice: Dice, state: NetworkState): Change {
  const chosen = dice.pick([...state.links.values()]);
  return { setLinks: [{ ...chosen, down: !chosen.down }] };
}

function randomChange(dice: Dice, state: NetworkState): Change {
  if (dice.chance(0.1)) return switching(dice, state);
  if (dice.chance(0.2)) return { removeFlows: [`f${dice.integer(0, 11)}`] };
  if (dice.chance(0.25)) return { setLinks: [randomLink(dice, dice.integer(0, LINKS - 1))] };
  return { setFlows: [randomFlow(dice)] };
}

const restarted = ({ links, flows, policy }: NetworkState) =>
  createNetworkState({ links: [...links.values()], flows: [...flows.values()] }, policy);

const violatedIn = (state: NetworkState) =>
  state
    .margins({ violatedOnly: true }, Infinity)
    .margins.map(({ flowName }) => flowName)
    .sort();

it.each(seeds(6))("sequence %i of judged and unjudged changes is judged as after a restart", (seed) => {
  const dice = new Dice(seed, 11);
  const links = Array.from({ length: LINKS }, (_, index) => randomLink(dice, index));
  const state = createNetworkState({ links, flows: [] }, WORST_CASE_ONLY);
  for (let step = 0; step < 150; step++) {
    const change = randomChange(dice, state);
    if (dice.chance(0.15)) {
      state.apply(change);
      continue;
    }
    const before = restarted(state);
    const violatedBefore = violatedIn(before);
    const { fits } = dice.chance(0.2) ? state.judge(change) : state.tryApply(change);
    expect([step, fits]).toEqual([step, before.fits(change)]);
    const violatedAfter = violatedIn(restarted(state));
    expect(violatedIn(state)).toEqual(violatedAfter);
    expect(violatedBefore).toEqual(expect.arrayContaining(violatedAfter));
  }
});

it.each(seeds(3))("as links of large network %i fail and recover, no bound is below a fresh one", (seed) => {
  const dice = new Dice(seed, 12);
  const links = Array.from({ length: LINKS }, (_, index) => link(`l${index}`, 1e8, { down: dice.chance(0.5) }));
  const another = (name: string) =>
    flow(name, randomFlow(dice).path, poisson(dice.spread(1e5, 1e6)), { sla: sla(1, 1e-6) });
  const flows = Array.from({ length: 240 }, (_, index) => another(`f${index}`));
  const state = createNetworkState({ links, flows }, { methods: ["ENVELOPE"], allowEstimates: false });
  for (let step = 0; step < 12; step++) {
    state.apply({ ...switching(dice, state), setFlows: [another(`f${step}`)] });
    const isCutOff = ({ path }: Flow) => path.some((name) => state.links.get(name)!.down);
    const [all, fresh] = [[...state.flows.values()], restarted(state)];
    const cutOff = all.filter(isCutOff).map(({ name }) => name);
    expect(violatedIn(state)).toEqual(cutOff.sort());
    for (const { name } of dice.shuffled(all.filter((one) => !isCutOff(one))).slice(0, 3)) {
      expect(state.margin(name)!.delaySeconds).toBeGreaterThanOrEqual(fresh.analysis(name, true)!.delaySeconds!);
    }
  }
});
