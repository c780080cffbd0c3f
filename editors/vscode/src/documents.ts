// The documents where Aigu is on, and the editor's events that concern them.
import {
  type Disposable,
  EventEmitter,
  type TextDocument,
  TextDocumentSaveReason,
  window,
  workspace,
} from "vscode";
import { currentDocument, focusChanged } from "./focus";
import { isCommitBox } from "./gestures";
import { server } from "./server";
import { standing, verdicts } from "./switches";
import { Sync } from "./sync";
import { Typist } from "./typist";

export const typists = new Map<TextDocument, Typist>();
export const switched = new EventEmitter<void>();

/**
 * Turn Aigu on or off in a document, as it should be. The server starts no sooner than it must: when
 * the user looks at prose, or edits something that may be prose after all.
 */
export function follow(document: TextDocument, isEdited = false): void {
  const typist = typists.get(document);
  // A commit message is short, and would be sent before a server had started.
  const isInUse = document === currentDocument() || isCommitBox(document);
  if (!typist && !isInUse) return;
  const { on, isGuess } = standing(document);
  const mayBeProse = isGuess && (isEdited || typist);
  if (!document.isClosed && (on || mayBeProse)) {
    if (!typist) typists.set(document, new Typist(new Sync(document, () => follow(document))));
    if (isInUse) void typists.get(document)?.sync.send();
  } else if (typist) {
    typist.close();
    typists.delete(document);
    if (typists.size === 0) server.stop();
  }
  switched.fire();
}

function followAll(): void {
  for (const document of workspace.textDocuments) follow(document);
}

// Saving after a delay is no sign that the word is finished.
async function settleForSaving(documents: TextDocument[], reason: TextDocumentSaveReason): Promise<void> {
  if (reason === TextDocumentSaveReason.AfterDelay) return;
  await Promise.all(documents.flatMap((document) => typists.get(document)?.settle() ?? []));
}

export function watchDocuments(): Disposable[] {
  followAll();
  return [
    // A change of language comes as a closing that leaves the document open, and an opening.
    workspace.onDidOpenTextDocument((document) => {
      verdicts.delete(document);
      follow(document);
    }),
    workspace.onDidCloseTextDocument((document) => follow(document)),
    workspace.onDidChangeTextDocument((event) => {
      const { document } = event;
      if (!typists.has(document) && standing(document).isGuess) follow(document, true);
      typists.get(document)?.changed(event);
    }),
    window.onDidChangeTextEditorSelection(({ textEditor, selections }) => {
      if (textEditor === window.activeTextEditor) typists.get(textEditor.document)?.selected(selections);
    }),
    focusChanged.event(() => {
      const current = currentDocument();
      for (const [document, typist] of typists) if (document !== current) typist.act("leave");
      if (current) follow(current);
    }),
    workspace.onWillSaveTextDocument((event) => {
      if (typists.has(event.document)) event.waitUntil(settleForSaving([event.document], event.reason));
    }),
    workspace.onWillSaveNotebookDocument((event) => {
      const cells = event.notebook.getCells().map((cell) => cell.document);
      event.waitUntil(settleForSaving(cells, event.reason));
    }),
    workspace.onDidChangeConfiguration((event) => {
      if (!event.affectsConfiguration("aigu")) return;
      if (event.affectsConfiguration("aigu.command")) server.stop();
      else server.sendSettings();
      followAll();
    }),
    // A new server has no hints until it is given the document.
    server.statusChanged.event(() => {
      for (const [document, { sync }] of typists) if (document === currentDocument()) void sync.send();
    }),
  ];
}
