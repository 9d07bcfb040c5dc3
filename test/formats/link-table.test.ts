import fc from "fast-check";
import { describe, expect, it } from "vitest";
import type { ReadOptions } from "../../src/formats/network-file.js";
import { readNetworkFile } from "../../src/formats/read-network-file.js";
import { InputError } from "../../src/network/input-error.js";
import { bytes } from "./support.js";

const read = (text: string, options: ReadOptions = {}) => readNetworkFile(bytes(text), options);
const namesIn = (text: string, options?: ReadOptions) => read(text, options).links.map(({ name }) => name);
const DEFAULTS = { defaultRate: "1Gbps", defaultPropagation: "1ns" };

describe("a table of links", () => {
  it.each([
    "from,to,rate,delay\nA,B,1Gbps,2ms\nB,C,100Mbps,5ms",
    "Links: March\n\nSource;Target;Bandwidth (Gbit/s);Latency [ms];Owner\r\nA;B;1;2,0;me\r\n;;;;\r\nB;C;0,1;5;me",
    "SRC\tDST\tCAPACITY_MBPS\tLINK_DELAY_US\nA\tB\t1000\t2000\nB\tC\t100\t5000",
    "from|to|speed|Length (km)\nA|B|1GE|400\nB|C|100mbit|1000",
  ])("has one direction in each row of %j", (text) => {
    const { links, warnings } = read(text);
    expect(links).toEqual([
      { name: "A-B", from: "A", to: "B", rate: "1Gbps", propagation: "2ms" },
      { name: "B-C", from: "B", to: "C", rate: "100Mbps", propagation: "5ms" },
    ]);
    expect(warnings.join()).toMatch(/one direction/);
  });

  it.each([
    ["name,from,to,bidirectional\nup,A,B,yes\nside,B,C,no", ["up", "B-A", "side"]],
    ["Site A,Site B\nA,B", ["A-B", "B-A"]],
    ["Node A,Node B\nA,B\nB,A", ["A-B", "B-A"]],
    ["Device A,Port A,Device B,Port B\nA,e1,B,e2\nB,e2,A,e1", ["A-B", "B-A"]],
    ["from,to,status\nA,B,up\nB,C,Planned", ["A-B"]],
  ])("makes of %j the links %j", (text, names) => expect(namesIn(text, DEFAULTS)).toEqual(names));

  it.each([
    ["from,to,rate,Dealy\nA,B,1Gbps,2", /"Dealy".*Did you mean `delay`/],
    ["from,to,rate,delay\nA,B,1Gbps,2", /--delay-unit/],
    ["from,to,rate\nA,B,1Gbps", /--default-propagation/],
    ["from,to,delay\nA,B,1ms", /--default-rate/],
    ["from,to,rate,delay\nA,,1Gbps,2ms", /Row 2: `to` is missing/],
    ["from,to,rate,delay,buffer\nA,B,1Gbps,2ms,3kB", /"buffer".*--profile/],
    ["from,to,rate,delay,duplex\nA,B,1Gbps,2ms,half", /half duplex/],
    ["name,from,to,rate,delay\nl,A,B,1Gbps,2ms\nl,B,C,1Gbps,2ms", /Row 3: .*"l"/],
    ["name,from,to,rate,burst\nf,A,B,1Mbps,3kB", /table of flows/],
    ["ID,Termination A,Termination B\n1,eth0,eth1", /"Device A"/],
    ["from,to,rate,delay\n\x1b[32mA,B,1Gbps,2ms", /Row 2: `from` must be printable/],
    ["from,to,rate,delay", /no links/],
  ])("refuses %j", (text, cause) => expect(() => read(text)).toThrow(cause));
});

describe("NetBox's cables", () => {
  const IMPORTED = `side_a_device,side_a_type,side_a_name,side_b_device,side_b_type,side_b_name,status,length,length_unit
west,dcim.rearport,P1,east,dcim.rearport,P1,connected,2,km
west,dcim.rearport,P2,east,dcim.rearport,P2,connected,2,km
s1,dcim.interface,e1,west,dcim.frontport,P1,connected,150,m
east,dcim.frontport,P1,s2,dcim.interface,e1,connected,5000,cm
s3,dcim.interface,e1,west,dcim.frontport,P2,connected,3,m
s1,dcim.interface,e2,s3,dcim.interface,e2,planned,3,m
s1,dcim.powerport,in,pdu,dcim.poweroutlet,1,connected,1,m`;
  const EXPORTED = `ID,Label,Termination A,Termination B,Device A,Device B,Rack A,Site A,Status,Type,Length,Color,Last updated
1,,P1,P1,west,east,R1,HQ,Connected,Singlemode Fiber,2 km,,2024-03-01
2,,P2,P2,west,east,R1,HQ,Connected,Singlemode Fiber,2 km,,2024-03-01
3,,e1,P1,s1,west,R1,HQ,Connected,CAT6,150 Meters,,2024-03-01
4,,P1,e1,east,s2,R1,HQ,Connected,CAT6,50 m,,2024-03-01
5,,e1,P2,s3,west,R1,HQ,Connected,CAT6,3 m,,2024-03-01
6,,e2,e2,s1,s3,R1,HQ,Planned,CAT6,—,,2024-03-01
7,,in,1,s1,pdu,R1,HQ,Connected,Power,1 m,,2024-03-01`;

  it.each([IMPORTED, EXPORTED])("are followed through patch panels in file %#", (text) => {
    const { links, nodes, warnings } = read(text, { defaultRate: "10Gbps" });
    // 2.2 km at 5 us each.
    expect(links).toEqual([
      { name: "s1-s2", from: "s1", to: "s2", rate: "10Gbps", propagation: "11us" },
      { name: "s2-s1", from: "s2", to: "s1", rate: "10Gbps", propagation: "11us" },
    ]);
    expect(nodes.map(({ name }) => name)).toEqual(["s1", "s2", "s3"]);
    expect(warnings.join()).toMatch(/power.*patch panels "west", "east".*no further.*"s3 e1".*planned/);
  });

  it("are at least as long as the lengths that are known", () => {
    expect(read(IMPORTED.replace("150,m", ","), DEFAULTS).links[0].propagation).toBe("10.25us");
  });

  it("may not share an interface", () => {
    expect(() => read(IMPORTED.replace("s1,dcim.interface,e2", "s1,dcim.interface,e1"), DEFAULTS)).toThrow(
      /Rows 4 and 7/,
    );
  });

  it("answer any damage with a result or an InputError", () => {
    const damage = fc.tuple(fc.constantFrom(IMPORTED, EXPORTED), fc.nat(600), fc.nat(80), fc.string({ maxLength: 4 }));
    const check = ([text, start, length, put]: [string, number, number, string]) => {
      try {
        expect(read(text.slice(0, start) + put + text.slice(start + length), DEFAULTS).links).not.toEqual([]);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    };
    fc.assert(fc.property(damage, check), { seed: 1, numRuns: 200 });
  });
});
