import { Command, Option } from "commander";
import { REASONS, VERDICTS } from "../../admission/decision.js";
import { enumOption, JSON_OPTION, limitOption, OUTPUT_OPTION, TOPOLOGY_OPTION, withExamples } from "./options.js";
import { run } from "./run.js";

export function decisionsCommand(): Command {
  const command = new Command("decisions")
    .description("list past decisions, the newest first")
    .requiredOption(...TOPOLOGY_OPTION)
    .option("--flow <name>", "only those on this flow")
    .option("--link <name>", "only those that concern this link")
    .option("--actor <name>", "only those asked for by this token")
    .addOption(enumOption("--verdict <verdict>", "only those with this verdict", VERDICTS))
    .addOption(enumOption("--reason <reason>", "only those with this reason", REASONS))
    .option("--since <time>", "from this time on, or for this long back")
    .option("--until <time>", "before this time, or this long ago")
    .addOption(limitOption())
    .option(...JSON_OPTION)
    .action((options) => run(async () => (await import("../actions/decisions.js")).decisions(options)));
  return withExamples(
    command,
    "decisions --topology backbone --verdict rejected --since 2h",
    "decisions -t backbone --flow voice-7 --json",
  );
}

export function explainCommand(): Command {
  const command = new Command("explain")
    .description("show the reasoning behind one decision")
    .argument("<id-or-flow>", "a decision's id, or with --topology a flow's name, for its latest decision")
    .option(...TOPOLOGY_OPTION)
    .option("--verify", "rebuild the state of that moment, decide again and compare")
    .option(...JSON_OPTION)
    .action((subject, options) => run(async () => (await import("../actions/explain.js")).explain(subject, options)));
  return withExamples(command, "explain voice-7 --topology backbone", "explain voice-7 -t backbone --verify");
}

export function auditCommand(): Command {
  const verify = new Command("verify")
    .description("check a ledger's hash chain, on the server or in an exported file")
    .argument("[file]", "a JSON Lines export, which needs no server; - for standard input")
    .option(...TOPOLOGY_OPTION)
    .option("--head <hash>", "an earlier head hash, kept elsewhere, which must still be in the chain")
    .addOption(
      new Option("--after <hash>", "the head hash of an earlier check, from which this one goes on").conflicts("head"),
    )
    .option(...JSON_OPTION)
    .action((path, options) =>
      run(async () => (await import("../actions/audit-verify.js")).verifyAudit(path, options)),
    );
  const write = new Command("export")
    .description("write a ledger as JSON Lines, which can be verified, or as CSV")
    .requiredOption(...TOPOLOGY_OPTION)
    .option(...OUTPUT_OPTION)
    .addOption(
      new Option("--format <format>", "csv for a file named *.csv, else jsonl, if omitted").choices(["jsonl", "csv"]),
    )
    .action((options) => run(async () => (await import("../actions/audit-export.js")).exportAudit(options)));
  const snapshots = new Command("snapshots")
    .description("show the snapshots from which a topology's past is read, or build them anew")
    .requiredOption(...TOPOLOGY_OPTION)
    .option("--rebuild", "delete them, and have the server build them from the ledger in the background")
    .option(...JSON_OPTION)
    .action((options) => run(async () => (await import("../actions/audit-snapshots.js")).auditSnapshots(options)));
  const examples = {
    verify: ["audit verify --topology backbone", 'audit verify ledger.jsonl --head "$(cat head.txt)"'],
    snapshots: ["audit snapshots --topology backbone", "audit snapshots -t backbone --rebuild"],
    write: ["audit export --topology backbone --output ledger.jsonl", "audit export -t backbone --format csv"],
  };
  const command = new Command("audit")
    .description("verify or export a topology's ledger, or rebuild its snapshots")
    .addCommand(withExamples(verify, ...examples.verify))
    .addCommand(withExamples(write, ...examples.write))
    .addCommand(withExamples(snapshots, ...examples.snapshots));
  return withExamples(command, examples.verify[0], examples.write[0]);
}
