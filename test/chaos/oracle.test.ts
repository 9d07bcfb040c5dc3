import { expect, it } from "vitest";
import { type Entry, Oracle } from "./oracle.js";

function admission(flow: string, sources: number, verdict = "ADMITTED", id = flow): Entry {
  return { hash: id, kind: "FLOW_ADMIT", key: flow, flow, sources, id, verdict };
}

const [a, b, c, d] = ["a", "b", "c", "d"].map((flow) => admission(flow, 3));

/** The database has lost b, which a client and a subscriber had got. */
function afterLoss() {
  const oracle = new Oracle();
  oracle.told.push({ ...a, era: 0 }, { ...b, era: 0 });
  oracle.streams.push(["a", "b"]);
  oracle.noteLoss([a, b], [a]);
  return oracle;
}

it("excuses what the database lost, and lets its key be used again", () => {
  const oracle = afterLoss();
  oracle.missing.push("b");
  oracle.check([a, admission("b", 7, "ADMITTED", "again"), admission("c", 1, "REJECTED")]);
  expect(oracle.lost).toMatchObject([{ id: "b" }]);
});

it.each<[string, Entry[], object]>([
  ["overbooks", [a, admission("c", 8)], {}],
  ["was refused room", [a, admission("c", 7, "REJECTED")], {}],
  ["made twice", [a, admission("a", 3, "ADMITTED", "again")], {}],
  ["lost entries that the database had kept", [c], {}],
  ["gone: c", [a], { told: [{ ...c, era: 0 }] }],
  ["gone: b", [a], { told: [{ ...b, era: 1 }] }],
  ["a vanished", [a], { missing: ["a"] }],
  ["got d out of turn", [a, c, d], { streams: [["a", "d"]] }],
  ["got c out of turn", [a, c], { streams: [["a", "b", "c"]] }],
])("objects: %s", (message, ledger, seen) => {
  expect(() => Object.assign(afterLoss(), seen).check(ledger)).toThrow(message);
});
