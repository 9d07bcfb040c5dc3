// Brings a clone to a state in which it runs, doing only what is out of date. It needs nothing but Node and npm.
import { bundlePage, PAGES } from "./lib/bundle-page.mjs";
import { compile } from "./lib/compile.mjs";
import { installIfNeeded } from "./lib/install.mjs";
import { generatePrismaClient } from "./lib/prisma-client.mjs";
import { generateSchemaTypes } from "./lib/schema-types.mjs";

// npm runs `prepare` at the end of an install of its own.
if (process.env.npm_lifecycle_event !== "prepare") installIfNeeded();
await generatePrismaClient();
await generateSchemaTypes();
await compile();
await Promise.all(PAGES.map(bundlePage));
