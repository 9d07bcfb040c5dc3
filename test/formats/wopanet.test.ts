import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { createNetworkState } from "../../src/admission/network-state.js";
import { DEFAULT_POLICY } from "../../src/calculus/policy.js";
import { checkNetworkDocument } from "../../src/formats/check-network-document.js";
import { emptyDocument, type NetworkDocument, type ReadOptions } from "../../src/formats/network-file.js";
import { readNetworkFile } from "../../src/formats/read-network-file.js";
import { writeWopanet } from "../../src/formats/wopanet/write-wopanet.js";
import { bytes } from "./support.js";

const read = (text: string, options?: ReadOptions) => readNetworkFile(bytes(text), options);
const target = (...nodes: string[]) =>
  `<target name="${nodes.at(-1)}">${nodes.map((node) => `<path node="${node}"/>`).join("")}</target>`;

const AFDX = `<elements>
  <network name="cabin" technology="AFDX" overhead="67" transmission-capacity="100000000" x-type="FULL"/>
  <station name="a" x="1.0" y="2.0"/><station name="b"/><station name="c"/>
  <switch name="s" service-policy="FIRST_IN_FIRST_OUT" tech-latency="16"/>
  <link name="L1" from="a" fromPort="0" to="s" toPort="0"/>
  <link name="L2" from="b" fromPort="0" to="s" toPort="1"/>
  <link name="L3" from="s" fromPort="2" to="c" toPort="0" transmission-capacity="10Mbps"/>
  <flow name="v" source="a" period="2" deadline="4" jitter="0" max-payload="433" min-payload="33" priority="Low">
    ${target("s", "b")}${target("s", "c")}
  </flow>
</elements>`;

const XTFA = `<elements>
  <network technology="FIFO+IS+PK" minimum-packet-size="4B"/>
  <station name="a"/><switch name="s" service-rate="4Mbps" service-latency="10us"/><station name="b"/>
  <link name="in" from="a" to="s"/><link name="out" from="s" to="b" transmission-capacity="10Mbps"/>
  <flow name="f" source="a" arrival-curve="leaky-bucket" lb-rate="10kbps" lb-burst="10B" maximum-packet-size="50B">
    ${target("s", "b")}
  </flow>
</elements>`;

function boundsOf(document: NetworkDocument) {
  const state = createNetworkState(checkNetworkDocument(document), DEFAULT_POLICY);
  return document.flows.map(({ name }) => state.analysis(name, true)!.delaySeconds!);
}

describe("WoPANets' dialect", () => {
  it("gives duplex links, inherited settings and a multicast flow, and says which units it took", () => {
    const { format, name, links, flows, warnings } = read(AFDX);
    expect([format, name]).toEqual(["wopanet", "cabin"]);
    expect(links.map((link) => link.name)).toEqual(["L1", "L2", "L3", "s-a", "s-b", "c-s"]);
    expect(links[2]).toEqual({ name: "L3", from: "s", to: "c", rate: "10Mbps", latency: "16us", overhead: "67B" });
    expect(links[5]).toEqual({ name: "c-s", from: "c", to: "s", rate: "10Mbps", overhead: "67B" });
    expect(flows).toEqual([
      {
        name: "v",
        paths: [
          ["L1", "s-b"],
          ["L1", "L3"],
        ],
        traffic: { periodic: { interval: "2ms", packets: 1 } },
        packetSize: "433B",
        minPacketSize: "33B",
        sla: { maxDelay: "4ms", violationProbability: 0 },
      },
    ]);
    expect(warnings).toContain('Read bare numbers as us in "tech-latency".');
  });

  it("bounds a lone frame by little more than its time on each wire", () => {
    const [bound] = boundsOf(read(AFDX));
    const loneSeconds = 4000 / 100e6 + 16e-6 + 4000 / 10e6;
    expect(bound / loneSeconds).toBeGreaterThan(1 - 1e-9);
    expect(bound / loneSeconds).toBeLessThan(1.02);
  });

  it("widens the burst by jitter, and takes the period for a missing deadline", () => {
    expect(read(AFDX.replace('deadline="4" jitter="0"', 'jitter="1"')).flows[0]).toMatchObject({
      traffic: { tokenBucket: { rate: "1.732Mbps", burst: "5.196kb" } },
      sla: { maxDelay: "2ms" },
    });
  });

  it("serves the higher priority first", () => {
    const urgent = `<flow name="w" source="b" period="1" max-payload="46" priority="High">${target("s", "c")}</flow>`;
    const { links, flows } = read(
      AFDX.replace("FIRST_IN_FIRST_OUT", "STATIC_PRIORITY").replace("</elements>", `${urgent}$&`),
    );
    expect(links.filter(({ scheduler }) => scheduler === "PRIORITY").map(({ name }) => name)).toEqual([
      "L3",
      "s-a",
      "s-b",
    ]);
    expect(flows.map(({ trafficClass }) => trafficClass ?? 0)).toEqual([1, 0]);
  });

  it("routes a target without a path, unless routes tie", () => {
    const pathless = AFDX.replace(target("s", "b"), '<target name="b"/>');
    expect(read(pathless).flows).toEqual(read(AFDX).flows);
    const twin = '<switch name="t"/><link from="a" to="t"/><link from="t" to="b"/>';
    expect(() => read(pathless.replace("<flow", `${twin}$&`))).toThrow("several shortest routes");
  });

  it.each([
    ['x-type="FULL"', 'x-type="HALF"', '`x-type` has "HALF"'],
    ["FIRST_IN_FIRST_OUT", "WEIGHTED_ROUND_ROBIN", '`service-policy` has "WEIGHTED_ROUND_ROBIN"'],
    ['"AFDX"', '"FIFO+IS+POF"', '`technology` has "POF"'],
    ['"AFDX"', '"FIFO+CQF"', "cyclic queueing"],
    ["FIRST_IN_FIRST_OUT", "TIME_AWARE_SHAPER", "gate schedules"],
    ['tech-latency="16"/>', "><gcl/></switch>", "gate schedules"],
    ['priority="Low"', 'preemptable="true"', "frame preemption"],
    ['tech-latency="16"', 'buffer-size="9"', 'The switch "s": The attribute "buffer-size" is not read'],
    ['period="2"', 'period="2" Period="1"', "`period` is given twice"],
    ['period="2"', 'period="1,500"', "ambiguous"],
    ['max-payload="433"', "", "`max-payload` is missing"],
    ['priority="Low"', 'priority="Medium"', "must be Low, High or a whole number"],
    ['<path node="c"/>', "", 'its path ends at "s"'],
    ['<path node="s"/>', "", "no link joins them"],
    ['fromPort="2"', 'fromPort="1"', "would share a queue"],
    ["<flow", '<link from="a" to="s"/><flow', "by which of 2 links"],
    [' transmission-capacity="100000000"', "", "--default-rate"],
  ])("refuses %s changed to %s", (from, to, message) => {
    expect(() => read(AFDX.replace(from, to))).toThrow(message);
  });
});

describe("the dialect of xTFA and Saihu", () => {
  it("leaves out a source that has no rate, and makes room for a packet", () => {
    const { links, flows, warnings } = read(XTFA);
    expect(links[0]).toEqual({ name: "out", from: "s", to: "b", rate: "4Mbps", lineRate: "10Mbps", latency: "10us" });
    expect(links[1]).toMatchObject({ name: "s-a", lineRate: "unlimited" });
    expect(flows[0]).toMatchObject({ path: ["out"], minPacketSize: "4B", traffic: { tokenBucket: { burst: "50B" } } });
    expect(warnings.join()).toContain('no delay is counted at ports that have no rate: "in"');
    expect(read(XTFA, { defaultRate: "1Gbps" }).flows[0].path).toEqual(["in", "out"]);
  });

  it("takes fluid and order from the flags", () => {
    const { links, flows } = read(XTFA.replace("FIFO+IS+PK", "IS"));
    expect([links[0].scheduler, flows[0].packetSize]).toEqual(["ARBITRARY", "0b"]);
  });

  it("asks for the unit where the tools disagree", () => {
    const bare = XTFA.replace("10us", "10").replace('"10B"', '"800"');
    expect(() => read(bare)).toThrow("xTFA reads as ms and Saihu as seconds");
    expect(() => read(bare, { timeUnit: "s" })).toThrow("xTFA reads as bytes and Saihu as bits");
    const { links, flows } = read(bare, { timeUnit: "s", sizeUnit: "bit" });
    expect([links[0].latency, flows[0].traffic.tokenBucket!.burst]).toEqual(["10s", "100B"]);
  });

  it.each([
    ['max-payload="100"', "116B"],
    ['max-payload="10"', "64B"],
    ['max-payload="100" overhead="38"', "138B"],
  ])("frames a periodic flow with %s in %s", (payload, frame) => {
    expect(read(XTFA.replace(/arrival-curve.*"50B"/, `period="1" ${payload}`)).flows[0].packetSize).toBe(frame);
  });

  it("covers a period and a bucket that disagree", () => {
    const { traffic } = read(XTFA.replace('lb-burst="10B"', 'lb-burst="90B" period="1ms"')).flows[0];
    expect(traffic).toEqual({ tokenBucket: { rate: "400kbps", burst: "90B" } });
  });
});

describe("writing WOPANet", () => {
  const sla = { maxDelay: "50ms", violationProbability: 0 };
  const network = (link: object = {}, flow: object = {}): NetworkDocument => ({
    ...emptyDocument(),
    links: ["as", "sb", "sc"].map((name) => ({ name, from: name[0], to: name[1], rate: "10Mbps", ...link })),
    flows: [
      {
        name: "p",
        paths: [
          ["as", "sb"],
          ["as", "sc"],
        ],
        traffic: { periodic: { interval: "7ms", packets: 2 } },
        packetSize: "30B",
        sla,
      },
      {
        name: "t",
        path: ["as", "sb"],
        trafficClass: 3,
        traffic: { tokenBucket: { rate: "1Mbps", burst: "20kB" } },
        sla,
        ...flow,
      },
    ],
  });
  const write = (document: NetworkDocument) => {
    const warnings: string[] = [];
    return { text: writeWopanet(document, (sentence) => warnings.push(sentence)), warnings };
  };

  it.each([
    [{}, {}],
    [{ lineRate: "1Gbps", latency: "3us", propagation: "1ms" }, { sources: 3 }],
    [{ lineRate: "unlimited", scheduler: "ARBITRARY" }, { packetSize: "0b" }],
    [{ scheduler: "PRIORITY", overhead: "38B" }, { minPacketSize: "100B" }],
    [{ overhead: "38B" }, {}],
  ])("reads back to the same bounds with %j and %j", (link, flow) => {
    const document = network(link, flow);
    const before = boundsOf(document);
    boundsOf(read(write(document).text)).forEach((bound, index) => expect(bound / before[index]).toBeCloseTo(1, 6));
  });

  it("keeps names as text", () => {
    const names = fc.string({
      unit: fc.constantFrom(..."<>&\"' ;#é\uFEFF\u00A0😀", "&amp;", "<!ENTITY"),
      maxLength: 9,
    });
    fc.assert(
      fc.property(names, names, (start, end) => {
        const name = `${start}x${end}`;
        const file = read(write({ ...network({}, { name }), name }).text);
        expect([file.name, file.flows[1].name]).toEqual([name, name]);
      }),
    );
  });

  it.each([
    [{ scheduler: "WFQ", weights: [1, 1, 1, 1] }, {}, 'The scheduler WFQ: "as"'],
    [{ regulator: "PER_FLOW" }, {}, "`regulator`"],
    [{ scheduler: "PRIORITY", classes: [{ trafficClass: 0, idleSlope: "1Mbps" }] }, {}, "`idleSlope`"],
    [{ classes: [{ trafficClass: 0, bestEffort: "1500B" }] }, {}, "`bestEffort`"],
    [{ from: null, to: null }, {}, "without `from` and `to`"],
    [{}, { traffic: { poisson: { rate: "1Mbps" } } }, '`poisson`: "t"'],
  ])("refuses %j and %j by name", (link, flow, message) => {
    expect(() => write(network(link, flow))).toThrow(message);
  });

  it("warns of what it leaves out", () => {
    const { warnings } = write(
      network({ buffer: "1MB" }, { sla: { ...sla, violationProbability: 1e-3, maxJitter: "1ms" } }),
    );
    for (const lost of ["`buffer`", "`violationProbability`", "`maxJitter`", "a way back"])
      expect(warnings.join()).toContain(lost);
  });
});
