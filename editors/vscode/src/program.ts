// Where the program `aigu` is, when the settings do not say.
import { accessSync, chmodSync, constants, existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

const NAME = process.platform === "win32" ? "aigu.exe" : "aigu";
const EXTENSION = join(__dirname, "..");

/** The stand-alone program, in a package that is made for one platform. */
const CARRIED = join(EXTENSION, "server", NAME);

/** An editor started from a menu or from the Dock may not have the shell's PATH. */
function usualPlaces(): string[] {
  const shared = process.platform === "darwin" ? ["/opt/homebrew/bin", "/usr/local/bin"] : [];
  return [join(homedir(), ".local", "bin"), ...shared].map((folder) => join(folder, NAME));
}

function recordedBySetup(): string[] {
  const record = join(EXTENSION, "program.txt");
  return existsSync(record) ? [readFileSync(record, "utf8")] : [];
}

/** A tool that copies or syncs extensions may drop the permission to run a file. */
function allowRunning(program: string): void {
  try {
    accessSync(program, constants.X_OK);
  } catch {
    try {
      chmodSync(program, 0o755);
    } catch {
      // Starting it will fail, and the user is then told why.
    }
  }
}

export function defaultProgram(): string {
  const program = [CARRIED, ...recordedBySetup(), ...usualPlaces()].find((place) => existsSync(place));
  if (program === CARRIED) allowRunning(program);
  return program ?? "aigu";
}
