import { Command } from "commander";

const HELP = `
It takes DATABASE_URL, or else TAILBOUND_DATA_DIR, as "serve" does. Servers of earlier versions stop judging once it is done.

Example:
  DATABASE_URL=postgresql://tailbound_owner:secret@db/tailbound tailbound migrate`;

export function migrateCommand(): Command {
  return new Command("migrate")
    .description("apply the database's pending migrations, without serving")
    .addHelpText("after", HELP)
    .action(migrate);
}

async function migrate(): Promise<void> {
  // Loaded only here, so that the other commands start quickly.
  const { readSettings } = await import("./serve/settings.js");
  const { createLog } = await import("./serve/log.js");
  const { openDatabase } = await import("./serve/open-database.js");
  const settings = { ...readSettings(process.env), migrateAtStart: true };
  const { applied, close } = await openDatabase(settings, createLog("warn"));
  await close();
  for (const name of applied) console.log(`Applied ${name}`);
  console.log("The database is up to date.");
}
