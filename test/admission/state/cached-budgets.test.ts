import { expect, it } from "vitest";
import type { Change } from "../../../src/admission/change.js";
import { createNetworkState, type NetworkState } from "../../../src/admission/network-state.js";
import type { Analysis } from "../../../src/calculus/analysis.js";
import { analyzeByBudgets } from "../../../src/calculus/analyze-by-budgets.js";
import { analyzeFlow } from "../../../src/calculus/analyze.js";
import { exactBudgets } from "../../../src/calculus/budget-source.js";
import { NetworkView } from "../../../src/calculus/network-view.js";
import type { Policy } from "../../../src/calculus/policy.js";
import type { Flow } from "../../../src/network/flow.js";
import { type Link, SCHEDULERS } from "../../../src/network/link.js";
import type { Sla } from "../../../src/network/sla.js";
import { Dice, seeds } from "../../properties/support/dice.js";
import { flow, link, onOff, poisson, sla, tokenBucket } from "../../support/builders.js";
import { equippedPort, plainPort, regulatorsOfNetwork } from "./random-equipment.js";

const HAIRS_BREADTH = 1e-3;
const LOOSE_SECONDS = 30;
const LINKS = 5;
/** The methods that keep state between changes. Every other one is run afresh whenever it is needed. */
const POLICY: Policy = { methods: ["TFA", "ENVELOPE"], allowEstimates: false };

class Scenario {
  readonly steps: number = 50;
  protected readonly tightShare: number = 0.3;
  private count = 0;
  private readonly bounded: boolean;
  private readonly schedulers: Link["scheduler"][];
  protected readonly probabilities: number[];

  constructor(
    protected readonly dice: Dice,
    private readonly flowsWanted: number,
  ) {
    this.bounded = dice.chance(0.3);
    this.schedulers = dice.chance(0.6) ? ["FIFO"] : dice.some(["FIFO", "PRIORITY", "WFQ", "ARBITRARY"]);
    this.probabilities = dice.some(this.bounded ? [0, 1e-6] : [1e-3, 3e-7]);
  }

  link(index: number): Link {
    const scheduler = this.dice.pick(this.schedulers);
    const bufferBits = this.dice.chance(0.1) ? this.dice.spread(1e7, 1e8) : Infinity;
    return link(`l${index}`, this.dice.spread(8e7, 2e8), { ...plainPort(scheduler), bufferBits });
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
    if (!candidate.sla || dice.chance(1 - this.tightShare)) return { setFlows: [candidate] };
    // An SLA close to its bound, which later changes will strain.
    const [analysis] = state.judge({ setFlows: [candidate] }).requested;
    return { setFlows: [{ ...candidate, sla: { ...candidate.sla, ...this.limitNear(analysis) } }] };
  }

  protected limitNear({ delaySeconds }: Analysis): Partial<Sla> {
    return { maxDelaySeconds: (delaySeconds ?? 1) * this.dice.spread(0.6, 3) };
  }
}

/** Classes, shapers, best effort, overhead, regulators, multicast and limits on jitter. */
class EquippedScenario extends Scenario {
  /** A fresh analysis by ENVELOPE of such ports is slow, so there are few changes and most of them are tight. */
  override readonly steps = this.probabilities.some(Boolean) ? 10 : 50;
  protected override readonly tightShare = 0.7;
  private readonly regulators = regulatorsOfNetwork(this.dice);
  private readonly ports = this.dice.some<Link["scheduler"]>(["DRR", "PRIORITY", "WFQ", this.dice.pick(SCHEDULERS)]);

  override link(index: number): Link {
    const { dice } = this;
    const { name, rateBps, bufferBits } = super.link(index);
    return link(name, rateBps, {
      ...equippedPort(dice, dice.pick(this.ports), rateBps),
      bufferBits,
      propagationSeconds: dice.pick([0, 0.002]),
      regulator: dice.pick(this.regulators),
    });
  }

  override flow(name?: string, size?: number): Flow {
    const { dice } = this;
    const plain = super.flow(name, size);
    const { path, traffic } = plain;
    const aside = dice.pick(Array.from({ length: LINKS }, (_, i) => `l${i}`).filter((one) => !path.includes(one)));
    // A branch, or a copy that meets the first again at its last link.
    const other = path.length > 1 && dice.chance(0.6) ? path.toSpliced(1, path.length - 2, aside) : [path[0], aside];
    const isBucket = traffic.kind === "tokenBucket";
    // ENVELOPE's searches among periodic sources are too rough to agree to a hair.
    const isPeriodic = isBucket && this.probabilities.every((probability) => probability === 0) && dice.chance(0.3);
    return {
      ...plain,
      trafficClass: dice.integer(0, 2),
      packetBits: dice.pick([4000, 12_000, 12_000]),
      ...(isPeriodic && { traffic: { kind: "periodic", intervalSeconds: 12_000 / traffic.rateBps, packets: 1 } }),
      ...(isBucket && dice.chance(0.6) && { minPacketBits: dice.pick([200, 2000, 4000]) }),
      ...(dice.chance(0.25) && { otherPaths: [other] }),
    };
  }

  protected override limitNear(analysis: Analysis): Partial<Sla> {
    if (this.dice.chance(0.4)) return super.limitNear(analysis);
    return { maxJitterSeconds: (analysis.jitterSeconds ?? 1) * this.dice.spread(0.8, 2) };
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
    !one.sla!.maxJitterSeconds &&
    analyzeByBudgets(view, one, one.sla!, POLICY, exactBudgets(view)).meetsSla;
  const promised = [...flows.values()].filter((one) => one.sla);
  const sample = new Set(dice.shuffled(promised).slice(0, 4));
  const analyses = promised
    .filter((one) => sample.has(one) || !isLoose(one))
    .map((one) => analyzeFlow(view, one, POLICY, "lean"));
  return { count: promised.length, analyses };
}

it.each(seeds(6))("sequence %i of changes gets the verdicts of a fresh analysis, and no lower bounds", (seed) => {
  holdToFreshAnalysis(seed, new Dice(seed, 5), Scenario);
});

it.each(seeds(6))("so does sequence %i on real equipment", (seed) => {
  holdToFreshAnalysis(seed, new Dice(seed, 6), EquippedScenario);
});

function holdToFreshAnalysis(seed: number, dice: Dice, Kind: typeof Scenario) {
  // Beyond 200 flows, bounds are served from budgets with slack.
  const flowsWanted = seed % 2 === 0 ? 240 : 12;
  const scenario = new Kind(dice, flowsWanted);
  const links = Array.from({ length: LINKS }, (_, index) => scenario.link(index));
  const state = createNetworkState({ links, flows: [] }, POLICY);
  for (let i = 0; i < flowsWanted; i++) state.tryApply({ setFlows: [scenario.flow(undefined, 1)] }, true);

  const verdicts = new Set<boolean>();
  for (let step = 0; step < scenario.steps; step++) {
    const change = scenario.change(state);
    const { count, analyses } = freshAnalysis(dice, state, change);
    const worst = Math.max(
      ...analyses.map(({ delaySeconds, jitterSeconds, sla }) =>
        Math.max(
          (delaySeconds ?? Infinity) / sla.maxDelaySeconds,
          (jitterSeconds ?? 0) / (sla.maxJitterSeconds ?? Infinity),
        ),
      ),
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
}
