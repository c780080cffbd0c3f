// What the server is told of a document: its language, its file, and how that is stored.
import { type TextDocument, workspace } from "vscode";

const lackingByEncoding = new Map<string, string>();

async function lackingLetters(encoding: string, letters: string): Promise<string | undefined> {
  if (!encoding.startsWith("utf") && !lackingByEncoding.has(encoding)) {
    const kept = await workspace.decode(await workspace.encode(letters, { encoding }), { encoding });
    const lacking = Array.from(letters).filter((letter) => !kept.includes(letter));
    lackingByEncoding.set(encoding, lacking.join(""));
  }
  return lackingByEncoding.get(encoding);
}

export async function describe(
  { languageId, uri, encoding }: TextDocument,
  letters: string,
): Promise<object> {
  return {
    language: languageId,
    path: uri.fsPath,
    lacks: await lackingLetters(encoding, letters),
    readOnly: workspace.fs.isWritableFileSystem(uri.scheme) === false,
  };
}
