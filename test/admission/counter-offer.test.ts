import { describe, expect, it } from "vitest";
import { admit } from "../../src/admission/admit.js";
import { figureAt, stepAtOrAbove } from "../../src/admission/offers/search.js";
import { checkTraffic, type Traffic } from "../../src/network/traffic.js";
import { flow, onOff, poisson, sla, tokenBucket } from "../support/builders.js";
import { bucket, ONE_LINK, routed, stateOf, TWO_WAYS } from "./buckets.js";

const WITH_OFFER = { counterOffer: true };

describe("counter-offers", () => {
  it("offers the most sources and the tightest delay, and each is admitted", () => {
    const request = bucket("f", ["ab"], 3.1415, 20, { sources: 10 });
    const { counterOffer, explanation } = admit(stateOf(ONE_LINK), request, WITH_OFFER).decision;
    expect(counterOffer).toEqual({ sources: 6, maxDelaySeconds: 0.0315, traffic: null, rateBps: null });
    expect(explanation).toContain("It would fit with 6 sources, or with a delay limit of 31.5 ms.");
    for (const amendment of [{ sources: 6 }, { sla: sla(0.0315, 0) }]) {
      expect(admit(stateOf(ONE_LINK), { ...request, ...amendment }).decision.verdict).toBe("ADMITTED");
    }
  });

  it("offers the rate that the link has left", () => {
    const state = stateOf(ONE_LINK, bucket("old", ["ab"], 1, 20, { traffic: tokenBucket(345_678, 1000) }));
    const request = bucket("f", ["ab"], 1, 20, { traffic: tokenBucket(2e6, 1000) });
    expect(admit(state, request, WITH_OFFER).decision.counterOffer).toMatchObject({
      rateBps: 654_000,
      traffic: { tokenBucket: { rate: "654kbps" } },
      maxDelaySeconds: null,
    });
  });

  it("offers the best over all the paths tried", () => {
    const state = stateOf(TWO_WAYS, bucket("old", ["near"], 15, 20));
    const { counterOffer } = admit(state, routed("f", 4, 20, { sources: 9 }), WITH_OFFER).decision;
    expect(counterOffer!.sources).toBe(4);
    expect(counterOffer!.maxDelaySeconds).toBeCloseTo(0.038, 3);
  });

  it("offers no longer delay where others would break, and nothing unless asked", () => {
    const state = stateOf(ONE_LINK, bucket("old", ["ab"], 15, 20));
    const { decision } = admit(state, bucket("f", ["ab"], 10, 20), WITH_OFFER);
    expect(decision.counterOffer).toEqual({ sources: null, traffic: null, rateBps: null, maxDelaySeconds: null });
    expect(admit(state, bucket("f", ["ab"], 10, 20)).decision.counterOffer).toBeNull();
  });

  const markov = {
    kind: "markov",
    amountsBits: [0, 4000],
    transitions: [
      [0.5, 0.5],
      [0.5, 0.5],
    ],
  } as const;
  it.each<[string, Traffic]>([
    ["poisson", poisson(2e6)],
    ["onOff", onOff(4e6, 0.01, 0.01)],
    ["periodic", { kind: "periodic", intervalSeconds: 0.0005, packets: 1 }],
    ["slotted exponential", { kind: "slotted", slotSeconds: 0.001, amount: { kind: "exponential", meanBits: 2000 } }],
    [
      "slotted poisson",
      { kind: "slotted", slotSeconds: 0.001, amount: { kind: "poisson", sizeBits: 1000, meanCount: 2 } },
    ],
    ["slotted markov", { kind: "slotted", slotSeconds: 0.001, amount: markov }],
  ])("slows %s traffic of twice the link's rate to an offer that is admitted", (_, traffic) => {
    const state = stateOf(ONE_LINK);
    const request = flow("f", ["ab"], traffic, { packetBits: 1000, sla: sla(0.1, 1e-3) });
    const offer = admit(state, request, WITH_OFFER).decision.counterOffer!;
    expect(offer.rateBps).toBeGreaterThan(3e5);
    expect(offer.rateBps).toBeLessThanOrEqual(1e6);
    expect(admit(state, { ...request, traffic: checkTraffic(offer.traffic!, []) }).decision.verdict).toBe("ADMITTED");
  });

  it.each([
    [0.0123401, 0.0124],
    [0.02, 0.02],
    [999.5, 1000],
    [1.6e12, 1.6e12],
  ])("rounds %d up to %d", (value, figure) => {
    expect(figureAt(stepAtOrAbove(value))).toBe(figure);
  });
});
