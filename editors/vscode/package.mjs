// Has vsce check and pack a copy of the extension, with the version filled in. Options go to vsce.
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { version } from "../version.mjs";

const here = import.meta.dirname;
const { values } = parseArgs({ options: { out: { type: "string", short: "o" } }, strict: false });
const work = mkdtempSync(join(tmpdir(), "aigu-"));
process.on("exit", () => rmSync(work, { recursive: true }));

const manifest = JSON.parse(readFileSync(join(here, "package.json"), "utf8"));
writeFileSync(join(work, "package.json"), JSON.stringify({ ...manifest, version }, null, 2));
for (const name of ["out", "README.md"]) cpSync(join(here, name), join(work, name), { recursive: true });

const vsce = join(here, "node_modules", "@vscode", "vsce", "vsce");
const lenient = ["--no-dependencies", "--allow-missing-repository", "--skip-license"];
const options = [...lenient, ...process.argv.slice(2), "--out", resolve(values.out ?? here)];
execFileSync(process.execPath, [vsce, "package", ...options], { cwd: work, stdio: "inherit" });
