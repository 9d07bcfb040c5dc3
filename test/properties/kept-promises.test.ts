import { expect, it } from "vitest";
import { admit, admitGroup, modify } from "../../src/admission/admit.js";
import { editNetwork } from "../../src/admission/edits.js";
import { createNetworkState, type NetworkState } from "../../src/admission/network-state.js";
import { analyzeUntilMet } from "../../src/calculus/analyze.js";
import { NetworkView } from "../../src/calculus/network-view.js";
import type { Flow } from "../../src/network/flow.js";
import type { Link } from "../../src/network/link.js";
import type { Traffic } from "../../src/network/traffic.js";
import type { SlotAmount } from "../../src/network/traffic/slotted.js";
import { flow, link, onOff, poisson, sla, tokenBucket } from "../support/builders.js";
import { Dice, seeds } from "./support/dice.js";

const RING = 3;
const STEPS = 14;
/** Cached budgets and a fresh analysis may differ by this much. */
const HAIRS_BREADTH = 1e-3;
const KINDS = ["worst case", "random", "slotted"] as const;

/** Rings that share nothing, each with traffic of one kind, but for the odd stranger. */
class Rings {
  private count = 0;
  private readonly kinds: (typeof KINDS)[number][];

  constructor(private readonly dice: Dice) {
    this.kinds = [dice.pick(KINDS), dice.pick(KINDS)];
  }

  get links(): Link[] {
    return this.kinds.flatMap((_, ring) => Array.from({ length: RING }, (_, i) => this.link(`r${ring}-${i}`)));
  }

  link(name: string): Link {
    const { dice } = this;
    const scheduler = dice.pick(["FIFO", "FIFO", "ARBITRARY", "PRIORITY"] as const);
    return link(name, dice.spread(8e6, 2e7), { scheduler, ...(dice.chance(0.3) && { lineRateBps: Infinity }) });
  }

  /** Half of them have an SLA, which is close to the bound that they would get now. */
  flow(state: NetworkState, name = `f${this.count++}`): Flow {
    const { dice } = this;
    const [ring, first] = [dice.integer(0, 1), dice.integer(0, RING - 1)];
    const kind = dice.chance(0.1) ? dice.pick(KINDS) : this.kinds[ring];
    const hops = dice.integer(1, kind === "worst case" ? RING : 2);
    const path = Array.from({ length: hops }, (_, hop) => `r${ring}-${(first + hop) % RING}`);
    const background = flow(name, path, this.traffic(kind, dice.spread(2e4, 2e6)), {
      trafficClass: dice.integer(0, 1),
      packetBits: kind === "slotted" && dice.chance(0.7) ? 0 : 12_000,
      correlationGroup: dice.chance(0.1) ? "clock" : null,
    });
    if (dice.chance(0.5)) return background;
    const guarantee = kind === "slotted" ? "PER_INSTANT" : "PER_PACKET";
    const loose = sla(100, kind === "worst case" && dice.chance(0.7) ? 0 : 1e-3, { guarantee });
    const flows = [...new Map(state.flows).set(name, { ...background, sla: loose }).values()];
    const alone = createNetworkState({ links: [...state.links.values()], flows });
    const bound = alone.analysis(name, true)?.delaySeconds ?? 1;
    return { ...background, sla: { ...loose, maxDelaySeconds: bound * dice.pick([1.002, 1.02, 1.2, 2]) } };
  }

  private traffic(kind: (typeof KINDS)[number], rateBps: number): Traffic {
    const { dice } = this;
    if (kind === "random") return dice.pick([poisson(rateBps), onOff(2 * rateBps, 0.01, 0.01)]);
    if (kind === "slotted") {
      const amount = dice.pick<SlotAmount>([
        { kind: "exponential", meanBits: rateBps / 1000 },
        { kind: "poisson", sizeBits: 12_000, meanCount: rateBps / 1.2e7 },
      ]);
      return { kind: "slotted", slotSeconds: 0.001, amount };
    }
    return dice.chance(0.7)
      ? tokenBucket(rateBps, dice.spread(12_000, 50_000))
      : { kind: "periodic", intervalSeconds: 12_000 / rateBps, packets: 1 };
  }

  /** Whether it was accepted. */
  change(state: NetworkState): boolean {
    const { dice } = this;
    const existing = dice.pick([...state.flows.keys()].filter((name) => name.startsWith("f")));
    const action = existing ? dice.pick(["admit", "admit", "admit", "group", "update", "release", "edit"]) : "admit";
    if (action === "admit") return admit(state, this.flow(state)).flow !== null;
    if (action === "group") return admitGroup(state, [this.flow(state), this.flow(state)]).admitted;
    if (action === "update") return modify(state, this.flow(state, existing)).flow !== null;
    if (action === "edit") return editNetwork(state, { changeLinks: [dice.pick(this.links)] }).accepted;
    state.apply({ removeFlows: [existing] });
    return true;
  }
}

function violatedAfresh({ links, flows, policy }: NetworkState) {
  const view = new NetworkView([...links.values()], flows.values());
  return [...flows.values()]
    .flatMap((one) => (one.sla ? [analyzeUntilMet(view, one, policy)] : []))
    .filter(({ delaySeconds, sla }) => (delaySeconds ?? Infinity) > sla.maxDelaySeconds * (1 + HAIRS_BREADTH))
    .map(({ flowName, delaySeconds, method, sla }) => ({ flowName, delaySeconds, method, limit: sla.maxDelaySeconds }));
}

it.each(seeds(6))("no accepted change of sequence %i leaves a flow violated", (seed) => {
  const rings = new Rings(new Dice(seed, 21));
  // Beyond 200 flows, requested flows too are judged by cached budgets.
  const crowd = Array.from({ length: seed % 2 === 0 ? 0 : 210 }, (_, i) => flow(`c${i}`, ["aside"], poisson(1e3)));
  const state = createNetworkState({ links: [...rings.links, link("aside", 1e9)], flows: crowd });
  let accepted = 0;
  for (let step = 0; step < STEPS; step++) {
    if (!rings.change(state)) continue;
    accepted++;
    expect(violatedAfresh(state), `after step ${step}`).toEqual([]);
  }
  expect(accepted).toBeGreaterThan(0);
});
