import { Command, Option } from "commander";
import {
  ENCODING_OPTION,
  IGNORE_OPTION,
  JSON_OPTION,
  limitOption,
  share,
  TOPOLOGY_OPTION,
  withExamples,
} from "./options.js";
import { run } from "./run.js";

export function admitCommand(): Command {
  const command = new Command("admit")
    .description("ask for the flows in a file; those that are admitted already are left alone")
    .argument("<file>", "flows as CSV, YAML or JSON; - for standard input")
    .requiredOption(...TOPOLOGY_OPTION)
    .option("--dry-run", "decide, but store nothing")
    .option("--counter-offer", "say with each rejection what would fit")
    .option("--update", "change admitted flows that differ from the file")
    .addOption(new Option("--all-or-none", "admit the flows as one group").conflicts(["update", "counterOffer"]))
    .option(
      "--violation-probability <p>",
      "for flows that give maxDelay without one: 0 for the worst case, or such as 1e-6",
    )
    .option(...IGNORE_OPTION)
    .option(...ENCODING_OPTION)
    .option(...JSON_OPTION)
    .action((path, options) => run(async () => (await import("../actions/admit.js")).admit(path, options)));
  return withExamples(
    command,
    "admit flows.csv --topology backbone",
    "admit video.yaml -t backbone --dry-run --counter-offer",
    "admit call.yaml -t backbone --all-or-none",
  );
}

export function releaseCommand(): Command {
  const command = new Command("release")
    .description("end flows and free their capacity")
    .argument("<flows...>", "their names")
    .requiredOption(...TOPOLOGY_OPTION)
    .option(...JSON_OPTION)
    .action((flows, options) => run(async () => (await import("../actions/release.js")).release(flows, options)));
  return withExamples(command, "release voice-7 voice-8 --topology backbone");
}

export function marginsCommand(): Command {
  const command = new Command("margins")
    .description("list how far flows are from losing their SLA, the tightest first")
    .requiredOption(...TOPOLOGY_OPTION)
    .option("--link <name>", "only flows that cross this link")
    .option("--sla-target <name>", "only flows with this SLA target")
    .option("--below <duration>", "only margins below this")
    .option("--below-share <share>", "only margins below this share of the SLA's limit", share)
    .option("--violated", "only flows that do not meet their SLA")
    .option("--by-share", "order by share of the limit, not by time")
    .addOption(limitOption())
    .option(...JSON_OPTION)
    .action((options) => run(async () => (await import("../actions/margins.js")).margins(options)));
  return withExamples(
    command,
    "margins --topology backbone",
    "margins -t backbone --below-share 10% --limit all --json",
  );
}
