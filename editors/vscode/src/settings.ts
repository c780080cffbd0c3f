// The user's settings. VS Code withholds an untrusted workspace's `command` and `model`.
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { type TextDocument, workspace } from "vscode";
import { defaultProgram } from "./program";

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

/** Return the server's command line, and for messages its name and what to do if it is not found. */
export function serverCommand(): { words: string[]; name: string; remedy: string } {
  const words = option("command").map(String);
  if (words[0]) {
    const name = `“${words[0]}”, from the setting aigu.command`;
    return { words, name, remedy: "correct that setting, or empty it" };
  }
  const program = defaultProgram();
  const remedy = "install it with `uv tool install .` or `pipx install .`, then run `aigu setup vscode`";
  return { words: [program, "serve"], name: `“${program}”, the default of aigu.command`, remedy };
}

/** Where the server runs. Windows and `python -m` look for programs there first. */
export function serverFolder(): string {
  const folder = workspace.isTrusted ? workspace.workspaceFolders?.[0]?.uri : undefined;
  return folder?.scheme === "file" && existsSync(folder.fsPath) ? folder.fsPath : homedir();
}
