import { describe, expect, it } from "vitest";
import { checkNetworkDocument } from "../../src/formats/check-network-document.js";
import { speedOfLabel } from "../../src/formats/graph/rates.js";
import type { ReadOptions } from "../../src/formats/network-file.js";
import { readNetworkFile } from "../../src/formats/read-network-file.js";
import { writeNetworkFile } from "../../src/formats/tailbound/document.js";
import { everyInput } from "../network/every-input.js";
import { harmfulDamage } from "./damage.js";
import { bytes, edge, graphml, ONE_DEGREE } from "./support.js";

const read = (text: string, options?: ReadOptions) => readNetworkFile(bytes(text), options);

const FILES = {
  graphml: graphml(edge(1)),
  gml: `# note\ngraph [ node [ id 0 label "K&#246;ln" Latitude 0 Longitude 10 graphics [ x 1 ] ]
    node [ id 1 label "A&amp;B" Latitude 0 Longitude 11 ] edge [ source 0 target 1 LinkSpeedRaw 1000000000.0 ] ]`,
  sndlib: `?SNDlib native format\nMETA (\n unit = MBITPERSEC\n)\nNODES (\n Köln ( 10 0 )\n A&B ( 11 0 )\n)
    LINKS (\n L1 ( Köln A&B ) 1000.00 0 0 0 ( 40 1 )\n)\nADMISSIBLE_PATHS (\n D (\n P ( L1 )\n )\n)`,
  "sndlib-xml": `<network><meta><unit>MBITPERSEC</unit></meta><networkStructure><nodes>
    <node id="Köln"><coordinates><x>10</x><y>0</y></coordinates></node>
    <node id="A&amp;B"><coordinates><x>11</x><y>0</y></coordinates></node></nodes><links><link><source>Köln</source>
    <target>A&amp;B</target><preInstalledModule><capacity>1000</capacity></preInstalledModule></link></links>
    </networkStructure></network>`,
  "node-link": JSON.stringify({
    nodes: [
      { id: 0, name: "Köln", pos: [10, 0] },
      { id: 1, name: "A&B", pos: [11, 0] },
    ],
    edges: [{ source: 0, target: 1, capacity: "1 Gbit/s" }],
  }),
};

describe("graph files", () => {
  it.each(Object.entries(FILES))("reads %s", (format, text) => {
    expect(read(text, { coordinates: "degrees" })).toMatchObject({
      format,
      warnings: [],
      nodes: [{ name: "Köln", latitude: 0, longitude: 10 }, { name: "A&B" }],
      links: [
        { name: "Köln-A&B", from: "Köln", to: "A&B", rate: "1Gbps", propagation: ONE_DEGREE },
        { name: "A&B-Köln", from: "A&B", to: "Köln", rate: "1Gbps", propagation: ONE_DEGREE },
      ],
    });
  });

  it("keeps parallel links, drops self-loops and renames repeated labels", () => {
    const file = read(graphml(edge(1) + edge(1) + edge(0), `<node id="2"><data key="l">Köln</data></node>`));
    expect(file.links.map(({ name }) => name)).toEqual(["Köln-A&B", "A&B-Köln", "Köln-A&B#2", "A&B-Köln#2"]);
    expect(file.warnings).toEqual([expect.stringContaining('"Köln#2"'), expect.stringContaining("1 self-loop")]);
  });

  it("prefers a plain label to the default rate, and says so", () => {
    const text = graphml(edge(1, "label", "OC-3"));
    const file = read(text, { defaultRate: "1Mbps" });
    expect(file.links[0].rate).toBe("155.52Mbps");
    expect(file.warnings[1]).toMatch(/--default-rate was not used.*--rate/);
    expect(read(text, { rate: "1Mbps" }).links[0].rate).toBe("1Mbps");
  });

  it("names the links without a speed or a delay, unless both have defaults", () => {
    const text = graphml(edge(2, "label", "Red"), `<node id="2"/>`);
    expect(() => read(text)).toThrow(/"Köln-2".*--default-rate.*\n.*"Köln-2".*--default-propagation/);
    const file = read(text, { defaultRate: "1Mbps", defaultPropagation: "2ms" });
    expect(file.links[0]).toMatchObject({ rate: "1Mbps", propagation: "2ms" });
    expect(file.warnings).toHaveLength(2);
  });

  it("takes the longest delay for the odd link without one, and names it", () => {
    const file = read(graphml(edge(1) + edge(1) + edge(2), `<node id="2"/>`));
    expect(file.links.at(-1)).toMatchObject({ name: "2-Köln", propagation: ONE_DEGREE });
    expect(file.warnings).toContainEqual(expect.stringMatching(/"Köln-2".*Guessed.*--default-propagation/));
  });

  it("reads directed edges, lengths, and bare capacities once their unit is given", () => {
    const text = JSON.stringify({
      directed: true,
      nodes: [{}, {}],
      links: [{ source: 0, target: 1, dist: 200, capacity: 40 }],
    });
    expect(() => read(text)).toThrow("--rate-unit");
    expect(read(text, { rateUnit: "Gbps" }).links).toEqual([
      { name: "0-1", from: "0", to: "1", rate: "40Gbps", propagation: "1ms" },
    ]);
  });

  it.each([
    ["OC-192c", 9_953_280_000],
    ["STM-4", 622_080_000],
    ["10 GigE", 1e10],
    ["2.5 Gbps", 2.5e9],
    ["E1", 2_048_000],
    ["1-10GE", null],
    ["<10 Gbps", null],
    ["2x OC-48", null],
    ["Dark fibre", null],
  ])("reads the label %j as %j", (label, bps) => expect(speedOfLabel(label)).toBe(bps));

  it.each([
    [`<!DOCTYPE g [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><graphml>&b;</graphml>`, "never expanded"],
    [FILES.graphml.slice(0, -20), "not well-formed XML"],
    [FILES.gml.slice(0, -1), "before its last bracket"],
    [graphml(edge(9)), '"9", but there is no such node'],
    [graphml(edge(1, "speed", "fast")), 'Link "Köln-A&B": `LinkSpeedRaw`'],
    ["some words", "no known format"],
    ["tailbound: 2\nnew: x", "only format version 1"],
    ["links: [{name: a, rate: 1Mbps, bufer: 1kB}]", '`links[0]` has no field "bufer"'],
    ["links: [{name: a, rate: 100}]", "has no unit"],
  ])("refuses bad file %#", (text, cause) => expect(() => read(text)).toThrow(cause));

  it("answers any damage with a result or an InputError", () => {
    expect(harmfulDamage(Object.values(FILES), read)).toBeNull();
  });
});

describe("Saihu files", () => {
  const saihu = (rates: unknown[], network = {}) =>
    read(
      JSON.stringify({
        network: { multiplexing: "FIFO", time_unit: "us", data_unit: "B", rate_unit: "Mbps", ...network },
        servers: ["s", "t"].map((name) => ({ name, service_curve: { latencies: [10, "1ms"], rates: [4, 50] } })),
        flows: [
          {
            name: "f",
            path: ["s"],
            multicast: [{ name: "p", path: ["t"] }],
            rate_unit: "kbps",
            max_packet_length: 50,
            arrival_curve: { bursts: [10, "2kB"], rates },
          },
        ],
      }),
    );

  it("takes units from the nearest object, and reads multicast as paths", () => {
    const { links, flows } = saihu([10, 1]);
    expect(links[0]).toEqual({ name: "s", rate: "4Mbps", lineRate: "50Mbps", latency: "10us", scheduler: "FIFO" });
    const traffic = { tokenBucket: { rate: "10kbps", burst: "10B" } };
    expect(flows).toMatchObject([{ name: "f", paths: [["s"], ["t"]], traffic, packetSize: "0b" }]);
  });

  it("moves to later segments where the first would overload a server", () => {
    const { links, flows } = saihu(["60Mbps", "5Mbps"]);
    expect(links[0]).toMatchObject({ rate: "50Mbps", latency: "1ms" });
    expect(flows[0].traffic.tokenBucket).toEqual({ rate: "5Mbps", burst: "2000B" });
  });

  it("makes room for a packet in the burst, and keeps the least packet", () => {
    expect(saihu([10, 1], { packetizer: true, min_packet_length: 4 }).flows[0]).toMatchObject({
      minPacketSize: "4B",
      packetSize: "50B",
      traffic: { tokenBucket: { burst: "50B" } },
    });
  });
});

describe("Tailbound's own files", () => {
  const document = {
    ...everyInput(),
    name: "1.10",
    nodes: [{ name: "a", latitude: -1.125, longitude: 2 }],
    downLinks: ["007"],
    slaTargets: [{ name: "gold", sla: { maxDelay: "5ms", violationProbability: 1e-9 } }],
    policy: { methods: ["TFA"], allowEstimates: false },
  };
  document.flows[0].slaTarget = "gold";

  it.each(["yaml", "json"] as const)("round-trip as %s", (syntax) => {
    expect(read(writeNetworkFile(document, syntax))).toEqual({
      ...document,
      format: "tailbound",
      warnings: [expect.stringMatching(/"1000b"/), expect.stringMatching(/"1kb"/)],
    });
  });

  it("resolve targets and keep links down", () => {
    const { links, flows } = checkNetworkDocument(document);
    expect(links.filter(({ down }) => down).map(({ name }) => name)).toEqual(["007"]);
    expect(flows[0].sla?.maxDelaySeconds).toBe(0.005);
  });

  it("take keys and words in any case, and names as written", () => {
    expect(read("Links:\n- {Name: 007, RATE: 1Mbps, line_rate: 2Mbps, scheduler: priority}").links).toEqual([
      { name: "007", rate: "1Mbps", lineRate: "2Mbps", scheduler: "PRIORITY" },
    ]);
  });
});
