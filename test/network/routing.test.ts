import fc from "fast-check";
import { describe, expect, it } from "vitest";
import type { Routing } from "../../src/network/flow.js";
import type { Link } from "../../src/network/link.js";
import { shortestPaths } from "../../src/network/routing/shortest-paths.js";
import { link } from "../support/builders.js";

const wire = (name: string, from: string, to: string, milliseconds: number, more: Partial<Link> = {}) =>
  link(name, 1e9, { from, to, propagationSeconds: milliseconds / 1000, ...more });
const mapOf = (links: Link[]) => new Map(links.map((each) => [each.name, each]));
const between = (from: string, to: string, more: Partial<Routing> = {}) => ({
  from,
  to,
  avoidLinks: [],
  maxPaths: 1000,
  ...more,
});
const pathsOf = (links: Link[], routing: Routing, trafficClass = 0) =>
  [...shortestPaths(mapOf(links), routing, { trafficClass, packetBits: 0 })].map((path) => path.join(" "));

const DIAMOND = [wire("ab", "a", "b", 1), wire("bd", "b", "d", 2), wire("ad", "a", "d", 3), wire("ad2", "a", "d", 4)];

function everyPath(links: Link[], from: string, to: string, seen: string[] = []): Link[][] {
  if (from === to) return [[]];
  return links
    .filter((each) => each.from === from && ![...seen, from].includes(each.to!))
    .flatMap((each) => everyPath(links, each.to!, to, [...seen, from]).map((rest) => [each, ...rest]));
}

describe("shortestPaths", () => {
  it("orders by propagation, then hops, and keeps parallel links apart", () => {
    expect(pathsOf(DIAMOND, between("a", "d"))).toEqual(["ad", "ab bd", "ad2"]);
  });

  it("stops at maxPaths", () => {
    expect(pathsOf(DIAMOND, between("a", "d", { maxPaths: 2 }))).toEqual(["ad", "ab bd"]);
  });

  it("keeps off links that are avoided, down, without ends or without a weight for the class", () => {
    const links = [
      ...DIAMOND,
      wire("down", "a", "d", 0, { down: true }),
      wire("wfq", "a", "d", 0, { scheduler: "WFQ", weights: [1] }),
      link("loose", 1e9),
    ];
    expect(pathsOf(links, between("a", "d", { avoidLinks: ["ad", "bd"] }), 1)).toEqual(["ad2"]);
  });

  it.each([
    ["d", "a"],
    ["a", "a"],
    ["a", "nowhere"],
  ])("finds nothing from %s to %s", (from, to) => {
    expect(pathsOf(DIAMOND, between(from, to))).toEqual([]);
  });

  it("notices a link that was replaced in the same map", () => {
    const links = mapOf(DIAMOND);
    expect(shortestPaths(links, between("a", "d")).next().value).toEqual(["ad"]);
    links.set("ad", wire("ad", "a", "d", 3, { down: true }));
    expect(shortestPaths(links, between("a", "d")).next().value).toEqual(["ab", "bd"]);
  });

  it("equals a sorted list of every loop-free path, whatever the order of the links", () => {
    const node = fc.constantFrom("a", "b", "c", "d", "e");
    const edges = fc.array(fc.tuple(node, node, fc.nat(3)), { minLength: 8, maxLength: 20 });
    const milliseconds = (path: Link[]) => Math.round(path.reduce((sum, l) => sum + l.propagationSeconds * 1000, 0));
    const text = (path: Link[]) => path.map((each) => each.name).join(" ");
    fc.assert(
      fc.property(edges, (triples) => {
        const links = triples.map(([from, to, delay], index) => wire(`l${10 + index}`, from, to, delay));
        const expected = everyPath(links, "a", "e")
          .sort((p, q) => milliseconds(p) - milliseconds(q) || p.length - q.length || (text(p) < text(q) ? -1 : 1))
          .map(text);
        expect(pathsOf(links, between("a", "e"))).toEqual(expected);
        expect(pathsOf(links.toReversed(), between("a", "e"))).toEqual(expected);
      }),
      { seed: 1, numRuns: 300 },
    );
  });
});
