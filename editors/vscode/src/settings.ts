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

export function isSetByUser(name: keyof Options, document: TextDocument): boolean {
  const values = workspace.getConfiguration("aigu", document).inspect(name);
  return (values?.workspaceFolderValue ?? values?.workspaceValue ?? values?.globalValue) !== undefined;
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

/** Return the server's command line, and for messages its name and what to do if it is not found. */
export function serverCommand(): { words: string[]; name: string; remedy: string } {
  const words = option("command").map(String);
  if (words[0]) {
    const name = `“${words[0]}”, from the setting aigu.command`;
    return { words, name, remedy: "correct that setting, or empty it" };
  }
  const program = installedProgram();
  const remedy = "install it with `pipx install .`, then run `aigu setup vscode`";
  return { words: [program, "serve"], name: `“${program}”, the default of aigu.command`, remedy };
}

/** Where the server runs. Windows and `python -m` look for programs there first. */
export function serverFolder(): string {
  const folder = workspace.isTrusted ? workspace.workspaceFolders?.[0]?.uri : undefined;
  return folder?.scheme === "file" && existsSync(folder.fsPath) ? folder.fsPath : homedir();
}
