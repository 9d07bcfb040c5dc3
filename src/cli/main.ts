#!/usr/bin/env node
import { createRequire } from "node:module";
import { Command } from "commander";
import { admitCommand, marginsCommand, releaseCommand } from "./commands/flows.js";
import { auditCommand, decisionsCommand, explainCommand } from "./commands/history.js";
import { analyzeCommand, exportCommand, importCommand } from "./commands/network-files.js";
import { tokenCommand } from "./commands/token.js";
import { demoCommand } from "./demo/command.js";
import { fitCommand } from "./fit.js";
import { migrateCommand } from "./migrate.js";
import { serveCommand } from "./serve/command.js";

const { description, version } = createRequire(import.meta.url)("../../package.json") as Record<string, string>;

const HELP = `
Commands that need a server find it through TAILBOUND_URL (its GraphQL address) and TAILBOUND_TOKEN.
Exit codes: 0 done, 1 an error, 2 a rejection, a missed SLA or a broken ledger.`;

const program = new Command("tailbound")
  .description(description)
  .version(version)
  .addCommand(serveCommand())
  .addCommand(migrateCommand())
  .addCommand(demoCommand())
  .addCommand(importCommand())
  .addCommand(exportCommand())
  .addCommand(admitCommand())
  .addCommand(releaseCommand())
  .addCommand(marginsCommand())
  .addCommand(decisionsCommand())
  .addCommand(explainCommand())
  .addCommand(auditCommand())
  .addCommand(tokenCommand())
  .addCommand(analyzeCommand())
  .addCommand(fitCommand())
  .addHelpText("after", HELP);

try {
  await program.parseAsync();
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
