// Whether Aigu is on in a document. The user's switch comes first, then their settings, then the server.
import { type TextDocument } from "vscode";
import { isCommitBox } from "./gestures";
import type { ServerProcess } from "./process";
import { toRange, type Verdict } from "./protocol";
import { isSetByUser, option } from "./settings";

const OPENING = { start: 0, end: 4000 };

export const choices = new WeakMap<TextDocument, Verdict>();
export const verdicts = new WeakMap<TextDocument, Verdict>();
/** The server is asked once about each, so that it need not start again for every file of code. */
const codeLanguages = new Map<string, Verdict>();

/** Until the server has been asked, the default of `aigu.languages` gives a guess. */
export function standing(document: TextDocument): Verdict & { isGuess?: true } {
  const { languageId, uri } = document;
  const choice = choices.get(document);
  if (choice) return choice;
  if (uri.scheme === "output") return { on: false, reason: "this is a program's output" };
  if (!isCommitBox(document) && option("comments", document)) return { on: true };
  const on = option("languages", document).includes(languageId);
  const listed = { on, reason: `“${languageId}” is not in the setting aigu.languages` };
  if (isSetByUser("languages", document)) return listed;
  return verdicts.get(document) ?? codeLanguages.get(languageId) ?? { ...listed, isGuess: true };
}

/** Replace a guess by the server's verdict. */
export async function consult(process: ServerProcess, document: TextDocument): Promise<void> {
  const { on, isGuess } = standing(document);
  if (!isGuess) return;
  const language = document.languageId;
  const [path, opening] = [document.uri.fsPath, document.getText(toRange(document, OPENING))];
  const verdict = await process.request<Verdict>("aigu/kind", { language, path, opening });
  if (!verdict) return;
  if (!on && !verdict.on) codeLanguages.set(language, verdict);
  else if (language === document.languageId) verdicts.set(document, verdict);
}
