import { TOPOLOGY } from "../../client/shared.js";
import { counted } from "../../network/counted.js";
import type { VerificationProgress } from "../../store/ledger/verification-run.js";
import { type ChainReport, verifyChain } from "../../store/ledger/verify-chain.js";
import { readAuditFile } from "../audit-file.js";
import { Client } from "../client/client.js";
import { TopologyReader } from "../client/topology.js";
import { CommandError, EXIT_CODES } from "../exit.js";
import { print, printJson, remark } from "../output/print.js";
import { Progress } from "../output/progress.js";

export interface VerifyOptions {
  readonly topology?: string;
  readonly head?: string;
  readonly after?: string;
  readonly json?: boolean;
}

interface Line {
  readonly progress?: VerificationProgress;
  readonly report?: ChainReport;
}

export async function verifyAudit(path: string | undefined, options: VerifyOptions): Promise<number> {
  const report = await check(path, options);
  const sound = counted(report.entryCount, "entry", "entries");
  if (options.json) printJson(report);
  else if (report.valid) {
    print(`The ledger is sound: ${sound}.`, `Head hash: ${report.headHash}`);
    if (report.continuedAfter)
      remark(`The entries before entry ${report.continuedAfter} were taken as sound, and not checked again.`);
    else if (!options.head)
      remark("Keep the head hash elsewhere. With --head, a later check also finds a cut or rewritten tail.");
  } else {
    print(`The ledger is BROKEN. ${report.problem}`);
    if (report.entryCount > 0) print(`The chain holds for ${sound}, up to the hash ${report.headHash}`);
  }
  return report.valid ? EXIT_CODES.ok : EXIT_CODES.rejected;
}

async function check(path: string | undefined, { topology, head, after }: VerifyOptions): Promise<ChainReport> {
  for (const [flag, hash] of Object.entries({ head, after })) {
    // A mistyped hash would otherwise look like a rewritten ledger.
    if (hash !== undefined && !/^[0-9a-f]{64}$/i.test(hash.trim()))
      throw new CommandError(`--${flag} must be a hash of 64 hexadecimal digits, as an earlier check printed it.`);
  }
  const kept = { ...(head && { knownHash: head }), ...(after && { afterHash: after }) };
  if (path !== undefined && topology === undefined) return verifyChain(readAuditFile(path), kept);
  if (path !== undefined || topology === undefined)
    throw new CommandError("Give either an exported file or --topology.");
  return checkOnServer(topology, kept);
}

async function checkOnServer(topology: string, kept: Record<string, string>): Promise<ChainReport> {
  const client = new Client();
  const { sequence } = await new TopologyReader(client, topology).read(TOPOLOGY, {});
  const bar = new Progress(sequence);
  let reached: Line["progress"];
  let cause = "The server's answer broke off.";
  try {
    for await (const { progress, report } of client.lines<Line>("ledger/verification", { topology, ...kept })) {
      if (report) return report;
      reached = progress;
      bar.show(Math.min(progress?.entryCount ?? 0, sequence), "entries verified");
    }
  } catch (error) {
    if (error instanceof CommandError) cause = error.message;
  } finally {
    bar.clear();
  }
  // Going on from a later hash would leave --head unchecked.
  if (!reached?.headHash || kept.knownHash) throw new CommandError(cause);
  throw new CommandError(`${cause} To go on from entry ${reached.entryCount}, give --after ${reached.headHash}`);
}
