// Telling typing from the rest, by the shape of a change and its place.
// Taking over the command "type" would tell, but every key would then wait for the extension host.
import {
  type TextDocument,
  type TextDocumentChangeEvent,
  type TextDocumentContentChangeEvent,
  window,
} from "vscode";

/**
 * A "word" or a "phrase" rewrites the text just before the cursor. It is a completion, or an input
 * method at work, and nothing tells which.
 */
export type Gesture = "key" | "word" | "phrase" | "undo" | "reload" | "other";

// Enter may bring an indent or a bullet, and a bracket its twin.
const KEY = /^(?:\p{L}|\P{L}{1,100})$/u;
const WORD = /^[\p{L}\p{M}'’-]{1,64}$/u;
const LONGEST_LETTER = 2;

export function isCommitBox(document: TextDocument): boolean {
  return document.languageId === "scminput";
}

/** A dead key, or an input method's first letter, comes as a key like any other. */
export function mayOpenComposition(key: string, previousKey: string): boolean {
  return /^[a-z]$/i.test(key) ? !/^[a-z]$/i.test(previousKey) : /^[\^`'"~\P{ASCII}]/u.test(key);
}

export function gestureOf(event: TextDocumentChangeEvent, lastCursor: number): Gesture {
  const { document, contentChanges, reason } = event;
  if (reason !== undefined) return "undo";
  // The editor reports its selections after the change, so these are still the ones before it.
  const editor = window.activeTextEditor;
  const selections = editor?.document === document ? editor.selections : [];
  // The commit box has no editor that an extension can see.
  const isBlind = isCommitBox(document);

  const isKey = ({ range, text }: TextDocumentContentChangeEvent): boolean =>
    KEY.test(text) && (isBlind || selections.some((selection) => selection.intersection(range)));
  const endsAtCursor = ({ range, rangeOffset, rangeLength }: TextDocumentContentChangeEvent): boolean =>
    rangeLength > 0 &&
    (isBlind
      ? rangeOffset + rangeLength === lastCursor
      : selections.some(
          ({ isEmpty, active }) => isEmpty && active.isAfter(range.start) && range.contains(active),
        ));

  // Enter also erases the indent that it put on the line before.
  const insertions = contentChanges.filter(({ text }) => text);
  if (insertions.length === 0) return "other";
  if (insertions.every((change) => endsAtCursor(change) && WORD.test(change.text))) return "word";
  if (insertions.every(isKey)) return "key";
  const isRewritten = insertions.some(({ rangeLength, text }) => rangeLength && text.length > LONGEST_LETTER);
  if (isRewritten && !document.isDirty && !isBlind) return "reload";
  return insertions.every(endsAtCursor) ? "phrase" : "other";
}
