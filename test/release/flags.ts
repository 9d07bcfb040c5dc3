import { execFile } from "node:child_process";
import { promisify } from "node:util";

/** Every command and flag in the help of the program `main`, as lines such as `audit export --format`. */
export async function flagsOf(main: string, command: string[] = []): Promise<string[]> {
  const { stdout } = await promisify(execFile)(process.execPath, [main, ...command, "--help"]);
  const terms = (heading: string) =>
    new RegExp(`^${heading}:\n([^]*?)(\n\n|$(?![^]))`, "m").exec(stdout)?.[1].match(/(?<=^ {2})\S.*?(?= {2}|$)/gm) ??
    [];
  const flags = terms("Options").flatMap((term) => term.match(/(?<!\S)--?[\w-]+/g)!);
  const lines = flags.map((flag) => [...command, flag].join(" "));
  for (const [name] of terms("Commands").map((term) => term.split(" "))) {
    if (name !== "help") lines.push(...(await flagsOf(main, [...command, name])));
  }
  return lines;
}
