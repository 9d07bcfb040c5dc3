import { type Command, InvalidArgumentError, Option } from "commander";

export const JSON_OPTION = ["--json", "print JSON, for scripts"] as const;
export const TOPOLOGY_OPTION = ["-t, --topology <name>", "the topology"] as const;
export const OUTPUT_OPTION = ["-o, --output <file>", "write to this file, not to standard output"] as const;
export const ENCODING_OPTION = ["--encoding <name>", "for a file that is not UTF-8 and does not say so"] as const;

export const IGNORE_OPTION = [
  "--ignore <name>",
  "pass over this column, or attribute of links; may be repeated",
  repeated,
] as const;

export function withExamples(command: Command, ...examples: string[]): Command {
  return command.addHelpText("after", `\nExamples:\n${examples.map((line) => `  tailbound ${line}`).join("\n")}`);
}

export function limitOption(): Option {
  return new Option("-n, --limit <number>", "the most rows to list, or `all`")
    .default(50)
    .argParser((text) => (text === "all" ? Infinity : wholeNumber(text)));
}

/** One of the API's enum values, in any letter case. */
export function enumOption(flags: string, description: string, values: readonly string[]): Option {
  const listed = values.join(", ").toLowerCase();
  return new Option(flags, `${description}: ${listed}`).argParser((text) => {
    const value = text.toUpperCase().replaceAll("-", "_");
    if (!values.includes(value)) throw new InvalidArgumentError(`Give one of ${listed}.`);
    return value;
  });
}

export function wholeNumber(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError("Give a whole number, 1 or more.");
  return Number(text);
}

export function share(text: string): number {
  const [, number, percentSign] = /^(-?\d*\.?\d+) ?(%?)$/.exec(text) ?? [];
  if (number === undefined) throw new InvalidArgumentError("Give a share such as 0.1 or 10%.");
  return Number(number) / (percentSign ? 100 : 1);
}

export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}
