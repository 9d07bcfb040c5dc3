import { describe, expect, it } from "vitest";
import { formatDataSize, formatDuration, formatProbability, formatRate } from "../../src/network/quantities/format.js";
import { parseDataSize, parseDuration, parseRate } from "../../src/network/quantities/parse.js";

describe("quantities", () => {
  it.each([
    ["10Gbps", 1e10],
    ["10 gbps", 1e10],
    ["100mbps", 1e8],
    ["64 kbit/s", 64_000],
    ["64Kb/s", 64_000],
    ["1e6bps", 1e6],
    ["1.5E-3 Tbps", 1.5e9],
    ["12.5 MB/s", 1e8],
    ["12.5MBps", 1e8],
    ["1 MiB/s", 8_388_608],
    ["\u00a01\u202fMbps ", 1e6],
    ["1 000 000 bit / s", 1e6],
    ["1,000,000bps", 1e6],
    ["2,5 Gbps", 2.5e9],
    [".5kbps", 500],
    ["4.35Mbps", 4_350_000],
    ["1.1111Mbps", 1_111_100],
    ["0bps", 0],
    ["-0bps", 0],
  ])("reads the rate %j", (text, bps) => expect(parseRate(text)).toBe(bps));

  it.each([
    ["20ms", 0.02],
    ["1.5 s", 1.5],
    ["250us", 0.00025],
    ["250\u00b5s", 0.00025],
    ["250\u03bcs", 0.00025],
    ["7ns", 7e-9],
    ["5min", 300],
    ["2 hours", 7200],
    ["30d", 2_592_000],
    ["0,125 s", 0.125],
    ["1.005ms", 0.001005],
  ])("reads the duration %j", (text, seconds) => expect(parseDuration(text)).toBe(seconds));

  it.each([
    ["1500B", 12_000],
    ["12kb", 12_000],
    ["1Mb", 1e6],
    ["1MB", 8e6],
    ["64 KiB", 524_288],
    ["2 Mibit", 2_097_152],
    ["160 bytes", 1280],
    ["437.5b", 437.5],
  ])("reads the size %j", (text, bits) => expect(parseDataSize(text)).toBe(bits));

  it.each([
    [parseRate, "100", /has no unit.*"10Mbps"/],
    [parseRate, "10ms", /not have the unit of a rate.*"10Mbps"/],
    [parseRate, "10MB", /not have the unit of a rate/],
    [parseRate, "10 MBPS", /bits or bytes/],
    [parseRate, "-1Mbps", /negative/],
    [parseRate, "1e999bps", /above the largest/],
    [parseRate, "1e-999bps", /below the least/],
    [parseRate, "Infinity bps", /not a number/],
    [parseRate, "10² bps", /not a number/],
    [parseRate, "1 2 Mbps", /not a number/],
    [parseRate, "", /not a number/],
    [parseDuration, "5m", /not have the unit of a duration.*"20ms"/],
    [parseDuration, "1.2.3s", /not a number/],
    [parseDataSize, "1,500B", /ambiguous: write 1500 or 1.500/],
    [parseDataSize, "2mb", /bits or bytes/],
  ])("refusal %# names the field and the cause", (parse, text, cause) => {
    expect(() => parse(text, ["links", "0", "x"])).toThrow(cause);
    expect(() => parse(text, ["links", "0", "x"])).toThrow("`links[0].x` is ");
  });

  it.each([
    [formatRate(1e8), "100 Mbit/s"],
    [formatRate(999_999), "1 Mbit/s"],
    [formatRate(Infinity), "unlimited"],
    [formatDuration(0.018_234), "18.2 ms"],
    [formatDuration(-0.0039), "-3.9 ms"],
    [formatDuration(0), "0 s"],
    [formatDuration(2_592_000), "30 d"],
    [formatDataSize(12_000), "1.5 kB"],
    [formatDataSize(3), "3 b"],
    [formatProbability(1e-6), "1e-6"],
    [formatProbability(0.05), "0.05"],
    [formatProbability(0.9999), "0.9999"],
  ])("shows %j", (shown, expected) => expect(shown).toBe(expected));
});
