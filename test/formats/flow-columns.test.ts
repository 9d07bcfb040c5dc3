import { describe, expect, it } from "vitest";
import { readProfileFile } from "../../src/formats/link-profile.js";
import { readFlowsFile } from "../../src/formats/read-flows-file.js";
import { readNetworkFile } from "../../src/formats/read-network-file.js";
import { checkFlow } from "../../src/network/checks/check-flow.js";
import { parseDataSize, parseRate } from "../../src/network/quantities/parse.js";
import { bytes } from "./support.js";

const read = (text: string) => readFlowsFile(bytes(text));
const withColumns = (headings: string, cells: string) =>
  read(`name,path,rate,burst,${headings}\nf,l,2Mbps,15kB,${cells}`);
const TRAFFIC = "traffic: {tokenBucket: {rate: 2Mbps, burst: 15kB}}";
const yamlFlow = (more: string) => `[{name: f, path: [l], ${TRAFFIC}, ${more}}]`;
const LINK = "links: [{name: l, rate: 1Gbps}]";

describe("a heading that resembles a field", () => {
  it.each([
    ["Max Latency (ms)", "10"],
    ["latency_ms", "10"],
    ["MAXIMUM DELAY [us]", "10000"],
    ["LatencyBudgetMs", "10"],
    ["End-to-end delay", "10 ms"],
    ["Required latency in s", "0.01"],
  ])("reads %s as maxDelay", (heading, cell) => {
    const [flow] = withColumns(`${heading},probability`, `${cell},0`).flows;
    expect(checkFlow(flow, []).sla?.maxDelaySeconds).toBe(0.01);
  });

  it.each(["MTU", "mtu_bytes", "Max frame size (B)"])("reads %s as packetSize", (heading) => {
    expect(checkFlow(withColumns(heading, "9000").flows[0], []).packetBits).toBe(72_000);
  });

  it.each([
    ["Max Latency (ms)", "10", /`maxDelay`, but `violationProbability` is missing/],
    ["Max Latncy (ms)", "10", /Did you mean `maxDelay`/],
    ["maxDealy", "10", /Did you mean `maxDelay`/],
    ["RTT", "10", /Did you mean `maxDelay`/],
    ["Latency (RTT)", "10ms", /round trip/],
    ["delay_min", "10", /Did you mean `maxDelay`/],
    ["Latency (min)", "10", /minutes or a minimum/],
    ["Jitter", "1", /Did you mean `maxJitter`/],
    ["Number of cameras", "40", /Did you mean `sources`/],
    ["Payload", "9000", /Did you mean `packetSize`/],
    ["Frame size", "9000", /no unit/],
    ["Priority", "7", /`trafficClass`/],
    ["Reliability", "99.999%", /1e-5 for 99.999%/],
    ["Availability (%)", "99.9", /reliability/],
    ["Percentile", "99", /reliability/],
    ["Frist (ms)", "10", /has the unit of/],
    ["Frist", "10ms", /holds quantities/],
  ])("refuses %s by name", (heading, cell, cause) => {
    expect(() => withColumns(heading, cell)).toThrow(cause);
    expect(() => withColumns(heading, cell)).toThrow(`"${heading}"`);
  });

  it("refuses quantities under no heading", () => {
    expect(() => withColumns(",owner", "10ms,me")).toThrow(/Column 5 has no heading/);
  });

  it.each(["owner", "notes", "Country", "Account", "Source IP", "Router", "Site B", "Cost", "ID", "Latency note"])(
    "leaves %s harmless",
    (heading) => {
      const { flows, warnings } = withColumns(heading, "12");
      expect(flows).toEqual([{ name: "f", path: ["l"], traffic: { tokenBucket: { rate: "2Mbps", burst: "15kB" } } }]);
      expect(warnings).toEqual([`Ignored columns that are no field of a flow: "${heading}".`]);
    },
  );

  it("refuses an unknown key, and a flow's field beside the flows, but not a template", () => {
    expect(() => read(`flows: ${yamlFlow("maxLatency: 10ms")}`)).toThrow(/no field "maxLatency"/);
    expect(() => read(`sla: {maxDelay: 1ms}\nflows: ${yamlFlow("sources: 1")}`)).toThrow(/"sla" stands beside/);
    expect(read(`defaults: &d {sources: 4}\nflows: ${yamlFlow("<<: *d")}`).flows[0].sources).toBe(4);
  });
});

describe("a reliability given as a violation probability", () => {
  const sla = (value: string) => `sla: {maxDelay: 1s, violationProbability: ${value}}`;
  it.each([
    () => withColumns("maxDelay,violationProbability", "1s,99.999%"),
    () => withColumns("maxDelay,Probability (%)", "1s,99.999"),
    () => read("name;path;rate;burst;delay;probability\nf;l;2,5Mbps;3kB;1s;99,999 %"),
    () => read(`flows: ${yamlFlow(sla("99.999%"))}`),
    () => read(`flows: ${yamlFlow(sla("99.999"))}`),
    () => readNetworkFile(bytes(`${LINK}\nslaTargets: [{name: t, ${sla("99.999%")}}]`)),
  ])("is refused in file %#", (reading) => expect(reading).toThrow(/reliability.*write 1e-5/));

  it("leaves a small percentage, and a link's availability, as they are", () => {
    expect(withColumns("delay,probability", "1s,50%").flows[0].sla?.violationProbability).toBe(0.5);
    const file = "links: [{name: l, rate: 1Gbps, service: {slotted: {slot: 1ms, availability: 99%}}}]";
    expect(readNetworkFile(bytes(file)).links[0].service?.slotted?.availability).toBe(0.99);
  });
});

describe("an empty value", () => {
  it.each([
    ["sources", /empty `sources` as one source for "f"/],
    ["MTU", /empty `packetSize` as 1500B/],
    ["class", /empty `trafficClass` as class 0/],
    ["maxDelay", /empty SLA as no limit/],
  ])("under %s is reported", (heading, warning) => {
    expect(withColumns(heading, "").warnings).toEqual([expect.stringMatching(warning)]);
  });

  it("is reported in YAML too", () => {
    expect(read(`flows: ${yamlFlow("sources: ")}`).warnings).toEqual([expect.stringMatching(/`sources`/)]);
    const { warnings } = readNetworkFile(bytes("links: [{name: l, rate: 1Gbps, propagation: }]"));
    expect(warnings).toEqual([expect.stringMatching(/`propagation` as zero for "l"/)]);
  });

  it("is refused as a limit beside a probability, and is no doubt beside a target", () => {
    expect(() => withColumns("maxDelay,probability", ",1e-6")).toThrow(/maxDelay` is missing/);
    expect(withColumns("maxDelay,slaTarget", ",gold").warnings).toEqual([]);
  });
});

describe("the units of Linux tc", () => {
  const bucket = (rate: string, burst: string) => read(`name,path,rate,burst\nf,l,${rate},${burst}`);

  it.each([
    ["10mbit", 1e7],
    ["1Gbit", 1e9],
    ["512 kbit", 512e3],
    ["1mibit", 2 ** 20],
  ])("%s is a rate in a file, and not in the API", (rate, bps) => {
    const { links, warnings } = readNetworkFile(bytes(`links: [{name: l, rate: ${rate}}]`));
    expect([parseRate(links[0].rate), warnings]).toEqual([bps, []]);
    expect(checkFlow(bucket(rate, "3kB").flows[0], []).traffic).toMatchObject({ rateBps: bps });
    expect(() => parseRate(rate)).toThrow(/unit of a rate/);
  });

  it.each([
    () => bucket("10mbps", "3kB"),
    () => bucket("500kbps", "3kB"),
    () => bucket("1Mbps", "256kb"),
    () => bucket("1Mbps", "32Kb"),
    () => bucket("1Mbps", "15400b"),
    () => readNetworkFile(bytes("tailbound: 1\nlinks: [{name: l, rate: 1Gbps, buffer: 256kb}]")),
    () =>
      readNetworkFile(
        bytes('graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 rate "1gbps" delay "1ms" ] ]'),
      ),
    () => readNetworkFile(bytes("from,to,rate,delay\nA,B,500kbps,1ms")),
    () => readProfileFile(bytes("buffer: 64kb")),
  ])("file %# gets a warning", (reading) => expect(reading().warnings.join()).toMatch(/tc means bytes/));

  it("refuses mb, and leaves the API, headings and exported files in bits", () => {
    expect(() => bucket("1Mbps", "1mb")).toThrow(/tc means bytes/);
    expect([parseRate("10mbps"), parseDataSize("256kb")]).toEqual([1e7, 256e3]);
    const { flows, warnings } = read("name,path,rate_mbps,burst\nf,l,10,3kB");
    expect([checkFlow(flows[0], []).traffic, warnings]).toMatchObject([{ rateBps: 1e7 }, []]);
    expect(readNetworkFile(bytes("tailbound: 1\nlinks: [{name: l, rate: 64kbps}]")).warnings).toEqual([]);
  });
});
