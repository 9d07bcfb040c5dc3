import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readTraceFile } from "../../src/formats/read-trace-file.js";
import { InputError } from "../../src/network/input-error.js";
import { bytes } from "./support.js";

it.each([
  ["time,bytes\n10,100\n11.5,200", {}],
  ["10,100\n11.5,200", {}],
  ["Size (bits);Time (ms)\n1600;1500,0\n800;0\n0;7", {}],
  ["time_ns,len\n1700000000999999999,100\n1700000002499999999,200", {}],
  ["TIMESTAMP,In,Out\n2024-02-29 23:59:59.25,100,1\n2024-03-01 00:00:00.75,200,1", {}],
  ["time,bytes\n2023-12-31T23:59:59Z,100\n2024-01-01T01:00:00.5+01:00,200", {}],
  ["time,bytes\n01/02/2024 11:59:59 AM,100\n01/02/2024 12:00:00.5 PM,200", {}],
  ["a,b,c\n1,0,0.1\n1,1500,0.2", { timeColumn: "b", sizeColumn: "3", timeUnit: "ms", sizeUnit: "kB" }],
])("reads the trace %j", (text, options) => {
  expect(readTraceFile(bytes(text), options)).toMatchObject({
    timesSeconds: [0, expect.closeTo(1.5, 12)],
    sizesBits: [800, 1600],
  });
});

it("says which column and units it assumed", () => {
  expect(readTraceFile(bytes("time,In,Out\n0,2,1\n1,2,1")).warnings.join()).toMatch(/"In".*seconds.*bytes/);
});

it.each([
  ["time,In,Out\n0,n/a,1\n1,2,1", /Row 2: `In`/],
  ["time,bytes\n0,1\n1,-1", /Row 3: .*negative/],
  ["time,bytes\n01/02/2024 10:00:00,1\n02/02/2024 10:00:00,1", /Row 3: The date/],
  ["time,bytes\n5,1\n5,1", /two different times/],
  ["time,bytes", /no rows/],
])("refuses the trace %j", (text, cause) => expect(() => readTraceFile(bytes(text))).toThrow(cause));

const read = (text: string, options = {}) => readTraceFile(bytes(text), options);
const TIMES = [0, 0.25, 0.375, 0.875, 1, 1.5];
const GAPS = [0, 0.25, 0.125, 0.5, 0.125, 0.5];
const SIZES = [590, 214, 1514, 1514, 590, 60];
const lines = (line: (time: number, size: number, row: number) => string) =>
  TIMES.map((time, i) => line(time, SIZES[i], i)).join("\n");

describe("a table of packets", () => {
  const TABLES: [string, object?][] = [
    [`No.,Relative Time,Source,Frame Length\n${lines((t, s, i) => `${i + 1},${t},192.0.2.1,${s}`)}`],
    [`pkt_len;rel_time_ms\n${lines((t, s) => `${s};${1000 * t}`)}`],
    [`Lfd,Größe,Zeitpunkt\n${lines((t, s, i) => `${i + 1},${s},${t}`)}`],
    [`time,udp.srcport,wire\n${lines((t, s) => `${t},5004,${s}`)}`],
    [lines((t, s, i) => `${3 * i + 7}\t${t}\t${s}`)],
    [lines((t, s) => `  ${t.toFixed(9)}   ${s}`)],
    [lines((t, s) => `${t.toFixed(4).replace(".", ",")} ${s}`)],
    [`time (ms) bytes\n${lines((t, s) => `${1000 * t} ${s}`)}`],
    [lines((t, s) => `2024-03-01 14:05:0${t.toFixed(3)} ${s}`)],
    [`ts,len\n${lines((t, s) => `${1.7e12 + 1000 * t},${s}`)}`],
    [`time,len\n${lines((t, s) => `${t < 1 ? `23:59:${59 + t}` : `00:00:0${t - 1}`},${s}`)}`],
    [
      `Running as user "root"\n${lines((t, s, i) => `  ${i + 1} ${t} 192.0.2.1 → 192.0.2.2 RTP EVENT ${s} 5004 → 5004`)}\n6 packets captured`,
    ],
    [`time,bytes,,Total,4482\n${lines((t, s) => `${t},${s}`)}\n,,,checked`],
    [`time,bytes\n${lines((t, s, i) => `${t},${s}${["", ",,on the uplink", ",retransmitted", ",,7"][i % 4]}`)}`],
    ...["inter_arrival_s", "frame.time_delta", "IAT", "Delta Time", "Gap (s)"].map((title): [string] => [
      `${title},bytes\n${lines((_, s, i) => `${GAPS[i]},${s}`)}`,
    ]),
    [lines((_, s, i) => `${GAPS[i]},${s}`), { times: "GAPS" }],
    [`start,duration,count,bytes\n${lines((t, s) => `${t},0.1,1,${s}`)}`],
  ];

  it.each(TABLES)("reads %j", (text, options = {}) => {
    expect(read(text, options)).toEqual({
      timesSeconds: TIMES.map((time) => expect.closeTo(time, 9)),
      sizesBits: SIZES.map((size) => 8 * size),
      warnings: expect.any(Array),
    });
  });

  it.each([
    [lines((_, s, i) => `${i + 1},${s}`), /no times/],
    [`No.,time\n${lines((t, _, i) => `${2 * i + 1},${t}`)}`, /no column of sizes/],
    [`time,bytes in,bytes out\n${lines((t, s) => `${t},40,${s}`)}`, /"bytes in", "bytes out"/],
    [lines((t, s) => `${t},17,${s}`), /sizes could be/],
    [`time,bytes\n${lines((_, s, i) => `${GAPS[i] / 10},${s}`)}`, /look like gaps/],
    [lines((_, s, i) => `${i && 0.02},${s}`), /look like gaps/],
    [`time,bytes\n${lines((t, _, i) => `${t},${5e6 + 1e5 * i}`)}`, /cumulative counter/],
    [`time,throughput\n${lines((t, s) => `${t},${s}`)}`, /looks like a rate/],
    ["pkt_len,rel_time\n590,\n214,0.5\n60,0.7", /"590," has an empty cell/],
    ["NaN 590\n0.5 214\n0.7 60\n0.8 60", /"NaN 590" is neither/],
    ["time,bytes\n0,5,100\n1,5,100", /Row 2 has 3 cells/],
    ["1 0.0 a → b UDP 590 1 → 2\n2 0.1 a → b", /Line 2/],
    ["12:00:00.1 IP 192.0.2.1.5004 > 192.0.2.2.5004: UDP, length 548", /tcpdump -w/],
  ])("refuses %j", (text, cause) => expect(() => read(text)).toThrow(cause));

  it("reads a changed file, or refuses it", () => {
    const edit = fc.tuple(
      fc.nat(200),
      fc.nat(30),
      fc.constantFrom("", " ", ",", "\n", '"', "-", "e999", "\t", "0", ":"),
    );
    const options = fc.constantFrom(
      {},
      { slotSeconds: 1 },
      { sizes: "COUNTER", slotSeconds: 1 },
      { sizes: "INTERVALS" },
      { sizes: "FLOWS" },
      { multiplyBy: ["3"] },
    );
    const property = fc.property(
      fc.constantFrom(...TABLES),
      fc.array(edit, { maxLength: 3 }),
      options,
      ([text], edits, given) => {
        const changed = edits.reduce((was, [at, cut, put]) => was.slice(0, at) + put + was.slice(at + cut), text);
        let trace;
        try {
          trace = read(changed, given);
        } catch (error) {
          return void expect(error).toBeInstanceOf(InputError);
        }
        expect([...trace.timesSeconds, ...trace.sizesBits].every((value) => value >= 0 && value < Infinity)).toBe(true);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

describe("a series of intervals", () => {
  it.each([
    ["90000\n0\n30000\n20000", { slotSeconds: 2 }],
    ['kB\n"90"\n0\n30\n20', { slotSeconds: 2 }],
    ["90 000\n0\n30 000\n20 000", { slotSeconds: 2 }],
    ["1,90000\n2,0\n3,30000\n4,20000", { slotSeconds: 2 }],
    ["time,bytes\n0,90000\n2,0\n4,30000\n6,20000", {}],
    ["time,Traffic (kbit/s)\n0,360\n2,0\n4,120\n6,80", {}],
    ["time,bytes_per_second\n0,45000\n2,0\n4,15000\n6,10000", {}],
    [
      "| Interval | Frames | Bytes |\n| 0 <> 2 | 90 | 90000 |\n| 2 <> 4 | 0 | 0 |\n| 4 <> 6 | 30 | 30000 |\n| 6 <> Dur| 20 | 20000 |",
      {},
    ],
  ])("reads %j", (text, options) => {
    expect(read(text, options)).toMatchObject({
      timesSeconds: [0, 2, 4, 6],
      spansSeconds: [2, 2, 2, 2],
      sizesBits: [720e3, 0, 240e3, 160e3],
    });
  });

  it("asks for the interval", () => expect(() => read("90000\n0\n30000")).toThrow("--slot"));
});

describe("a counter", () => {
  const polled = (title: string, readings: bigint[]) =>
    `time,${title}\n${readings.map((count, i) => `${60 * i},${count}`).join("\n")}`;

  it.each([
    ["ifInOctets", [2n ** 32n - 1500n, 2n ** 32n - 500n, 1500n, 4500n], /wrap at 32 bits/],
    ["IF-MIB::ifHCOutOctets.2", [2n ** 64n - 1500n, 2n ** 64n - 500n, 1500n, 4500n], /wrap at 64 bits/],
    ["ifHCInOctets", [10n ** 12n, 10n ** 12n + 1000n, 7n, 2007n, 5007n], /reset, first in row 4/],
    ["ifOutOctets", [10n ** 9n, 10n ** 9n + 1000n, 7n, 2007n, 5007n], /reset/],
  ])("takes the gains of %s", (title, readings, warning) => {
    const { sizesBits, spansSeconds, warnings } = read(polled(title, readings));
    expect([sizesBits, spansSeconds]).toEqual([
      [8000, 16_000, 24_000],
      [60, 60, 60],
    ]);
    expect(warnings.join()).toMatch(warning);
  });

  it("is read under any heading when the user says so", () => {
    expect(read(polled("x", [5n, 15n, 16n]), { sizes: "COUNTER" }).sizesBits).toEqual([80, 8]);
  });

  it.each([
    ["time,ifInOctets,ifOutOctets\n0,9,1\n60,19,2", /sizes could be/],
    ["time,ifInOctets\n0,9\n0,1\n60,19\n60,2", /same time/],
    [polled("ifHCInOctets", [9n, 5n, 7n, 3n, 2n]), /falls too often/],
  ])("refuses %j", (text, cause) => expect(() => read(text)).toThrow(cause));
});
