import fc from "fast-check";
import { describe, expect, it } from "vitest";
import type { ReadOptions } from "../../src/formats/network-file.js";
import { readNetworkFile } from "../../src/formats/read-network-file.js";
import { parseDuration } from "../../src/network/quantities/parse.js";
import { bytes, ONE_DEGREE } from "./support.js";

const read = (text: string, options?: ReadOptions) => readNetworkFile(bytes(text), options);
const PLACES = { A: { lat: 0, lon: 10 }, B: { lat: 0, lon: 11 }, C: { lat: 1, lon: 10 } };

/** Each writes the same graph: A to C plainly, and before it A to B with these attributes. */
const WRITERS = {
  "node-link": (edge: object) =>
    JSON.stringify({
      nodes: Object.entries(PLACES).map(([id, place]) => ({ id, ...place })),
      links: [
        { source: "A", target: "B", ...edge },
        { source: "A", target: "C", rate: "1Gbps" },
      ],
    }),
  gml: (edge: object) => `graph [
    ${Object.entries(PLACES)
      .map(([id, { lat, lon }]) => `node [ id "${id}" lat ${lat} lon ${lon} ]`)
      .join(" ")}
    edge [ source "A" target "B" ${Object.entries(edge)
      .map(([name, value]) => `${name} "${value}"`)
      .join(" ")} ]
    edge [ source "A" target "C" rate "1Gbps" ] ]`,
  graphml: (edge: object) => `<graphml>
    ${Object.keys(edge)
      .map((name, index) => `<key id="d${index}" for="edge" attr.name="${name}"/>`)
      .join("")}<graph>
    ${Object.entries(PLACES)
      .map(([id, { lat, lon }]) => `<node id="${id}" lat="${lat}" lon="${lon}"/>`)
      .join("")}
    <edge source="A" target="B">${Object.values(edge)
      .map((value, index) => `<data key="d${index}">${value}</data>`)
      .join("")}</edge>
    <edge source="A" target="C" rate="1Gbps"/></graph></graphml>`,
};

describe.each(Object.entries(WRITERS))("attributes in %s", (_, write) => {
  const withSpeed = (edge: object, options?: ReadOptions) => read(write({ rate: "1Gbps", ...edge }), options);

  it.each([
    [{ LinkDelay: "12ms" }, "12ms"],
    [{ delay_ms: 7.5 }, "7.5ms"],
    [{ LATENCY_US: 900 }, "900us"],
    [{ propDelayMs: "2,5" }, "2.5ms"],
    [{ delay: 3, delay_unit: "ms" }, "3ms"],
    [{ length_km: 400 }, "2ms"],
    [{ dist: 1000, dist_unit: "miles" }, "8.04672ms"],
    [{ distance: "400000 m" }, "2ms"],
    [{ weight: 9 }, ONE_DEGREE],
  ])("reads the delay of %j", (edge, propagation) => {
    expect(withSpeed(edge)).toMatchObject({ links: [{ propagation }, { propagation }, {}, {}], warnings: [] });
  });

  it.each([
    [{ rtt_ms: 30 }, "30ms", "rtt_ms"],
    [{ avg_latency: "9ms" }, "9ms", "avg_latency"],
    [{ min_delay: "1us" }, ONE_DEGREE, "min_delay"],
    [{ dealy: "4ms" }, "4ms", "dealy"],
    [{ transit_ms: 6 }, "6ms", "transit_ms"],
    [{ delay: "1ms", latency: "5ms" }, "5ms", "longest"],
    [{ propagation: "1ms", latency: "5ms" }, "6ms", "Added"],
    [{ label: "1 Gbps, 8 ms" }, "8ms", "label"],
    [{ length: 1000 }, "5ms", "--length-unit"],
    [{ latency_class: "low" }, ONE_DEGREE, "latency_class"],
    [{ delay: "1us" }, "1us", "quicker than light"],
    [{ loss: 0.01 }, ONE_DEGREE, "lost"],
  ])("takes the safe side of %j, and says so", (edge, propagation, word) => {
    const { links, warnings } = withSpeed(edge);
    expect(links[0].propagation).toBe(propagation);
    expect(warnings).toEqual([expect.stringContaining(word)]);
  });

  it("takes no delay from what only looks like one", () => {
    expect(withSpeed({ lag_id: 3, relay: 2 })).toMatchObject({
      links: [{ propagation: ONE_DEGREE }, {}, {}, {}],
      warnings: ['Ignored attributes that are no field of a link: "lag_id", "relay".'],
    });
  });

  it("needs the unit of a bare delay", () => {
    expect(() => withSpeed({ latency: 25 })).toThrow(/"latency".*no unit.*--delay-unit/);
    expect(withSpeed({ latency: 25 }, { delayUnit: "ms" }).links[0].propagation).toBe("25ms");
    expect(withSpeed({ length: 200_000 }, { lengthUnit: "m" }).links[0].propagation).toBe("1ms");
  });

  it("counts time in the port on top of the wire's", () => {
    expect(withSpeed({ jitter: "2ms", processing_delay_us: 500 }).links[0]).toMatchObject({
      propagation: ONE_DEGREE,
      latency: "2.5ms",
    });
  });

  it.each([
    [{ LinkBandwidth: "10 Gbps" }, "10Gbps"],
    [{ capacity_mbps: 400 }, "400Mbps"],
    [{ LinkSpeed: "2.5", LinkSpeedUnits: "G" }, "2.5Gbps"],
    [{ bw: 10, bw_unit: "Mbit/s" }, "10Mbps"],
    [{ speed: 10, unit: "kbps" }, "10kbps"],
    [{ rate: "10mbit" }, "10Mbps"],
    [{ Mbps: 20 }, "20Mbps"],
    [{ capacity: "10Gbps", bandwidth: "100M" }, "100Mbps"],
    [{ speed: "1Gbps", available_bw_mbps: 30, loss_rate: 0 }, "30Mbps"],
    [{ label: "100 Mbit/s / 8 ms" }, "100Mbps"],
    [{ label: "100/1000 Mbps" }, "7Mbps"],
    [{ capacity: 400, LinkSpeedUnits: "G" }, "7Mbps"],
  ])("reads the speed of %j", (edge, rate) => {
    expect(read(write(edge), { defaultRate: "7Mbps" }).links[0].rate).toBe(rate);
  });

  it.each([
    { LinkStatus: "Planned" },
    { LinkLabel: "Under Construction" },
    { LinkNote: "FUTURE link" },
    { status: "proposed" },
    { planned: true },
  ])("leaves out a link with %j", (edge) => {
    const { links, warnings } = read(write(edge));
    expect(links.map(({ name }) => name)).toEqual(["A-C", "C-A"]);
    expect(warnings).toEqual([expect.stringMatching(/planned.*"A-B", "B-A"/)]);
  });

  it.each([{ status: "DOWN" }, { oper_state: "admin-down" }, { enabled: false }, { down: true }, { ifOperStatus: 2 }])(
    "keeps a link with %j down",
    (edge) => expect(withSpeed(edge).downLinks).toEqual(["A-B", "B-A"]),
  );

  it("keeps a link live that says so", () => {
    expect(withSpeed({ status: "Active", down: false, note: "down the coast" })).toMatchObject({
      downLinks: [],
      warnings: [],
    });
  });

  it.each([
    [{ duplex: "half" }, "half duplex"],
    [{ max_queue_size: 100 }, "--buffer"],
    [{ delay: "slow" }, "`delay`"],
    [{ delay_ms: "1,500" }, "ambiguous"],
  ])("refuses %j", (edge, cause) => expect(() => withSpeed(edge)).toThrow(cause));
});

describe("a graph's structure", () => {
  const json = (nodes: object[], links: object[], more = {}) => JSON.stringify({ nodes, links, ...more });
  const defaults = { defaultRate: "1Gbps", defaultPropagation: "1ms" };

  it("reads nested attributes", () => {
    const nested = WRITERS["node-link"]({ data: { bw: "5Mbps" }, delay: { value: 4, unit: "ms" } });
    expect(read(nested).links[0]).toMatchObject({ rate: "5Mbps", propagation: "4ms" });
    const gml =
      "graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 qos [ delay_ms 4 ] graphics [ length 9 ] ] ]";
    expect(read(gml, defaults).links[0].propagation).toBe("4ms");
  });

  it("counts a node's delay on the links that leave it", () => {
    const { links } = read(json([{ latency: "2ms" }, {}], [{ source: 0, target: 1 }]), defaults);
    expect(links.map(({ latency }) => latency)).toEqual(["2ms", undefined]);
  });

  it("does not double an edge that is listed both ways in silence", () => {
    const edges = [
      { source: 0, target: 1 },
      { source: 1, target: 0 },
    ];
    expect(() => read(json([{}, {}], edges, { multigraph: false }), defaults)).toThrow("twice");
    expect(read(json([{}, {}], edges), defaults).warnings).toContainEqual(expect.stringContaining("both ways"));
  });

  it("takes a key's default only where an edge has no value", () => {
    const text = `<graphml><key id="d" for="edge" attr.name="delay_ms"><default>9</default></key><graph edgedefault="directed">
      <node id="a"/><node id="b"/><edge source="a" target="b"/><edge source="b" target="a"><data key="d">2</data></edge>
      </graph></graphml>`;
    expect(read(text, defaults).links.map(({ propagation }) => propagation)).toEqual(["9ms", "2ms"]);
  });

  it("reads yEd's labels under any shape", () => {
    const node = (id: string, shape: string, label: string) =>
      `<node id="${id}"><data key="g"><y:${shape}><y:NodeLabel/><y:NodeLabel>${label}<y:LabelModel/></y:NodeLabel></y:${shape}></data></node>`;
    const text = `<graphml xmlns:y="y"><key id="g" for="node" yfiles.type="nodegraphics"/><graph>
      ${node("n0", "ShapeNode", "Office")}${node("n1", "SVGNode", "Core")}<edge source="n0" target="n1">
      <data key="e"><y:PolyLineEdge><y:EdgeLabel>10 Mbps\n4 ms</y:EdgeLabel></y:PolyLineEdge></data></edge></graph></graphml>`;
    expect(read(text, defaults).links[0]).toMatchObject({ name: "Office-Core", rate: "10Mbps", propagation: "4ms" });
  });

  it("doubts that `pos` is in degrees", () => {
    const text = json([{ pos: [10, 0] }, { pos: [11, 0] }], [{ source: 0, target: 1, rate: "1Gbps" }]);
    expect(read(text)).toMatchObject({
      links: [{ propagation: ONE_DEGREE }, {}],
      warnings: [expect.stringContaining("`pos` may be a drawing")],
    });
    expect(read(text, { defaultPropagation: "9ms" }).links[0].propagation).toBe("9ms");
    expect(read(text, { defaultPropagation: "1us", coordinates: "drawing" }).links[0].propagation).toBe("1us");
  });

  it("takes nodes at 0, 0 for unplaced", () => {
    const zero = { lat: 0, lon: 0 };
    expect(() => read(json([zero, zero], [{ source: 0, target: 1, rate: "1Gbps" }]))).toThrow("--default-propagation");
  });

  it("lets no way through unplaced nodes beat light in fibre", () => {
    // On the equator, the great circle is the difference in longitude.
    const secondsPerDegree = ((6371 * Math.PI) / 180) * 5e-6;
    const longitudes = fc.array(fc.option(fc.integer({ min: 1, max: 170 }), { freq: 2 }), {
      minLength: 9,
      maxLength: 9,
    });
    const edges = fc.array(fc.tuple(fc.nat(8), fc.nat(8)), { minLength: 12, maxLength: 16 });
    const property = fc.property(longitudes, edges, (lons, pairs) => {
      // The first edge has a stated delay, which is no fault of a guess unless both its ends are placed.
      const stated = { source: 9, target: 0, delay: "1us" };
      const links = [stated, ...[[9, 10], [10, 1], ...pairs].map(([source, target]) => ({ source, target }))];
      const nodes = [...lons, null, null].map((lon) => (lon === null ? {} : { lat: 0, lon }));
      const least = nodes.map((_, from) => nodes.map((_, to) => (from === to ? 0 : Infinity)));
      for (const { from, to, propagation } of read(json(nodes, links), defaults).links) {
        least[Number(from)][Number(to)] = parseDuration(propagation ?? "");
      }
      for (const via of nodes.keys())
        for (const row of least) for (const to of nodes.keys()) row[to] = Math.min(row[to], row[via] + least[via][to]);
      return lons.every((a, from) =>
        lons.every((b, to) => a === null || b === null || least[from][to] >= Math.abs(a - b) * secondsPerDegree - 1e-8),
      );
    });
    expect(fc.check(property, { seed: 3, numRuns: 100 }).counterexample).toBeNull();
  });

  it("shares an ocean between the two links of an unplaced node", () => {
    const nodes = [{ lat: 0, lon: 10.5 }, {}, { lat: 0, lon: 50.5 }];
    const { links, warnings } = read(
      json(
        nodes,
        [0, 2].map((source) => ({ source, target: 1 })),
      ),
      defaults,
    );
    for (const { propagation } of links) expect(parseDuration(propagation ?? "")).toBeCloseTo(20 * 555.975e-6, 7);
    expect(warnings).toContainEqual(expect.stringContaining("light in fibre"));
  });
});
