import { rmSync } from "node:fs";
import { join } from "node:path";
import { filesIn, ROOT } from "./project.mjs";
import { whenStale } from "./when-stale.mjs";

/** The folders of src that hold a page for a browser: an index.html, and a main script that imports all else. */
export const PAGES = ["dashboard", "graphiql"];

/** Writes index.html, main.js and main.css to the page's folder in dist. */
export async function bundlePage(page) {
  const files = filesIn(`src/${page}`);
  const entryPoints = files.filter((file) => /^src\/\w+\/(index\.html|main\.[jt]sx?)$/.test(file));
  if (entryPoints.length === 0) return;
  // The dashboard imports from other folders too, and bundling it is quick.
  const inputs = page === "dashboard" ? [...filesIn("src"), "tsconfig.json"] : files;
  await whenStale(`dist/${page}`, inputs, async () => {
    const { build } = await import("esbuild");
    rmSync(join(ROOT, "dist", page), { recursive: true, force: true });
    await build({
      absWorkingDir: ROOT,
      entryPoints,
      outdir: `dist/${page}`,
      bundle: true,
      minify: true,
      format: "esm",
      target: "es2022",
      loader: { ".html": "copy", ".graphql": "text", ".svg": "dataurl" },
      logLevel: "error",
    });
  });
}
