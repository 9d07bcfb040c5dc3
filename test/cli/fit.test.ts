import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterAll, afterEach, expect, it, vi } from "vitest";
import { fit, type FitCommandOptions } from "../../src/cli/actions/fit.js";
import { warnOfTcUnits } from "../../src/formats/tc-units.js";
import { FLOW_INPUT } from "../../src/network/flow.js";
import { pcap, udpFrame } from "../formats/capture-files.js";

const folder = mkdtempSync(join(tmpdir(), "tailbound-fit-"));
afterAll(() => rmSync(folder, { recursive: true }));
afterEach(() => vi.restoreAllMocks());

/** Fits 1000 B packets with these gaps between them, and returns what is printed. */
async function printed(gapsMs: number[], options: FitCommandOptions): Promise<string> {
  let ms = 0;
  return printedFor(`time (ms),bytes\n${gapsMs.map((gap) => `${(ms += gap)},1000`).join("\n")}`, options);
}

async function printedFor(content: string | Uint8Array, options: FitCommandOptions): Promise<string> {
  const path = join(folder, "trace");
  writeFileSync(path, content);
  vi.spyOn(process.stderr, "write").mockReturnValue(true);
  const write = vi.spyOn(process.stdout, "write").mockReturnValue(true);
  expect(await fit(path, options)).toBe(0);
  return write.mock.calls.map(([text]) => text).join("");
}

it("bounds evenly spaced packets by the time to send one", async () => {
  const result = JSON.parse(await printed(Array(100).fill(10), { load: ["50%"], json: true }));
  expect(result.tokenBucket.traffic).toEqual({ tokenBucket: { rate: "1Mbit/s", burst: "1000B" } });
  expect(result.tokenBucket.checks).toMatchObject([
    { promisedDelaySeconds: expect.closeTo(0.005, 6), seenViolationRate: 0 },
  ]);
  expect(result.recommended).toBe("tokenBucket");
});

it("does not recommend a chain whose slots hide the bursts", async () => {
  const bursts = Array.from({ length: 5000 }, (_, packet) => (packet % 20 === 0 ? 1000 : 0));
  const text = await printed(bursts, { slot: "1s", load: ["0.5"], probability: ["0.01"] });
  expect(text).toContain("The replay contradicts this model.");
  expect(text).toContain("Recommended: the token bucket.");
});

it("refuses a load of 100%", async () => {
  await expect(fit("unread.csv", { load: ["100%"] })).rejects.toThrow("`--load` must be above 0 and below 1");
});

it("does not recommend a chain for video frames, though it holds on a busy link", async () => {
  const frames = Array.from({ length: 300 }, (_, frame) => [40, ...Array(frame % 50 < 10 ? 29 : 9).fill(0)]).flat();
  const { markov, recommended } = JSON.parse(
    await printed(frames, { slot: "40ms", load: ["0.9"], probability: ["0.01"], json: true }),
  );
  expect(markov.checks).toMatchObject([{ contradicted: false }]);
  expect([markov.verdict, recommended]).toEqual(["CONTRADICTED", "tokenBucket"]);
});

/** Port 1 gets 100B and 300B by turns, every 10 ms. */
const capture = pcap(
  Array.from({ length: 200 }, (_, i) => ({
    nanoseconds: BigInt(i) * 5_000_000n,
    length: [100, 1500, 300, 1500][i % 4],
    frame: udpFrame(1 + (i % 2)),
  })),
);

it.each([capture, gzipSync(capture)])("fits one flow of capture %#", async (file) => {
  expect(JSON.parse(await printedFor(file, { dstPort: "1", json: true }))).toMatchObject({
    trace: { packets: 100, meanRateBps: expect.closeTo(160_000, 6) },
    tokenBucket: {
      traffic: { tokenBucket: { rate: "200kbit/s", burst: "300B" } },
      packetSize: "300B",
      minPacketSize: "100B",
    },
  });
});

it("gives intervals the burst of two together and no chain, and says why", async () => {
  const text = await printedFor("100000\n".repeat(300), { slot: "1s" });
  expect(text).toMatch(
    /300 intervals .* 800 kbit\/s[^]*hide the bursts[^]*1Mbit\/s with a burst of 200kB[^]*No Markov model/,
  );
});

it.each([
  [gzipSync(capture).subarray(0, -20), {}, "gzip file is cut short"],
  ["time,bytes\n0,1\n1,1", { port: "1" }, "only from pcap"],
  [capture, { sizeUnit: "kB" }, "its own times and sizes"],
  [capture, { packetSize: "9000B" }, "shows its packets"],
])("refuses file %#", (file, options, cause) => expect(printedFor(file, options)).rejects.toThrow(cause));

it("proposes no unit that Linux tc reads as bytes", async () => {
  const rows = Array.from({ length: 300 }, (_, i) => `${i + (i % 3) / 4},${1001 + (i % 7)}`);
  const result = JSON.parse(await printedFor(`time,bits\n${rows.join("\n")}`, { load: ["50%"], json: true }));
  const warn = vi.fn();
  warnOfTcUnits(FLOW_INPUT, [result.tokenBucket, result.markov, { traffic: result.otherBuckets[0] }], warn);
  expect(warn).not.toHaveBeenCalled();
  expect(result.tokenBucket.packetSize).toBe("1.007kbit");
});

it("keeps the size of jumbo frames that a count multiplies", async () => {
  const result = JSON.parse(await printedFor("time,packets,avg size\n0,10,9000\n1,10,9000", { json: true }));
  expect(result).toMatchObject({ trace: { meanRateBps: 720_000 }, tokenBucket: { packetSize: "9000B" } });
});
