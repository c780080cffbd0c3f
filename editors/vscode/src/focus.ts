// Where the user is: in the active editor, or in a commit box, of whose focus VS Code says nothing.
import {
  CodeAction,
  CodeActionKind,
  commands,
  type Disposable,
  EventEmitter,
  languages,
  type Range,
  Selection,
  type TextDocument,
  TextEditorSelectionChangeKind,
  window,
  workspace,
} from "vscode";
import { isCommitBox } from "./gestures";

export interface Place {
  document: TextDocument;
  selections: readonly Selection[];
}

const LOCATE = CodeActionKind.Empty.append("aigu.locate");

export const focusChanged = new EventEmitter<void>();
/** The commit box, if the user has typed there since they last used an editor. */
let box: TextDocument | undefined;
let located: Place | undefined;

/** Return the document where the user was last seen. */
export function currentDocument(): TextDocument | undefined {
  return box && !box.isClosed ? box : window.activeTextEditor?.document;
}

function setBox(document?: TextDocument): void {
  if (box === document) return;
  box = document;
  focusChanged.fire();
}

/** Find out what has the keyboard now: VS Code asks for code actions there, and nowhere else. */
export async function locate(): Promise<Place | undefined> {
  if (workspace.textDocuments.some(isCommitBox)) {
    await commands.executeCommand("editor.action.codeAction", { kind: LOCATE.value, apply: "first" });
  }
  const place = located;
  located = undefined;
  setBox(place?.document);
  return place ?? window.activeTextEditor;
}

function provideCodeActions(
  document: TextDocument,
  range: Range,
  { only }: { only?: CodeActionKind },
): CodeAction[] {
  if (only?.value !== LOCATE.value) return [];
  const selection = range instanceof Selection ? range : new Selection(range.start, range.end);
  located = isCommitBox(document) ? { document, selections: [selection] } : undefined;
  // It does nothing, but with no action VS Code would show a complaint.
  return [new CodeAction("Aigu", LOCATE)];
}

/** Give the keyboard back to where the user was. */
export async function refocus(): Promise<void> {
  const wanted = box;
  // Each repository has a box, and no command goes to a given one.
  for (let left = wanted ? workspace.textDocuments.filter(isCommitBox).length : 0; left > 0; left--) {
    await commands.executeCommand("workbench.scm.action.focusNextInput");
    if ((await locate())?.document === wanted) return;
  }
  await commands.executeCommand("workbench.action.focusActiveEditorGroup");
}

export function watchFocus(): Disposable[] {
  return [
    languages.registerCodeActionsProvider("*", { provideCodeActions }, { providedCodeActionKinds: [LOCATE] }),
    workspace.onDidChangeTextDocument(({ document, contentChanges: [change] }) => {
      // An accent is no sign: it may be for the last word, after the user has left.
      if (isCommitBox(document) && /^\p{ASCII}$/u.test(change?.text ?? "")) setBox(document);
    }),
    window.onDidChangeTextEditorSelection(({ kind }) => {
      const { Keyboard, Mouse } = TextEditorSelectionChangeKind;
      if (kind === Keyboard || kind === Mouse) setBox();
    }),
    window.onDidChangeActiveTextEditor(() => {
      box = undefined;
      focusChanged.fire();
    }),
  ];
}
