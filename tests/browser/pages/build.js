// Builds the page, and a bundle for each of editors/, in the folder given.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";

const folder = process.argv[2];
await build({
  entryPoints: ["editors/*.js"],
  outdir: join(folder, "editors"),
  bundle: true,
  format: "esm",
  loader: { ".css": "text" },
  define: { "process.env.NODE_ENV": '"production"' },
  logLevel: "error",
});
for (const name of ["index.html", "page.js"]) cpSync(name, join(folder, name));
cpSync("node_modules/tinymce", join(folder, "tinymce"), { recursive: true });
