import { expect, it } from "vitest";
import type { Change } from "../../../src/admission/change.js";
import { createNetworkState, type NetworkState } from "../../../src/admission/network-state.js";
import { analyzeByBudgets } from "../../../src/calculus/analyze-by-budgets.js";
import { analyzeFlow } from "../../../src/calculus/analyze.js";
import { exactBudgets } from "../../../src/calculus/budget-source.js";
import { NetworkView } from "../../../src/calculus/network-view.js";
import type { Policy } from "../../../src/calculus/policy.js";
import type { Flow } from "../../../src/network/flow.js";
import { type Link, SCHEDULERS } from "../../../src/network/link.js";
import { Dice, seeds } from "../../properties/support/dice.js";
import { flow, link, onOff, poisson, sla, tokenBucket } from "../../support/builders.js";

const HAIRS_BREADTH = 1e-3;
const LOOSE_SECONDS = 30;
const LINKS = 5;
/** The methods that keep state between changes. Every other one is run afresh whenever it is needed. */
const POLICY: Policy = { methods: ["TFA", "ENVELOPE"], allowEstimates: false };

class Scenario {
  private count = 0;
  private readonly bounded: boolean;
  private readonly schedulers: Link["scheduler"][];
  private readonly probabilities: number[];

  constructor(
    private readonly dice: Dice,
    private readonly flowsWanted: number,
  ) {
    this.bounded = dice.chance(0.3);
    this.schedulers = dice.chance(0.6) ? ["FIFO"] : dice.some(SCHEDULERS);
    this.probabilities = dice.some(this.bounded ? [0, 1e-6] : [1e-3, 3e-7]);
  }

  link(index: number): Link {
    const scheduler = this.dice.pick(this.schedulers);
    const bufferBits = this.dice.chance(0.1) ? this.dice.spread(1e7, 1e8) : Infinity;
    return link(`l${index}`, this.dice.spread(8e7, 2e8), {
      scheduler,
      weights: scheduler === "WFQ" ? [2, 1] : [],
      bufferBits,
    });
  }

  /** Its SLA is loose. */
  flow(name = `f${this.count++}`, size = this.dice.chance(0.15) ? this.dice.spread(2, 300) : 1): Flow {
    const { dice } = this;
    const first = dice.integer(0, LINKS - 1);
    const path = Array.from({ length: dice.integer(1, 3) }, (_, hop) => `l${(first + hop) % LINKS}`);
    const rateBps = (dice.spread(0.3, 1.7) * 6e7) / this.flowsWanted;
    const bucket = tokenBucket(rateBps, 12_000 * dice.spread(1, 3) * size ** 1.5);
    const traffic = this.bounded
      ? bucket
      : dice.pick([bucket, poisson(rateBps * size), onOff(2 * rateBps * size, 0.002, 0.002)]);
    const correlationGroup = traffic === bucket && dice.chance(0.05) ? "clock" : null;
    const promise = dice.chance(0.9) ? sla(LOOSE_SECONDS, dice.pick(this.probabilities)) : null;
    return flow(name, path, traffic, { trafficClass: dice.integer(0, 1), correlationGroup, sla: promise });
  }

  change(state: NetworkState): Change {
    const { dice } = this;
    const existing = dice.pick([...state.flows.keys()]);
    if (dice.chance(0.25)) return { removeFlows: [existing] };
    if (dice.chance(0.05)) return { setLinks: [this.link(dice.integer(0, LINKS - 1))] };
    const candidate = dice.chance(0.15) ? this.flow(existing) : this.flow();
    if (!candidate.sla || dice.chance(0.7)) return { setFlows: [candidate] };
    // An SLA close to its bound, which later changes will strain.
    const bound = state.judge({ setFlows: [candidate] }).requested[0].delaySeconds ?? 1;
    return { setFlows: [{ ...candidate, sla: { ...candidate.sla, maxDelaySeconds: bound * dice.spread(0.6, 3) } }] };
  }
}

function freshAnalysis(dice: Dice, state: NetworkState, { removeFlows = [], setFlows = [], setLinks = [] }: Change) {
  const links = new Map([...state.links, ...setLinks.map((one) => [one.name, one] as const)]);
  const flows = new Map([...state.flows, ...setFlows.map((one) => [one.name, one] as const)]);
  for (const name of removeFlows) flows.delete(name);
  const view = new NetworkView([...links.values()], flows.values());
  // A flow with a loose SLA, that the fresh budgets alone meet, cannot sway the verdict. A few of those are enough.
  const isLoose = (one: Flow) =>
    one.sla!.maxDelaySeconds === LOOSE_SECONDS &&
    analyzeByBudgets(view, one, one.sla!, POLICY, exactBudgets(view)).meetsSla;
  const promised = [...flows.values()].filter((one) => one.sla);
  const sample = new Set(dice.shuffled(promised).slice(0, 4));
  const analyses = promised
    .filter((one) => sample.has(one) || !isLoose(one))
    .map((one) => analyzeFlow(view, one, POLICY, "lean"));
  return { count: promised.length, analyses };
}

it.each(seeds(6))("sequence %i of changes gets the verdicts of a fresh analysis, and no lower bounds", (seed) => {
  const dice = new Dice(seed, 5);
  // Beyond 200 flows, bounds are served from budgets with slack.
  const flowsWanted = seed % 2 === 0 ? 240 : 12;
  const scenario = new Scenario(dice, flowsWanted);
  const links = Array.from({ length: LINKS }, (_, index) => scenario.link(index));
  const state = createNetworkState({ links, flows: [] }, POLICY);
  for (let i = 0; i < flowsWanted; i++) state.tryApply({ setFlows: [scenario.flow(undefined, 1)] });

  const verdicts = new Set<boolean>();
  for (let step = 0; step < 50; step++) {
    const change = scenario.change(state);
    const { count, analyses } = freshAnalysis(dice, state, change);
    const worst = Math.max(
      ...analyses.map(({ delaySeconds, sla }) => (delaySeconds ?? Infinity) / sla.maxDelaySeconds),
    );
    if (change.removeFlows) state.apply(change);
    else {
      const foretold = state.fits(change);
      const { fits } = state.tryApply(change);
      if (Math.abs(worst - 1) > HAIRS_BREADTH) expect([step, foretold, fits]).toEqual([step, worst < 1, worst < 1]);
      verdicts.add(fits);
      if (!fits) continue;
    }
    const served = new Map(state.margins({}, Infinity).margins.map((margin) => [margin.flowName, margin]));
    expect(served.size).toBe(count);
    for (const { flowName, delaySeconds } of analyses) {
      const margin = served.get(flowName)!;
      const ratio = margin.delaySeconds! / delaySeconds!;
      expect(ratio).toBeGreaterThan(1 - HAIRS_BREADTH);
      if (margin.exact) expect(ratio).toBeLessThan(1 + HAIRS_BREADTH);
    }
  }
  expect(verdicts).toContain(true);
});
