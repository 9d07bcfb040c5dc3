import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { gunzipSync } from "node:zlib";

export const pathOf = (name: string) => fileURLToPath(new URL(`../fixtures/0.1.0/${name}`, import.meta.url));

export function textOf(name: string): string {
  const bytes = readFileSync(pathOf(name));
  return (name.endsWith(".gz") ? gunzipSync(bytes) : bytes).toString();
}

/** The release's exports and flags, and the secrets of the tokens in its database. */
export const RELEASE = JSON.parse(textOf("release.json"));
