import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { runCommandsOf } from "./run-commands.js";

it("the examples of real equipment print what the page shows", async () => {
  const [, examples] = readFileSync("docs/equipment.md", "utf8").split("## Examples");
  const stdout = await runCommandsOf(examples);
  const shown = [...examples.matchAll(/```text\n(.*?)```/gs)];
  expect(shown).toHaveLength(2);
  for (const [, output] of shown) expect(stdout).toContain(output);

  const callsMilliseconds = ((100 * 242 + 1542) * 8) / 100e3 + 0.5;
  expect(stdout).toMatch(new RegExp(`calls +${callsMilliseconds.toFixed(3)} ms`));
});
