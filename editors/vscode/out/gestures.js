"use strict";
Object.defineProperty(exports, "__esModule", { value: true });
exports.COMMIT_BOX = void 0;
exports.mayOpenComposition = mayOpenComposition;
exports.gestureOf = gestureOf;
const vscode_1 = require("vscode");
exports.COMMIT_BOX = "scminput";
const KEY = /^(?:\p{L}|\P{L}{1,100})$/u;
const WORD = /^[\p{L}\p{M}'’-]{1,64}$/u;
const LONGEST_LETTER = 2;
function mayOpenComposition(key, previousKey) {
    return /^[a-z]$/i.test(key) ? !/^[a-z]$/i.test(previousKey) : /^[\^`'"~\P{ASCII}]/u.test(key);
}
function gestureOf(event, lastCursor) {
    const { document, contentChanges, reason } = event;
    if (reason !== undefined)
        return "undo";
    const editor = vscode_1.window.activeTextEditor;
    const selections = editor?.document === document ? editor.selections : [];
    const isBlind = document.languageId === exports.COMMIT_BOX;
    const isKey = ({ range, text }) => KEY.test(text) && (isBlind || selections.some((selection) => selection.intersection(range)));
    const endsAtCursor = ({ range, rangeOffset, rangeLength }) => rangeLength > 0 &&
        (isBlind
            ? rangeOffset + rangeLength === lastCursor
            : selections.some(({ isEmpty, active }) => isEmpty && active.isAfter(range.start) && range.contains(active)));
    const insertions = contentChanges.filter(({ text }) => text);
    if (insertions.length === 0)
        return "other";
    if (insertions.every((change) => endsAtCursor(change) && WORD.test(change.text)))
        return "word";
    if (insertions.every(isKey))
        return "key";
    const isRewritten = insertions.some(({ rangeLength, text }) => rangeLength && text.length > LONGEST_LETTER);
    if (isRewritten && !document.isDirty && !isBlind)
        return "reload";
    return insertions.every(endsAtCursor) ? "phrase" : "other";
}
