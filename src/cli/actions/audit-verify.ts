import { graphql } from "../../client/graphql.js";
import { counted } from "../../network/counted.js";
import { type ChainReport, verifyChain } from "../../store/ledger/verify-chain.js";
import { readAuditFile } from "../audit-file.js";
import { Client } from "../client/client.js";
import { TopologyReader } from "../client/topology.js";
import { CommandError, EXIT_CODES } from "../exit.js";
import { print, printJson, remark } from "../output/print.js";

export interface VerifyOptions {
  readonly topology?: string;
  readonly head?: string;
  readonly json?: boolean;
}

const VERIFICATION = graphql(`query ($topology: String!, $head: String) { topology(name: $topology) {
  report: ledgerVerification(knownHash: $head) { valid entryCount headHash firstBadSequence problem }
} }`);

export async function verifyAudit(path: string | undefined, options: VerifyOptions): Promise<number> {
  const report = await check(path, options);
  const sound = counted(report.entryCount, "entry", "entries");
  if (options.json) printJson(report);
  else if (report.valid) {
    print(`The ledger is sound: ${sound}.`, `Head hash: ${report.headHash}`);
    if (!options.head)
      remark("Keep the head hash elsewhere. With --head, a later check also finds a cut or rewritten tail.");
  } else {
    print(`The ledger is BROKEN. ${report.problem}`);
    if (report.entryCount > 0) print(`The chain holds for ${sound}, up to the hash ${report.headHash}`);
  }
  return report.valid ? EXIT_CODES.ok : EXIT_CODES.rejected;
}

async function check(path: string | undefined, { topology, head }: VerifyOptions): Promise<ChainReport> {
  // A mistyped hash would otherwise look like a rewritten ledger.
  if (head !== undefined && !/^[0-9a-f]{64}$/i.test(head.trim())) {
    throw new CommandError("--head must be a hash of 64 hexadecimal digits, as an earlier check printed it.");
  }
  if (path !== undefined && topology === undefined) return verifyChain(readAuditFile(path), { knownHash: head });
  if (path !== undefined || topology === undefined)
    throw new CommandError("Give either an exported file or --topology.");
  const { report } = await new TopologyReader(new Client(), topology).read(VERIFICATION, { head });
  return report;
}
