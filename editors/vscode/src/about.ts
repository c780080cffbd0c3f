// What the server is told of a document: its language, its file, and how that is stored.
import { type TextDocument, workspace } from "vscode";

export interface About {
  language: string;
  path: string;
  lacks: string;
}

const lackingByEncoding = new Map<string, string>();

async function lackingLetters(encoding: string, letters: string): Promise<string> {
  if (encoding.startsWith("utf")) return "";
  const key = `${encoding} ${letters}`;
  if (!lackingByEncoding.has(key)) {
    const kept = await workspace.decode(await workspace.encode(letters, { encoding }), { encoding });
    lackingByEncoding.set(
      key,
      letters.replace(/./gu, (letter) => (kept.includes(letter) ? "" : letter)),
    );
  }
  return lackingByEncoding.get(key) ?? letters;
}

export async function describe(document: TextDocument, letters: string): Promise<About> {
  return {
    language: document.languageId,
    path: document.uri.fsPath,
    lacks: await lackingLetters(document.encoding, letters),
  };
}
