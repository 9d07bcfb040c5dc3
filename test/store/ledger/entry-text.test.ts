import { expect, it } from "vitest";
import { createNetworkState } from "../../../src/admission/network-state.js";
import { admitFlow } from "../../../src/control/worker/judge.js";
import { parseEntry, sealEntry } from "../../../src/store/ledger/entry-text.js";
import { flow, link, sla, tokenBucket } from "../../support/builders.js";

it("stores no empty field of a bound, and reads each back", () => {
  const bucket = (name: string) => flow(name, ["l"], tokenBucket(1e3, 12_000), { sla: sla(0.02, 0) });
  const state = createNetworkState({ links: [link("l", 1e6)], flows: [bucket("first")] });
  const outcome = admitFlow(state, { kind: "FLOW_ADMIT", flow: bucket("second"), counterOffer: false }, false);
  const head = { sequence: 0, revision: 0, headHash: "0".repeat(64), lastEntryAt: new Date(0) };
  const entry = sealEntry("net", head, { kind: "FLOW_ADMIT", actor: "a", idempotencyKey: null, request: {} }, outcome);

  expect(entry.decisions[0].conflicts).toHaveLength(1);
  expect(entry.text).not.toMatch(/"backlogBits":null|"parameters":\[\]/);
  expect(parseEntry(entry)).toEqual(entry);
});
