import { describe, expect, test } from "vitest";
import { checkFlow } from "../../src/network/checks/check-flow.js";
import { FLOW_INPUT } from "../../src/network/flow.js";
import { SLA_INPUT } from "../../src/network/sla.js";
import {
  checkTraffic,
  FLAT_TRAFFIC_KINDS,
  toTrafficInput,
  TRAFFIC_KINDS,
  TRAFFIC_MODELS,
} from "../../src/network/traffic.js";
import { Dice } from "../properties/support/dice.js";
import { randomTraffic } from "../properties/support/random-traffic.js";

describe.each(TRAFFIC_KINDS)("%s traffic", (kind) => {
  const model = TRAFFIC_MODELS[kind];

  test("has an example that makes a valid flow", () => {
    expect(checkFlow({ name: "f", path: ["l"], traffic: { [kind]: model.example } }, []).traffic.kind).toBe(kind);
  });

  test("is drawn by the property tests, and survives a trip through its input", () => {
    const traffic = randomTraffic(new Dice(1), { kind, meanRateBps: 1e6, grainBits: 1000, slotSeconds: 1e-3 });
    expect(traffic.kind).toBe(kind);
    expect(checkTraffic(toTrafficInput(traffic), [])).toEqual(traffic);
  });

  test("is told in a table only by fields that no other model has", () => {
    for (const key of model.tellingFields) {
      expect(FLAT_TRAFFIC_KINDS.filter((other) => key in TRAFFIC_MODELS[other].input.fields)).toEqual([kind]);
    }
  });
});

test("a column of a table of flows has one meaning", () => {
  const fields = FLAT_TRAFFIC_KINDS.flatMap((kind) => Object.entries(TRAFFIC_MODELS[kind].input.fields));
  const byKey = new Map(fields);
  for (const [key, { holds }] of fields) {
    expect(holds, key).toBe(byKey.get(key)!.holds);
    expect({ ...FLOW_INPUT.fields, ...SLA_INPUT.fields }).not.toHaveProperty(key);
  }
});
