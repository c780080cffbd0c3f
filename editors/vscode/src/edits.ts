// Respelling words in a document, and showing that.
import {
  DecorationRangeBehavior,
  Range,
  type TextDocument,
  type TextDocumentContentChangeEvent,
  ThemeColor,
  window,
  workspace,
  WorkspaceEdit,
} from "vscode";
import { toRange, type Word } from "./protocol";
import { option } from "./settings";

const MOST_FLASHES = 50;
const FLASH_MILLISECONDS = 300;

const flashing = window.createTextEditorDecorationType({
  backgroundColor: new ThemeColor("aigu.flash"),
  rangeBehavior: DecorationRangeBehavior.ClosedClosed,
});
let flashEnd: NodeJS.Timeout | undefined;

function flash(document: TextDocument, words: Word[]): void {
  let [line, shift] = [-1, 0];
  const ranges = words.map((word) => {
    const start = word.start.character + (word.start.line === line ? shift : (shift = 0));
    line = word.start.line;
    shift += word.new.length - word.old.length;
    return new Range(line, start, line, start + word.new.length);
  });
  const editors = window.visibleTextEditors;
  for (const editor of editors) editor.setDecorations(flashing, editor.document === document ? ranges : []);
  clearTimeout(flashEnd);
  flashEnd = setTimeout(() => {
    for (const editor of editors) editor.setDecorations(flashing, []);
  }, FLASH_MILLISECONDS);
}

/** Respell `words` as one step of undo. VS Code refuses if a key has come first. */
export async function respell(document: TextDocument, words: Word[]): Promise<boolean> {
  const edits = words.flatMap((word) => word.edits);
  const editor = [window.activeTextEditor, ...window.visibleTextEditors].find(
    (e) => e?.document === document,
  );
  let outcome: Thenable<boolean>;
  if (editor) {
    outcome = editor.edit((builder) => {
      for (const edit of edits) builder.replace(toRange(edit), edit.text);
    });
  } else {
    const whole = new WorkspaceEdit();
    for (const edit of edits) whole.replace(document.uri, toRange(edit), edit.text);
    outcome = workspace.applyEdit(whole);
  }
  const isDone = await outcome.then(Boolean, () => false);
  if (isDone && words.length < MOST_FLASHES && option("flash")) flash(document, words);
  return isDone;
}

/** Tell whether a change is the respelling of `words`. VS Code may have merged or split the edits. */
export function isRespelling(changes: readonly TextDocumentContentChangeEvent[], words: Word[]): boolean {
  const [first] = changes;
  if (!first || first.rangeLength === 0 || first.text === "") return false;
  return words.some((word) => toRange(word).contains(first.range) && word.new.includes(first.text));
}
