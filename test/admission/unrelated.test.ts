import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { admit } from "../../src/admission/admit.js";
import { createNetworkState } from "../../src/admission/network-state.js";
import { checkNetwork } from "../../src/network/checks/check-network.js";

it.each([
  ["unrelated-link", 1],
  ["unrelated-ring", 4],
])("in %s, the first flow keeps its bound when flows that it never meets are admitted", (name, related) => {
  const text = readFileSync(new URL(`../fixtures/inputs/${name}.json`, import.meta.url), "utf8");
  const { links, flows } = checkNetwork(JSON.parse(text));
  const state = createNetworkState({ links, flows: [] });
  const admitAll = (some: typeof flows) => some.forEach((one) => expect(admit(state, one).flow).not.toBeNull());
  admitAll(flows.slice(0, related));
  const { delaySeconds } = state.margin(flows[0].name)!;
  admitAll(flows.slice(related));
  expect(state.margin(flows[0].name)).toMatchObject({ meetsSla: true, delaySeconds });
});
