import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { checkNetwork } from "../../src/network/checks/check-network.js";
import { toFlowInput } from "../../src/network/flow.js";
import { InputError } from "../../src/network/input-error.js";
import { toLinkInput } from "../../src/network/link.js";
import { exactDataSize, exactDuration, exactRate } from "../../src/network/quantities/format.js";
import { parseDataSize, parseDuration, parseRate } from "../../src/network/quantities/parse.js";
import { everyInput, everyInputWith } from "./every-input.js";

const RUNS = { seed: 20_240_301, numRuns: 1500 };
const number = fc.oneof(fc.double().map(String), fc.string({ unit: fc.constantFrom(..."0129.,e-+ _'"), maxLength: 9 }));
const unit = fc.constantFrom("bps", "Gbps", " MB/s", "KiB", "b", "ms", "µs", "d", "", "/s");
const text = fc.oneof(
  fc.tuple(number, unit).map((parts) => parts.join("")),
  fc.string({ unit: "binary" }),
);

function unlessRefused<Result>(run: () => Result): Result | null {
  try {
    return run();
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

function leaves(value: unknown, path: string[] = []): [string, unknown][] {
  if (typeof value !== "object") return [[path.join("."), value]];
  return Object.entries(value!).flatMap(([key, child]) => leaves(child, [...path, key]));
}

describe.each([
  ["rate", parseRate, exactRate],
  ["duration", parseDuration, exactDuration],
  ["size", parseDataSize, exactDataSize],
])("any %s", (_, parse, exact) => {
  it("is refused, or finite and not negative", () => {
    fc.assert(
      fc.property(text, (input) => {
        const value = unlessRefused(() => parse(input)) ?? 0;
        return value >= 0 && value <= 1e18;
      }),
      RUNS,
    );
  });

  it("is written so that it reads back to the last bit", () => {
    fc.assert(
      fc.property(fc.double({ min: 1e-9, max: 1e12, noNaN: true }), (value) => parse(exact(value)) === value),
      RUNS,
    );
  });
});

it("a network with any one value replaced is refused, or survives a trip through inputs", () => {
  const change = fc
    .constantFrom(...leaves(everyInput()))
    .chain(([path, old]) =>
      fc.tuple(
        fc.constant(path),
        fc.oneof(typeof old === "string" ? text : fc.oneof(fc.double(), fc.integer()), fc.constant(null)),
      ),
    );
  let accepted = 0;
  fc.assert(
    fc.property(change, ([path, value]) => {
      const network = unlessRefused(() => checkNetwork(everyInputWith(path, value)));
      if (!network) return;
      accepted++;
      expect(checkNetwork({ links: network.links.map(toLinkInput), flows: network.flows.map(toFlowInput) })).toEqual(
        network,
      );
    }),
    RUNS,
  );
  expect(accepted).toBeGreaterThan(50);
});
