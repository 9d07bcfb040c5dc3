import { Command, InvalidArgumentError } from "commander";

export interface Options {
  readonly scenarios: readonly string[];
  readonly topology?: string;
  readonly seed: number;
  readonly flows: number;
  readonly rate: string;
  readonly largeNodes: number;
  readonly entries: number;
  readonly rounds: number;
  readonly seconds: number;
  readonly loadSeconds: number;
  readonly hardSeconds: number;
}

export function parseOptions(scenarioNames: readonly string[]): Options {
  const command = new Command("npm run bench --")
    .description("Times real servers on a Postgres of their own, and prints one table.")
    .argument("[scenarios...]", `all if omitted: ${scenarioNames.join(", ")}`)
    .option("--topology <file>", "take the links from a network file, in place of the generated mesh")
    .option("--seed <number>", "of the mesh and the flows", wholeNumber, 1)
    .option("--flows <count>", "admitted before anything is timed", wholeNumber, 10_000)
    .option("--rate <rate>", "of every link", "10Gbps")
    .option("--large-nodes <count>", "of the large mesh", wholeNumber, 750)
    .option("--entries <count>", "of the longer ledger in `history`; the shorter has a tenth", wholeNumber, 1_000_000)
    .option("--rounds <count>", "the most timed admissions in a scenario; costlier steps get fewer", wholeNumber, 2000)
    .option("--seconds <count>", "the most for one timed loop", wholeNumber, 20)
    .option("--load-seconds <count>", "the most for filling one topology", wholeNumber, 900)
    .option("--hard-seconds <count>", "the most for the hard case", wholeNumber, 900)
    .parse();
  const unknown = command.args.find((name) => !scenarioNames.includes(name));
  if (unknown) command.error(`There is no scenario "${unknown}". Choose from ${scenarioNames.join(", ")}.`);
  return { ...command.opts<Options>(), scenarios: command.args.length > 0 ? command.args : scenarioNames };
}

function wholeNumber(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError("It must be a whole number above zero.");
  return Number(text);
}
