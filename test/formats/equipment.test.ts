import { describe, expect, it } from "vitest";
import { readClassLine, readProfileFile } from "../../src/formats/link-profile.js";
import type { LinkProfile } from "../../src/formats/network-file.js";
import { readFlowsFile } from "../../src/formats/read-flows-file.js";
import { readNetworkFile } from "../../src/formats/read-network-file.js";
import { unmodelledIn } from "../../src/formats/unmodelled.js";
import { bytes, edge, graphml } from "./support.js";

const json = (data: object) => bytes(JSON.stringify(data));

describe("a profile", () => {
  const LINKS = [
    { name: "slow", rate: "10Mbps" },
    {
      name: "own",
      rate: "1Gbps",
      overhead: "20B",
      scheduler: "WFQ",
      classes: [{ trafficClass: 1, weight: 2, bestEffort: "9kB" }],
    },
  ];
  const apply = (profile: LinkProfile) => readNetworkFile(json({ links: LINKS }), { profile });

  it("gives each link slopes by its rate, and says what it replaced", () => {
    const text =
      "Scheduler: priority\nclasses:\n- {traffic_class: 0, idleSlope: 7 %}\n- {trafficClass: 1, idleSlope: 93%}";
    const { links, warnings } = apply(readProfileFile(bytes(text)).profile);
    expect(links.map(({ classes }) => classes!.map(({ idleSlope }) => idleSlope))).toEqual([
      ["700kbps", "9.3Mbps"],
      ["70Mbps", "930Mbps"],
    ]);
    expect(links[1].overhead).toBe("20B");
    expect(warnings).toEqual(
      ["scheduler", "classes"].map((key) => `The options replaced the file's own \`${key}\` on "own".`),
    );
  });

  it("keeps a link's best effort under another scheduler", () => {
    expect(apply({ scheduler: "PRIORITY" }).links[1].classes).toEqual([{ trafficClass: 1, bestEffort: "9kB" }]);
  });

  it("names the link that it does not fit", () => {
    expect(() => apply({ scheduler: "PRIORITY", classes: [{ trafficClass: 0, idleSlope: "20Mbps" }] })).toThrow(
      'the link "slow": `classes[0].idleSlope` takes the idle slopes to 20Mbps',
    );
  });

  it("has classes that fit on a line", () => {
    expect(readClassLine("0, name=voice, priority")).toEqual({ trafficClass: 0, name: "voice", priority: true });
    expect(() => readClassLine("1,quantum=1,500B")).toThrow('has no field "500B"');
    expect(() => readClassLine("1,weight=1,weight=2")).toThrow("twice");
  });
});

describe("a table of flows", () => {
  const read = (paths: string) =>
    readFlowsFile(
      bytes(
        `name,paths,rate,burst,Min packet size (bytes),maxDelay,max_jitter_us,epsilon\nf,${paths},1Mbps,3kB,64,1ms,50,0`,
      ),
    );

  it("has paths, the least packet and jitter", () => {
    expect(read("a > b | a -> c").flows[0]).toMatchObject({
      paths: [
        ["a", "b"],
        ["a", "c"],
      ],
      minPacketSize: "64bytes",
      sla: { maxJitter: "50us" },
    });
  });

  it("refuses paths that could be one", () => expect(() => read("a;b")).toThrow("one path or several"));
});

describe("equipment that is not modelled", () => {
  it.each([
    [
      "gate schedules",
      ["TAS", "gcl", "gateControlList", "admin-gate-states", "802.1Qbv", "taprio", "Time-aware shaper", "gates"],
    ],
    ["cyclic queueing", ["CQF", "cqf_cycle", "802.1Qch", "cyclicQueuing"]],
    ["frame preemption", ["framePreemption", "pre-emptable", "IEEE802.1Qbu", "802.3br"]],
  ])("is known by the names of %s", (feature, names) => {
    for (const name of names) expect(unmodelledIn(name), name).toContain(feature);
  });

  it("is not seen in other words", () => {
    for (const name of ["gateway", "aggregate", "quotas", "task", "non-preemptive"])
      expect(unmodelledIn(name), name).toBeNull();
  });

  const withAttribute = (name: string, value: string) =>
    bytes(
      graphml(edge(1).replace("</edge>", `<data key="k">${value}</data></edge>`)).replace(
        "<key ",
        `<key id="k" attr.name="${name}"/>$&`,
      ),
    );
  const link = { name: "a", rate: "1Gbps" };
  const server = { name: "s", service_curve: { rates: [1], latencies: [0] } };

  it.each<[string, () => unknown]>([
    ["a field", () => readNetworkFile(json({ links: [{ ...link, gcl: [] }] }))],
    ["a scheduler", () => readNetworkFile(json({ links: [{ ...link, scheduler: "TAS" }] }))],
    ["a profile", () => readProfileFile(json({ classes: [{ trafficClass: 0, gate: "1ms" }] }))],
    ["a column", () => readFlowsFile(bytes("name,path,rate,burst,Gate open (us)\nf,a,1Mbps,3kB,20"))],
    ["Saihu's JSON", () => readNetworkFile(json({ network: {}, flows: [], servers: [{ ...server, gcl: [1] }] }))],
    ["GraphML", () => readNetworkFile(withAttribute("scheduler", "TAS"))],
    ["GML", () => readNetworkFile(bytes("graph [ node [ id 0 gcl [ open 1 ] ] ]"))],
    ["node-link JSON", () => readNetworkFile(json({ nodes: [], edges: [{ source: 0, target: 1, tas: true }] }))],
  ])("is refused by name in %s", (_, read) => expect(read).toThrow("gate schedules"));

  it("may be named by a graph if it is off, unlike a scheduler that would be lost", () => {
    expect(readNetworkFile(withAttribute("preemption", "false")).links).toHaveLength(2);
    expect(readNetworkFile(withAttribute("scheduler", "FIFO")).links).toHaveLength(2);
    expect(() => readNetworkFile(withAttribute("scheduler", "DRR"))).toThrow("--profile");
  });
});
