"use strict";
Object.defineProperty(exports, "__esModule", { value: true });
exports.respell = respell;
exports.isRespelling = isRespelling;
const vscode_1 = require("vscode");
const protocol_1 = require("./protocol");
const settings_1 = require("./settings");
const MOST_FLASHES = 50;
const FLASH_MILLISECONDS = 300;
const flashing = vscode_1.window.createTextEditorDecorationType({
    backgroundColor: new vscode_1.ThemeColor("aigu.flash"),
    rangeBehavior: vscode_1.DecorationRangeBehavior.ClosedClosed,
});
let flashEnd;
function flash(document, words) {
    let [line, shift] = [-1, 0];
    const ranges = words.map((word) => {
        const start = word.start.character + (word.start.line === line ? shift : (shift = 0));
        line = word.start.line;
        shift += word.new.length - word.old.length;
        return new vscode_1.Range(line, start, line, start + word.new.length);
    });
    const editors = vscode_1.window.visibleTextEditors;
    for (const editor of editors)
        editor.setDecorations(flashing, editor.document === document ? ranges : []);
    clearTimeout(flashEnd);
    flashEnd = setTimeout(() => {
        for (const editor of editors)
            editor.setDecorations(flashing, []);
    }, FLASH_MILLISECONDS);
}
async function respell(document, words) {
    const edits = words.flatMap((word) => word.edits);
    const editor = [vscode_1.window.activeTextEditor, ...vscode_1.window.visibleTextEditors].find((e) => e?.document === document);
    let outcome;
    if (editor) {
        outcome = editor.edit((builder) => {
            for (const edit of edits)
                builder.replace((0, protocol_1.toRange)(edit), edit.text);
        });
    }
    else {
        const whole = new vscode_1.WorkspaceEdit();
        for (const edit of edits)
            whole.replace(document.uri, (0, protocol_1.toRange)(edit), edit.text);
        outcome = vscode_1.workspace.applyEdit(whole);
    }
    const isDone = await outcome.then(Boolean, () => false);
    if (isDone && words.length < MOST_FLASHES && (0, settings_1.option)("flash"))
        flash(document, words);
    return isDone;
}
function isRespelling(changes, words) {
    const [first] = changes;
    if (!first || first.rangeLength === 0 || first.text === "")
        return false;
    return words.some((word) => (0, protocol_1.toRange)(word).contains(first.range) && word.new.includes(first.text));
}
