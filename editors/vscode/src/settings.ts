// The user's settings. VS Code withholds an untrusted workspace's `command` and `model`.
import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { type TextDocument, workspace } from "vscode";

interface Options {
  languages: string[];
  comments: boolean;
  flash: boolean;
  pause: number;
  timeout: number;
  command: string[];
}

const SERVER_SETTINGS = [
  ...["window", "spelling", "capitals", "ligatures", "doubts", "doubtThreshold", "missingAccents"],
  ...["learn", "engine", "model"],
];

/** Return an option, or its default if settings.json gives it a value of the wrong type. */
export function option<Name extends keyof Options>(name: Name, document?: TextDocument): Options[Name] {
  const settings = workspace.getConfiguration("aigu", document);
  const [value, usual] = [settings.get(name), settings.inspect(name)?.defaultValue];
  const isValid = Array.isArray(usual) ? Array.isArray(value) : typeof value === typeof usual;
  return (isValid ? value : usual) as Options[Name];
}

export function serverSettings(): Record<string, unknown> {
  const settings = workspace.getConfiguration("aigu");
  return Object.fromEntries(SERVER_SETTINGS.map((name) => [name, settings.get(name)]));
}

/** An editor started from a desktop menu may not have the shell's PATH. */
function installedProgram(): string {
  const bySetup = join(__dirname, "..", "program.txt");
  const byPipx = join(homedir(), ".local", "bin", "aigu");
  const places = existsSync(bySetup) ? [readFileSync(bySetup, "utf8"), byPipx] : [byPipx];
  return places.find((place) => existsSync(place)) ?? "aigu";
}

export function serverCommand(): [string, string[]] {
  const [program, ...parameters] = option("command").map(String);
  return program ? [program, parameters] : [installedProgram(), ["serve"]];
}

/** Where the server runs. Windows and `python -m` look for programs there first. */
export function serverFolder(): string {
  const folder = workspace.isTrusted ? workspace.workspaceFolders?.[0]?.uri : undefined;
  return folder?.scheme === "file" && existsSync(folder.fsPath) ? folder.fsPath : homedir();
}
