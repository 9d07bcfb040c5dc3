import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { test } from "vitest";

/** The path of a program, or else its bare name. */
export function pathOfProgram(name: string): string {
  const directories = [...process.env.PATH!.split(delimiter), "/usr/sbin"];
  return directories.map((directory) => join(directory, name)).find(existsSync) ?? name;
}

/** A test that is skipped where a program is missing, but not in CI. */
export function testWith(...programs: string[]) {
  return test.skipIf(process.env.CI !== "true" && programs.some((name) => pathOfProgram(name) === name));
}
