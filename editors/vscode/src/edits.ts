// Making the server's edits in a document, and showing that.
import {
  DecorationRangeBehavior,
  type TextDocument,
  type TextDocumentChangeEvent,
  TextEdit,
  ThemeColor,
  window,
  workspace,
  WorkspaceEdit,
} from "vscode";
import { type Edit, type Span, toRange } from "./protocol";
import { option } from "./settings";

const FLASH_MILLISECONDS = 300;

const flashing = window.createTextEditorDecorationType({
  backgroundColor: new ThemeColor("aigu.flash"),
  rangeBehavior: DecorationRangeBehavior.ClosedClosed,
});
let flashEnd: NodeJS.Timeout | undefined;

export function flash(document: TextDocument, words: Span[]): void {
  if (words.length === 0 || !option("flash")) return;
  const ranges = words.map((word) => toRange(document, word));
  const editors = window.visibleTextEditors;
  for (const editor of editors) editor.setDecorations(flashing, editor.document === document ? ranges : []);
  clearTimeout(flashEnd);
  flashEnd = setTimeout(() => {
    for (const editor of editors) editor.setDecorations(flashing, []);
  }, FLASH_MILLISECONDS);
}

/** Make `edits` as one step of undo. VS Code refuses if a key has come first. */
export async function respell(document: TextDocument, edits: Edit[]): Promise<boolean> {
  const replacements = edits.map((edit) => new TextEdit(toRange(document, edit), edit.text));
  const editor = [window.activeTextEditor, ...window.visibleTextEditors].find(
    (e) => e?.document === document,
  );
  const whole = new WorkspaceEdit();
  whole.set(document.uri, replacements);
  // An editor's own edit is the quicker, so fewer keys overtake it.
  const outcome = editor?.edit((builder) => {
    for (const { range, newText } of replacements) builder.replace(range, newText);
  });
  return (outcome ?? workspace.applyEdit(whole)).then(Boolean, () => false);
}

/** Tell whether a change is the making of `edits`. VS Code may have merged some of them. */
export function isRespelling(
  { contentChanges: [change], reason }: TextDocumentChangeEvent,
  edits: Edit[],
): boolean {
  if (!change?.rangeLength || reason !== undefined) return false;
  return edits.some(({ start, text }) => start === change.rangeOffset && change.text.startsWith(text));
}
