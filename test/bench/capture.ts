// Measures the time and memory of `tailbound fit` on a generated capture of 1 GB, with very many small packets.
import { spawnSync } from "node:child_process";
import { closeSync, mkdtempSync, openSync, rmSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { pcap, udpFrame } from "../formats/capture-files.js";

const FILE_BYTES = 1e9;
const BATCH_PACKETS = 100_000;
const FLOWS = 1000;
const FILE_HEADER_BYTES = 24;
const MAIN = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));
const REPORT_USAGE =
  "data:text/javascript,process.on('exit',()=>console.error(JSON.stringify(process.resourceUsage())))";

/** Poisson arrivals, 100 us apart on average, of which only the headers are captured. */
function writeCapture(path: string): void {
  const sample = pcap([{ nanoseconds: 0n, length: 64, frame: udpFrame() }], { nano: true });
  const record = sample.subarray(FILE_HEADER_BYTES);
  const batch = Buffer.alloc(BATCH_PACKETS * record.length, record);
  const file = openSync(path, "w");
  let nanoseconds = 0;
  for (
    let written = writeSync(file, sample, 0, FILE_HEADER_BYTES);
    written < FILE_BYTES;
    written += writeSync(file, batch)
  ) {
    for (let at = 0; at < batch.length; at += record.length) {
      nanoseconds += Math.round(-1e5 * Math.log(1 - Math.random()));
      batch.writeUInt32LE(Math.floor(nanoseconds / 1e9), at);
      batch.writeUInt32LE(nanoseconds % 1e9, at + 4);
      batch.writeUInt32LE(64 + Math.floor(1450 * Math.random()), at + 12);
      batch.writeUInt16BE(1024 + Math.floor(FLOWS * Math.random()), at + record.length - 8);
    }
  }
  closeSync(file);
}

const folder = mkdtempSync(join(tmpdir(), "tailbound-capture-"));
try {
  const path = join(folder, "large.pcap");
  writeCapture(path);
  const run = spawnSync(process.execPath, ["--import", REPORT_USAGE, MAIN, "fit", path, "--json"], {
    encoding: "utf8",
  });
  if (run.status !== 0) throw new Error(run.stderr);
  const usage = JSON.parse(run.stderr.trim().split("\n").at(-1) ?? "") as NodeJS.ResourceUsage;
  const { trace } = JSON.parse(run.stdout) as { trace: { packets: number } };
  const cpuSeconds = (usage.userCPUTime + usage.systemCPUTime) / 1e6;
  console.log(
    `${trace.packets} packets: ${Math.round((1024 * usage.maxRSS) / 1e6)} MB at most, ${Math.round(cpuSeconds)} s of CPU`,
  );
} finally {
  rmSync(folder, { recursive: true });
}
