// Writes schema.graphql from the code. With --check, it only fails if that file is out of date.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { printSchema } from "graphql";
import { schema } from "../dist/api/schema.js";
import { ROOT } from "./lib/project.mjs";

const path = join(ROOT, "schema.graphql");
const text = `${printSchema(schema)}\n`;
if (!process.argv.includes("--check")) writeFileSync(path, text);
else if (readFileSync(path, "utf8") !== text) {
  console.error("schema.graphql, from which the clients are typed, is out of date. Run `npm run schema`.");
  process.exitCode = 1;
}
