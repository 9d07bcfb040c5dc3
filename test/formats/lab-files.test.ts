import { describe, expect, it } from "vitest";
import { readNetworkFile } from "../../src/formats/read-network-file.js";
import { harmfulDamage } from "./damage.js";
import { bytes } from "./support.js";

const read = (text: string) => readNetworkFile(bytes(text), { defaultRate: "1Gbps", defaultPropagation: "1us" });

const REPETITA = `NODES 3
label x y
A 0.0 0.0
B 0.0 0.0
C 0.0 0.0

EDGES 2
label src dest weight bw delay
edge_0 0 1 10 1000000 2000
edge_1 2 1 10 100000 5000
`;

const LAB = `name: lab
topology:
  nodes:
    a: { kind: linux, exec: [ip link set eth1 up] }
    b:
  links:
    - endpoints: ["a:eth1", b:eth1]
      vars: { bandwidth: 10mbit, delay: 20ms, vlan: [9, 9] }
    - type: veth
      endpoints:
        - { node: a, interface: eth2, vars: { speed: 1Gbps } }
        - { node: b, interface: eth2, vars: { speed: 100Mbps } }
    - endpoints: ["a:eth3", "host:a3"]
    - { type: dummy, endpoint: { node: b, interface: d0 } }
`;

describe("REPETITA", () => {
  it.each([REPETITA, `# saved\r\n\r\n${REPETITA.replaceAll("\n", " \r\n")}`, REPETITA.replace(/S \d/g, "S")])(
    "has directed edges in kbit/s and microseconds, however it is saved (%#)",
    (text) => {
      expect(readNetworkFile(bytes(text))).toMatchObject({
        format: "repetita",
        warnings: [],
        links: [
          { name: "A-B", rate: "1Gbps", propagation: "2ms" },
          { name: "C-B", rate: "100Mbps", propagation: "5ms" },
        ],
      });
    },
  );

  it.each([
    [REPETITA.replace("EDGES 2", "EDGES 3"), "but 2 follow"],
    [REPETITA.replace(" 5000", ""), "Line 10"],
    [REPETITA.replace("bw", "cost"), "Line 8"],
    [REPETITA.replace("2 1 10", "3 1 10"), "no such node"],
    [REPETITA.slice(0, 30), "before its EDGES"],
  ])("refuses bad file %#", (text, cause) => expect(() => read(text)).toThrow(cause));
});

describe("containerlab", () => {
  it("reads brief and extended links with their variables, and names those that leave the lab", () => {
    const { format, name, links, warnings } = read(LAB);
    expect([format, name]).toEqual(["containerlab", "lab"]);
    expect(links).toMatchObject([
      { name: "a-b", rate: "10Mbps", propagation: "20ms" },
      { name: "b-a", rate: "10Mbps", propagation: "20ms" },
      { name: "a-b#2", rate: "100Mbps", propagation: "1us" },
      { name: "b-a#2" },
    ]);
    expect(warnings[0]).toMatch(/2 links.*"a:eth3", "b:d0"/);
  });

  it.each([
    [LAB.replace("ip link set eth1 up", "tc qdisc add dev eth1 root netem delay 50ms"), "commands are not read"],
    [LAB.replace("a:eth3", "a:eth1"), '"a:eth1"'],
    [LAB.replace("b:eth1", "c:eth1"), "no such node"],
    [LAB.replace(", b:eth1", ""), "two `endpoints`"],
  ])("refuses bad file %#", (text, cause) => expect(() => read(text)).toThrow(cause));
});

it("answers any damage to either with a result or an InputError", () => {
  expect(harmfulDamage([REPETITA, LAB], read)).toBeNull();
});
