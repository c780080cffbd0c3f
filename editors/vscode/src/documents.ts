// The documents where Aigu is on, and the editor's events that concern them.
import {
  type Disposable,
  EventEmitter,
  type TextDocument,
  TextDocumentSaveReason,
  window,
  workspace,
} from "vscode";
import { COMMIT_BOX } from "./gestures";
import { server } from "./server";
import { option } from "./settings";
import { Sync } from "./sync";
import { Typist } from "./typist";

export const typists = new Map<TextDocument, Typist>();
export const switched = new EventEmitter<void>();
/** Where the user has turned Aigu on or off themselves. */
const choices = new WeakMap<TextDocument, boolean>();
let lastCommitBox: TextDocument | undefined;

export function inCommitBox(): Typist | undefined {
  return lastCommitBox && typists.get(lastCommitBox);
}

export function choose(document: TextDocument, isOn: boolean): void {
  choices.set(document, isOn);
  follow(document);
}

function isWanted(document: TextDocument): boolean {
  const isCode = document.languageId !== COMMIT_BOX && document.uri.scheme !== "output";
  const isListed = option("languages", document).includes(document.languageId);
  return choices.get(document) ?? (isListed || (isCode && option("comments", document)));
}

/** Turn Aigu on or off in a document. One that nobody has looked at can wait. */
function follow(document: TextDocument): void {
  const typist = typists.get(document);
  const isInUse = document === window.activeTextEditor?.document || document.languageId === COMMIT_BOX;
  if (!typist && !isInUse) return;
  if (document.isClosed || !isWanted(document)) {
    typist?.close();
    typists.delete(document);
    if (typists.size === 0) server.stop();
  } else if (!typist) {
    typists.set(document, new Typist(new Sync(document)));
  }
  void typists.get(document)?.sync.pump();
  switched.fire();
}

function leaveAllBut(document?: TextDocument): void {
  for (const [other, typist] of typists) if (other !== document) typist.left();
}

// Saving after a delay is no sign that the word is finished.
function settleForSaving(documents: TextDocument[], reason: TextDocumentSaveReason): Promise<never[]> {
  const concerned = reason === TextDocumentSaveReason.AfterDelay ? [] : documents;
  return Promise.all(concerned.flatMap((document) => typists.get(document)?.settle() ?? [])).then(() => []);
}

export function watchDocuments(): Disposable[] {
  workspace.textDocuments.forEach(follow);
  return [
    // A change of language comes as a closing that leaves the document open, and an opening.
    workspace.onDidOpenTextDocument(follow),
    workspace.onDidCloseTextDocument(follow),
    workspace.onDidChangeTextDocument((event) => {
      if (event.document.languageId === COMMIT_BOX) lastCommitBox = event.document;
      typists.get(event.document)?.changed(event);
    }),
    window.onDidChangeTextEditorSelection(({ textEditor, selections: [primary] }) => {
      if (primary && textEditor === window.activeTextEditor)
        typists.get(textEditor.document)?.selected(primary);
    }),
    window.onDidChangeActiveTextEditor((editor) => {
      leaveAllBut(editor?.document);
      if (editor) follow(editor.document);
    }),
    workspace.onWillSaveTextDocument((event) => {
      if (typists.has(event.document)) event.waitUntil(settleForSaving([event.document], event.reason));
    }),
    workspace.onWillSaveNotebookDocument((event) => {
      const cells = event.notebook.getCells().map((cell) => cell.document);
      event.waitUntil(settleForSaving(cells, event.reason).then(() => undefined));
    }),
    workspace.onDidChangeConfiguration((event) => {
      if (!event.affectsConfiguration("aigu")) return;
      if (event.affectsConfiguration("aigu.command")) server.stop();
      else server.sendSettings();
      workspace.textDocuments.forEach(follow);
    }),
    server.statusChanged.event(() => {
      for (const { sync } of typists.values()) void sync.pump();
    }),
    Sync.refused.event((document) => {
      choose(document, false);
    }),
  ];
}
