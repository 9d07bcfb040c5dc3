import { describe, expect, it } from "vitest";
import { readProfileFile } from "../../src/formats/link-profile.js";
import type { FlowsOptions, ReadOptions } from "../../src/formats/network-file.js";
import { readFlowsFile } from "../../src/formats/read-flows-file.js";
import { readNetworkFile } from "../../src/formats/read-network-file.js";
import { bytes } from "./support.js";

const network = (text: string, options?: ReadOptions) => readNetworkFile(bytes(text), options);
const flows = (text: string, options?: FlowsOptions) => readFlowsFile(bytes(text), options);
const graph = (edge: object, options?: ReadOptions) =>
  network(
    JSON.stringify({
      nodes: [{ id: "A" }, { id: "B" }],
      links: [{ source: "A", target: "B", speed: "1Gbps", delay: "1ms", ...edge }],
    }),
    options,
  );
const HEADER = "name,from,to,rate,burst";
const ROW = "a,A,B,1Mbps,3kB";
const yamlFlow = (more: string, rate = "1Mbps") =>
  `- name: a\n  from: A\n  to: B\n  traffic: {tokenBucket: {rate: ${rate}, burst: 3kB}}\n${more}`;

describe("a link's unknown attributes", () => {
  it.each([
    ["policer", "20Mbps"],
    ["policer", 2e7],
    ["rate_limit", 2e7],
    ["reserved", "80Mbps"],
    ["reserved_bw", "80Mbps"],
    ["used_mbps", 80],
    ["Utilisation", "80%"],
    ["utilization", 0.8],
    ["uplink", "10Mbps"],
    ["up", "10Mbps"],
    ["contract", { commit: 20, unit: "Mbps" }],
    ["tier", { amount: 20, unit: "Mbps" }],
    ["qos_policy", "SHAPE-20M"],
    ["description", "1G port, shaped to 20M"],
    ["encryptor", "4 ms"],
    ["span", "900 km"],
  ])("refuses %s: %j, unless told to ignore it", (name, value) => {
    expect(() => graph({ [name]: value })).toThrow(new RegExp(`The attribute "${name}.*--ignore`));
    expect(graph({ [name]: value }, { ignore: [name.toUpperCase()] })).toEqual(graph({}));
  });

  it("names the others in one warning, but for ids and drawing", () => {
    const file = graph({
      id: 7,
      color: "red",
      weight: 3,
      owner: "ops",
      uplink: true,
      load: 0,
      hello: "500ms",
      circuit: "12b",
    });
    expect(file.links).toEqual(graph({}).links);
    expect(file.warnings).toEqual([
      'Ignored attributes that are no field of a link: "owner", "uplink", "load", "hello", "circuit".',
    ]);
  });

  it("quotes a remark that holds a quantity", () => {
    expect(graph({ note: "was 100M" }).warnings).toEqual([expect.stringContaining('"was 100M"')]);
  });

  it("reads a link whose limit is no lower than its speed", () => {
    expect(graph({ policer: "1Gbps", optic: "10G" }).links).toEqual(graph({}).links);
    expect(() => graph({ reserved: "1Gbps" })).toThrow(/a load/);
  });

  it("lets --rate settle a limit", () => {
    expect(graph({ policer: "20Mbps" }, { rate: "20Mbps" }).links[0].rate).toBe("20Mbps");
  });

  it("takes a link in maintenance to be down", () => {
    expect(graph({ maintenance: true }).downLinks).toEqual(["A-B", "B-A"]);
    expect(graph({ maintenance: "Sundays" }).downLinks).toEqual([]);
  });

  it("needs the delay of a satellite link", () => {
    expect(() => graph({ medium: "GEO satellite", delay: null }, { defaultPropagation: "1ms" })).toThrow(
      /names a satellite/,
    );
    expect(graph({ medium: "GEO satellite", delay: "280ms" }).links[0].propagation).toBe("280ms");
  });

  it("holds containerlab's vars to the same rules", () => {
    const lab =
      "topology:\n  nodes: {A: {}, B: {}}\n  links:\n  - {endpoints: ['A:e1', 'B:e1'], vars: {speed: 1Gbps, delay: 1ms, cir: 20}}";
    expect(() => network(lab)).toThrow(/"cir".*looks like a limit/);
  });
});

describe("a point that may group thousands", () => {
  it("is refused in a count", () => {
    expect(() => flows(yamlFlow("  sources: 1.000"))).toThrow(/could mean 1 or 1000/);
    expect(() => flows(`${HEADER},sources\n${ROW},2.000`)).toThrow(/2 or 2000/);
    expect(flows(`${HEADER},sources\na,A,B,1.5Mbps,3kB,2.000`).flows[0].sources).toBe(2);
  });

  it.each(["150.000 kbps", "1.500Mbps", "1.536kbit/s"])("is named in %s", (rate) => {
    const warning = [expect.stringContaining(`the point in "${rate}"`)];
    expect(flows(yamlFlow("", rate)).warnings).toEqual(expect.arrayContaining(warning));
    expect(flows(`${HEADER}\na,A,B,${rate},3kB`).warnings).toEqual(expect.arrayContaining(warning));
    expect(graph({ speed: rate }).warnings).toEqual(expect.arrayContaining(warning));
  });

  it("raises no doubt in ordinary values", () => {
    expect(graph({ speed: "1.544Mbps", delay: "0.125ms" }).warnings).toEqual([]);
  });
});

describe("classes", () => {
  const file = (setting: string, own: string) =>
    network(`links:
- {name: l, rate: 1Gbps, scheduler: PRIORITY, classes: [{trafficClass: 0}, {trafficClass: 1, ${setting}}]}
flows:
- {name: v, path: [l], traffic: {tokenBucket: {rate: 1Mbps, burst: 3kB}}, ${own}}`).warnings;

  it.each(["bestEffort", "idleSlope", "buffer"])("warns of an empty %s", (key) => {
    const warning = [expect.stringContaining(`empty \`${key}\` of class 1`)];
    expect(file(`${key}: `, "trafficClass: 0")).toEqual(warning);
    expect(readProfileFile(bytes(`classes:\n- trafficClass: 1\n  ${key}:`)).warnings).toEqual(warning);
  });

  it("warns of a flow without a class, or in one that is not listed", () => {
    expect(file("", "")).toEqual([expect.stringMatching(/for want of a `trafficClass`, class 0 takes "v"/)]);
    expect(file("", "trafficClass: 4")).toEqual([expect.stringMatching(/class 4, which no link on the path lists/)]);
    expect(file("", "trafficClass: 1")).toEqual([]);
  });
});

describe("a sheet", () => {
  it.each(["Max latency for all flows: 8 ms", "All rates in MB/s", "20 cameras per row", "Each x4"])(
    "has its title %j quoted",
    (title) => {
      expect(flows(`${title},,,,\n${HEADER}\n${ROW}`).warnings).toEqual([expect.stringContaining(`"${title}"`)]);
    },
  );

  it("may have a plain title", () => {
    expect(flows(`Flows as of 12 March 2024\n${HEADER}\n${ROW}`).warnings).toEqual([]);
  });

  it.each([
    ["direction", "both"],
    ["Bidirectional", "yes"],
    ["dir", "<->"],
    ["one way", "no"],
    ["kind", "two-way"],
  ])("is refused for %s = %s", (heading, cell) => {
    const text = `${HEADER},${heading}\n${ROW},${cell}`;
    expect(() => flows(text)).toThrow(new RegExp(`"${heading}".*way back`));
    expect(flows(text, { ignore: [heading] })).toEqual(flows(`${HEADER}\n${ROW}`));
  });

  it("is read where such a column says nothing new", () => {
    expect(flows(`${HEADER},bidirectional,direction\n${ROW},no,upstream`).flows).toHaveLength(1);
    expect(network("Site A,Site B,rate,delay,Utilisation\nA,B,1Gbps,1ms,0%").links).toHaveLength(2);
  });

  it("is refused for a load, or a speed for each direction", () => {
    expect(() => network("Site A,Site B,rate,delay,Utilisation\nA,B,1Gbps,1ms,80%")).toThrow(/"Utilisation".*a load/);
    for (const headings of ["Down (Mbps),Up (Mbps)", "Down,Up", "Download,Upload"]) {
      expect(() => network(`Site A,Site B,${headings},delay\nA,B,100,10,1ms`)).toThrow(/"Down.*one direction/);
    }
  });

  it("has its total left out, but not a flow of that name", () => {
    const file = flows(`${HEADER}\n${ROW}\ntotal,A,B,1Mbps,3kB\nTotal,,,2Mbps,6kB`);
    expect(file.flows.map(({ name }) => name)).toEqual(["a", "total"]);
    expect(file.warnings).toEqual(['Left out row 4, "Total", as a sum of other rows.']);
    expect(network("Site A,Site B,rate,delay\nA,B,1Gbps,1ms\nTotal,,1Gbps,").links).toHaveLength(2);
  });

  it("is told that a duration is no stored SLA", () => {
    expect(flows(`${HEADER},SLA\n${ROW},8ms`).warnings).toEqual([expect.stringMatching(/^Row 2: .*"8ms".*`maxDelay`/)]);
    expect(flows(`${HEADER},SLA\n${ROW},gold`).warnings).toEqual([]);
  });
});

describe("--violation-probability", () => {
  it("supplies only what is missing", () => {
    const options = { violationProbability: "1e-6" };
    const table = `${HEADER},maxDelay,violationProbability\n${ROW},8ms,\nb,A,B,1Mbps,3kB,8ms,0\nc,A,B,1Mbps,3kB,,`;
    expect(flows(table, options).flows.map(({ sla }) => sla?.violationProbability)).toEqual([1e-6, 0, undefined]);
    expect(flows(yamlFlow("  sla: {maxDelay: 8ms}"), options).flows[0].sla?.violationProbability).toBe(1e-6);
    expect(() => flows(table)).toThrow(/--violation-probability/);
  });

  it.each(["99.9%", "2", "often"])("refuses %s", (violationProbability) => {
    expect(() => flows(`${HEADER}\n${ROW}`, { violationProbability })).toThrow(/^`--violation-probability`/);
  });
});

describe("YAML", () => {
  it("says where a stray field belongs", () => {
    expect(() => flows(yamlFlow("  sla:\n  maxDelay: 8ms"))).toThrow(/"maxDelay" belongs under `sla`/);
    expect(() => flows(yamlFlow("  burst: 3kB"))).toThrow(/"burst" belongs under .*`traffic.tokenBucket`/);
  });

  it("names the line that starts a second document", () => {
    expect(() => flows(`${yamlFlow("")}---\n${yamlFlow("")}`)).toThrow(/^Line 5 starts a second YAML document/);
  });
});

describe("figures beside the data", () => {
  it.each(["10M leased line", "10 Mbps", "E1"])("warns of the label %s on a faster link", (label) => {
    expect(graph({ label }).warnings.join()).toContain("a label that gives a lower speed");
  });

  it("says nothing of a label that agrees with the speed", () => {
    expect(graph({ label: "1GE" }).warnings.join()).not.toContain("lower speed");
  });

  it("quotes a comment below the rows that holds a count", () => {
    expect(flows(`${HEADER}\n${ROW}\n# there are 8 cameras`).warnings.join()).toContain("there are 8 cameras");
  });

  it.each(["cams (x8)", "8 x camera"])("warns of the count in the name %s", (name) => {
    expect(flows(`${HEADER}\n${name},A,B,1Mbps,3kB`).warnings.join()).toContain("seems to hold a count");
  });

  it("takes a link that is not in service as down", () => {
    expect(network("From,To,Bandwidth,Delay,In service\nA,B,1Gbps,2ms,no").downLinks).toEqual(["A-B"]);
  });
});
