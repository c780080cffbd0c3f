// Bundles each src/NAME/main.ts as NAME.js, in extension/js or in the folder given.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";

const here = import.meta.dirname;
const entries = readdirSync(join(here, "src"))
  .map((name) => ({ in: join(here, "src", name, "main.ts"), out: name }))
  .filter((entry) => existsSync(entry.in));

await build({
  absWorkingDir: here,
  entryPoints: entries,
  outdir: process.argv[2] ?? "extension/js",
  bundle: true,
  format: "iife",
  target: "es2022",
  loader: { ".css": "text" },
  logLevel: "warning",
});
