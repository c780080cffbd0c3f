// Makes the packages that the stores take, in dist/ or in the folder given, after Mozilla's checks.
import { execFileSync } from "node:child_process";
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve, sep } from "node:path";
import { zipSync } from "fflate";
import { version } from "../version.mjs";

// Fetched here, not with the other packages: it is larger than all of them, and no build needs it.
const WEB_EXT = "web-ext@10.9.0";

const here = import.meta.dirname;
const output = resolve(process.argv[2] ?? join(here, "dist"));
const work = mkdtempSync(join(tmpdir(), "aigu-"));
process.on("exit", () => rmSync(work, { recursive: true }));

const run = (program, ...words) =>
  execFileSync(program, words, { stdio: "inherit", env: { ...process.env, NO_UPDATE_NOTIFIER: "1" } });
const webExt = (...words) => run("npx", "--yes", "--loglevel=error", WEB_EXT, ...words);
const manifestPart = (name) => JSON.parse(readFileSync(join(here, "manifests", `${name}.json`), "utf8"));

/** The same source gives the same bytes, so that a store's reviewer can compare them. */
function pack(folder, target) {
  const files = readdirSync(folder, { recursive: true })
    .filter((name) => statSync(join(folder, name)).isFile())
    .map((name) => name.replaceAll(sep, "/"))
    .sort()
    .map((name) => [name, readFileSync(join(folder, name))]);
  const zip = zipSync(Object.fromEntries(files), { mtime: new Date(2000, 0) });
  mkdirSync(output, { recursive: true });
  writeFileSync(join(output, `aigu-${target}-${version}.zip`), zip);
}

const folder = join(work, "extension");
cpSync(join(here, "extension"), folder, { recursive: true });
cpSync(join(here, "..", "..", "LICENSE"), join(folder, "LICENSE"));
run(process.execPath, join(here, "build.mjs"), join(folder, "js"));

for (const target of ["chromium", "firefox", "thunderbird"]) {
  const manifest = { ...manifestPart("common"), ...manifestPart(target), version };
  // The Chrome Web Store refuses a key, as it makes its own.
  delete manifest.key;
  writeFileSync(join(folder, "manifest.json"), JSON.stringify(manifest, null, 2));
  if (target === "firefox") webExt("lint", "--source-dir", folder, "--warnings-as-errors");
  // The checker knows only Firefox, and warns of each of Thunderbird's own permissions.
  if (target === "thunderbird") webExt("lint", "--source-dir", folder);
  pack(folder, target);
}
