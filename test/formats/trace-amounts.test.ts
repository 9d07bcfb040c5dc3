import { describe, expect, it } from "vitest";
import { readTraceFile } from "../../src/formats/read-trace-file.js";
import { bytes } from "./support.js";

const read = (text: string, options = {}) => readTraceFile(bytes(text), options);
const table = (header: string, row: (i: number) => string, length = 30) =>
  [header, ...Array.from({ length }, (_, i) => row(i))].join("\n");
const three = (header: string, cells: string) => `${header}\n0,${cells}\n1,${cells}\n4,${cells}`;

describe("a column beside the sizes", () => {
  it.each([
    ["time,packets,avg size", "30,1000", {}],
    ["time,pkt_len,Count", "1000,30", {}],
    ["time,packets,bytes", "30,30000", {}],
    ["time,size,count", "1000,30", { multiplyBy: ["count"] }],
    ["time,size,count", "30000,30", { multiplyBy: ["none"], sizes: "INTERVALS" }],
    ["time,bytes,sampling_rate", "300,1:100", { multiplyBy: ["sampling rate"] }],
    ["time,bytes,sampling", "300,0.01", { multiplyBy: ["3"] }],
    ["time,size,n,weight", "100,3,100", { multiplyBy: ["n", "weight"] }],
  ])("makes 30 kB of %s: %s", (header, cells, options) => {
    const { sizesBits, spansSeconds } = read(three(header, cells), options);
    expect([sizesBits, spansSeconds?.slice(0, 2)]).toEqual([
      [240e3, 240e3, 240e3],
      [1, 3],
    ]);
  });

  it("makes a rate of packets a second", () => {
    expect(read("time,pps,avg size\n0,10,100\n2,30,100").sizesBits).toEqual([16e3, 48e3]);
  });

  it.each(["count", "packets", "qty", "N", "sampling_rate", "SamplingInterval", "weight"])(
    "is refused as %s",
    (title) => {
      expect(() => read(three(`time,size,${title}`, "1400,30"))).toThrow(`--multiply-by "${title}"`);
    },
  );

  it("is refused if the bytes are too few for the packets", () => {
    expect(() => read(three("time,packets,bytes", "1000,1200"))).toThrow("--multiply-by");
  });

  it("is named if it is left out, unless it is harmless", () => {
    const { warnings } = read(table("No.,time,bytes,dst port,ttl,mystery", (i) => `${i + 1},${i},100,53,64,7`));
    expect(warnings.join()).toContain('Left out the numbers in column "mystery".');
  });

  it("is refused if it is a busier direction", () => {
    expect(() => read(three("time,in,out", "100,5000"))).toThrow('could be "in", "out"');
  });
});

describe("flow records", () => {
  it.each([
    "start,duration,packets,bytes\n0,3,10,9000\n1,1,10,1000\n4,6,10,5000",
    "start,end,packets,bytes\n0,3,10,9000\n1,2,10,1000\n4,10,10,5000",
    "end time,duration_ms,packets,bytes\n2,1000,10,1000\n3,3000,10,9000\n10,6000,10,5000",
    "first seen,Duration,Packets,Bytes\n10:00:00,00:00:03.000,10,9000\n10:00:01,00:00:01.000,10,1000\n10:00:04,00:00:06.000,10,5000",
  ])("are joined where they overlap in %j", (text) => {
    expect(read(text)).toMatchObject({ timesSeconds: [0, 4], spansSeconds: [4, 6], sizesBits: [80e3, 40e3] });
  });
});

describe("evenly spaced rows", () => {
  it.each([
    ["small amounts that vary", (i: number) => `${i / 10},${500 + (i % 5) * 10}`],
    ["equal amounts above a packet", (i: number) => `${i / 10},500000`],
    ["a nearly flat load", (i: number) => `${i / 10},${500_000 + (i % 5) * 100}`],
    ["a series without its idle intervals", (i: number) => `${(i + Math.floor(i / 3)) / 10},${5000 + (i % 2)}`],
  ])("are intervals for %s", (_, row) => {
    const { spansSeconds, warnings } = read(table("time,bytes", row));
    expect(spansSeconds?.[0]).toBeCloseTo(0.1);
    expect(warnings.join()).toContain("--sizes packets");
  });

  it.each([
    ["time,bytes", (i: number) => `${i / 50},214`],
    ["time,bytes", (i: number) => `${i / 50},${i === 29 ? 400 : 9000}`],
    ["time,frame.len", (i: number) => `${i / 50},${100 + (i % 5)}`],
  ])("are packets in stream %#", (header, row) => expect(read(table(header, row)).spansSeconds).toBeUndefined());

  it("still look like a counter if it wraps", () => {
    expect(() => read(table("time,x", (i) => `${i},${(i * 1e9) % 2 ** 32}`))).toThrow("cumulative counter");
  });
});

it.each([
  ["10:00", "10:01", { timeUnit: "min" }, 60],
  ["10:00", "10:01", { timeUnit: "s" }, 1],
  ["10:00.5", "10:02.5", {}, 2],
  ["11:59 AM", "12:01 PM", {}, 120],
  ["2024-03-01 23:59", "2024-03-02 00:04", {}, 300],
])("reads the times %s and %s", (first, second, options, seconds) => {
  expect(read(`Time,Mbps\n${first},40\n${second},41`, options).timesSeconds).toEqual([0, seconds]);
});

it.each([
  ["Time,Mbps\n10:00,40\n10:01,41", /hours and minutes.*--time-unit min/],
  ["Traffic in kB per second\ntime,value\n0,5000\n1,5001", /names a unit.*--size-unit/],
  ["0.0\t\n0.1\t1250\n0.2\t\n0.3\t1250", /empty/],
  ["time,bytes\n0,100\n1,\n2,100", /Row 3: `bytes` is empty/],
])("says what %j lacks", (text, cause) => expect(() => read(text)).toThrow(cause));

it.each([
  ["txkB/s", 8 * 1024],
  ["outmbps", 1e6],
  ["txkbps", 1e3],
])("reads the unit that is glued to a direction in %s", (heading, bitsPerUnit) => {
  const { sizesBits } = read(table(`time,${heading}`, (i) => `${i},${1250 + (i % 3)}`));
  expect(sizesBits[0]).toBe(1250 * bitsPerUnit);
});
