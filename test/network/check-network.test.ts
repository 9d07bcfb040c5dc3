import { describe, expect, it } from "vitest";
import { checkFlow } from "../../src/network/checks/check-flow.js";
import { checkNetwork } from "../../src/network/checks/check-network.js";
import { checkNodes } from "../../src/network/checks/check-node.js";
import { toFlowInput } from "../../src/network/flow.js";
import { toLinkInput } from "../../src/network/link.js";
import { flow, link, poisson, sla } from "../support/builders.js";
import { everyInput, everyInputWith } from "./every-input.js";

const MARKOV = "flows.6.traffic.slotted.markov";
const traffic = { poisson: { rate: "1kbps" } };

describe("checkNetwork", () => {
  it("fills in the contract's defaults", () => {
    const own = { maxDelay: "1s", violationProbability: 0 };
    expect(
      checkNetwork({ links: [{ name: "l", rate: "1Mbps" }], flows: [{ name: "f", path: ["l"], traffic, sla: own }] }),
    ).toEqual({
      links: [link("l", 1e6)],
      flows: [flow("f", ["l"], poisson(1000), { sla: sla(1, 0) })],
    });
  });

  it("routes a flow that gives only its ends", () => {
    expect(checkNetwork(everyInput()).flows[0].path).toEqual(["ab", "bc"]);
  });

  it("makes the rows of a chain sum to 1", () => {
    expect(checkNetwork(everyInput()).flows[6].traffic).toMatchObject({
      amount: {
        transitions: [
          [expect.closeTo(1 / 3, 14), expect.closeTo(2 / 3, 14)],
          [1, 0],
        ],
      },
    });
  });

  it("gives the same network after a trip through inputs", () => {
    const network = checkNetwork(everyInput());
    expect(checkNetwork({ links: network.links.map(toLinkInput), flows: network.flows.map(toFlowInput) })).toEqual(
      network,
    );
  });

  it.each<[string, unknown, string, string?]>([
    ["links.0.name", " ", "must not be empty"],
    ["links.0.name", "a\0b", "U+0000"],
    ["links.0.name", "a\ud800", "U+D800"],
    ["links.0.name", "x".repeat(201), "limit of 200"],
    ["links.1.name", "ab", 'repeats the name "ab"'],
    ["links.0.to", null, "is needed where `from` is given"],
    ["links.0.to", "a", "must differ"],
    ["links.0.rate", "0bps", "above zero"],
    ["links.0.lineRate", "1Mbps", "below the link's rate"],
    ["links.2.lineRate", "1Gbps", "Poisson service"],
    ["links.0.weights", [1], "only for WFQ"],
    ["links.1.weights", [], "one weight for each"],
    ["links.1.weights.1", 0, "must be a number from"],
    ["links.0.scheduler", "LIFO", "one of FIFO"],
    ["links.2.service", {}, "exactly one of poisson, slotted, ebl, but has none"],
    ["links.3.service.slotted.availability", 1.5, "to 1, not 1.5"],
    ["flows.1.name", "routed", "repeats"],
    ["flows.0.to", "z", "no link starts or ends"],
    ["flows.0.avoidLinks", ["ab"], "has no route", "flows.0"],
    ["flows.0.avoidLinks.0", "zz", "no such link"],
    ["flows.0.path", ["ab"], 'leads from "a" to "b"'],
    ["flows.0.packetSize", "0b", "poisson traffic"],
    ["flows.2.packetSize", "0b", "periodic traffic"],
    ["flows.1.maxPaths", 2, "only for a flow that gives"],
    ["flows.1.path", null, "or else `from` and `to`"],
    ["flows.1.path", [], "at least one link"],
    ["flows.1.path", Array.from({ length: 129 }, (_, hop) => `l${hop}`), "limit of 128"],
    ["flows.1.path", ["bc", "ab"], "does not connect", "flows.1.path.1"],
    ["flows.1.path.1", "ab", "a second time"],
    ["flows.1.path.1", "zz", "no such link"],
    ["flows.1.trafficClass", 2, "weights only up to class 1"],
    ["flows.1.sources", 0, "whole number"],
    ["flows.1.sources", 1.5, "whole number"],
    ["flows.1.traffic.poisson", { rate: "1bps" }, "has tokenBucket and poisson", "flows.1.traffic"],
    ["flows.1.traffic.tokenBucket.burst", "1kB", "too small for one packet of 1500B"],
    ["flows.1.traffic.tokenBucket.peak", "1kbps", "below the rate"],
    ["flows.1.sla.horizon", null, "OVER_HORIZON"],
    ["flows.1.sla.violationProbability", 1, "below 1"],
    ["flows.1.sla.violationProbability", NaN, "below 1"],
    ["flows.1.sla.violationProbability", 1e-31, "give 0"],
    ["flows.1.slaTarget", "gold", "together with `sla`"],
    ["flows.2.slaTarget", "gold", "no stored targets"],
    ["links.0.classes", [{ trafficClass: 0, quantum: "1500B" }], "only for DRR", "links.0.classes.0.quantum"],
    ["links.0.classes", [{ trafficClass: 0, buffer: "1MB" }], "the scheduler is FIFO", "links.0.classes.0.buffer"],
    ["links.5.classes", [], "one quantum for each"],
    ["links.5.classes", Array(65).fill({ trafficClass: 0 }), "limit of 64"],
    ["links.5.weights", [1], "only for WFQ"],
    ["links.5.classes.0.quantum", "1500B", "takes no turns"],
    ["links.5.classes.0.priority", "yes", "true or false"],
    ["links.5.classes.1.quantum", null, "is needed under DRR"],
    ["links.5.classes.1.quantum", "0B", "above zero"],
    ["links.5.classes.1.weight", 1, "only for WFQ"],
    ["links.5.classes.1.idleSlope", "1Mbps", "only for PRIORITY"],
    ["links.5.classes.1.trafficClass", 0, "repeats"],
    ["links.5.classes.1.trafficClass", 64, "from 0 to 63"],
    ["links.5.classes.1.name", "voice", "repeats"],
    ["links.5.classes.1.name", " ", "must not be empty"],
    ["links.5.classes.2.bestEffort", "0B", "above zero"],
    ["links.5.overhead", "38", "no unit"],
    ["links.5.regulator", "GATED", "one of PER_FLOW"],
    ["links.6.classes.0.priority", true, "only for WFQ and DRR"],
    ["links.6.classes.1.idleSlope", "51Mbps", "above the link's rate"],
    [
      "links.6.service",
      { ebl: { prefactor: 1, scale: "1b", growthTime: "1s" } },
      "always serves",
      "links.6.classes.0.idleSlope",
    ],
    ["links.7.classes.0.weight", null, "is needed under WFQ"],
    ["links.5.classes.1.trafficClass", 2, "has only classes 0, 2, 7", "flows.8.trafficClass"],
    ["flows.8.path", ["bc"], "together with `path`", "flows.8.paths"],
    ["flows.8.from", "b", "together with `from`", "flows.8.paths"],
    ["flows.8.paths", [], "at least one path"],
    ["flows.8.paths", Array(1025).fill(["bc"]), "limit of 1024"],
    ["flows.8.paths.1", [], "at least one link"],
    ["flows.8.paths.1", ["bc", "cd"], "repeats an earlier path"],
    ["flows.8.paths.1", ["bc", "ce", "eb"], 'loops back to the node "b"', "flows.8.paths.1.2"],
    ["flows.8.paths.1.1", "bc", "a second time"],
    ["flows.8.paths.1.1", "eb", "does not connect"],
    ["flows.8.paths.1.1", "zz", "no such link"],
    ["flows.8.minPacketSize", "1001B", "above the `packetSize`"],
    ["flows.8.minPacketSize", "0B", "above zero"],
    ["flows.4.minPacketSize", "64B", "fluid"],
    ["flows.4.path", ["cd"], "a fluid has none", "flows.4.packetSize"],
    ["flows.8.sla.maxJitter", "0s", "above zero"],
    [`${MARKOV}.amounts`, ["0b", "0b"], "above zero"],
    [`${MARKOV}.amounts`, Array(33).fill("1b"), "limit of 32"],
    [`${MARKOV}.transitions`, [[1, 0]], "one row for each"],
    [`${MARKOV}.transitions.0`, [1], "one probability for each"],
    [`${MARKOV}.transitions.0`, [0.5, 0.49], "sum to 1, not 0.99"],
    [
      `${MARKOV}.transitions`,
      [
        [0.5, 0.5],
        [0, 1],
      ],
      "state 0 is never reached from state 1",
    ],
  ])("refuses a bad %s (%#)", (path, value, cause, field = path) => {
    expect(() => checkNetwork(everyInputWith(path, value))).toThrow(
      expect.objectContaining({ name: "InputError", field: field.split("."), message: expect.stringContaining(cause) }),
    );
  });
});

describe("checkFlow", () => {
  const request = { name: "f", path: ["l"], traffic, slaTarget: "gold" };

  it("takes the SLA of a stored target", () => {
    expect(checkFlow(request, [], () => sla(1, 0))).toMatchObject({ slaTarget: "gold", sla: sla(1, 0) });
  });

  it("reports an unknown target as not found", () => {
    expect(() => checkFlow(request, [], () => undefined)).toThrow(expect.objectContaining({ code: "NOT_FOUND" }));
  });
});

describe("checkNodes", () => {
  it.each([
    [[{ name: "a", latitude: 91, longitude: 0 }], "from -90 to 90"],
    [[{ name: "a", latitude: 1 }], "or neither"],
    [[{ name: "a" }, { name: "a" }], "repeats"],
  ])("refuses %j", (nodes, cause) => expect(() => checkNodes(nodes)).toThrow(cause));
});
