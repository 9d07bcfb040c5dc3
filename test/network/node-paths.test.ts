import { describe, expect, it } from "vitest";
import { checkNetwork } from "../../src/network/checks/check-network.js";

const link = (name: string, from: string, to: string) => ({ name, from, to, rate: "1Gbps" });
const LINKS = [link("ab", "A", "B"), link("ba", "B", "A"), link("bc", "B", "C"), link("bd", "B", "D")];
const traffic = { poisson: { rate: "1Mbps" } };
const flowOn = (where: object, more: typeof LINKS = []) =>
  checkNetwork({ links: [...LINKS, ...more], flows: [{ name: "f", traffic, ...where }] }).flows[0];

describe("a path of nodes", () => {
  it("becomes the links between them", () => {
    expect(flowOn({ path: ["A", "B", "C"] }).path).toEqual(["ab", "bc"]);
    expect(flowOn({ path: ["B", "A"], from: "B", to: "A" }).path).toEqual(["ba"]);
    expect(
      flowOn({
        paths: [
          ["A", "B", "C"],
          ["ab", "bd"],
        ],
      }),
    ).toMatchObject({ path: ["ab", "bc"], otherPaths: [["ab", "bd"]] });
  });

  it("stays a path of links where every name is a link's", () => {
    expect(flowOn({ path: ["A", "B"] }, [link("A", "X", "Y"), link("B", "Y", "Z")]).path).toEqual(["A", "B"]);
  });

  it.each<[object, typeof LINKS, RegExp]>([
    [
      { path: ["A", "B"] },
      [link("ab2", "A", "B")],
      /path\[1\]` goes from "A" to "B", which could be by "ab" or by "ab2"/,
    ],
    [{ path: ["A", "B"] }, [link("B", "X", "Y")], /"B", which is both a link and a node/],
    [{ path: ["C", "B"] }, [], /from "C" to "B", but no link does/],
    [{ path: ["A", "E"] }, [], /"E", but there is no such link or node/],
    [{ path: ["ab", "cd"] }, [], /"cd", but there is no such link\./],
    [{ path: ["A", "ab", "B"] }, [], /only links, or only nodes/],
    [{ path: ["A"] }, [], /at least two/],
    [{ paths: [["A", "B"], ["ab"]] }, [], /repeats an earlier path/],
  ])("is refused as %j", (where, more, cause) => expect(() => flowOn(where, more)).toThrow(cause));
});
