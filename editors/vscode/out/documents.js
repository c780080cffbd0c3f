"use strict";
Object.defineProperty(exports, "__esModule", { value: true });
exports.switched = exports.typists = void 0;
exports.inCommitBox = inCommitBox;
exports.choose = choose;
exports.watchDocuments = watchDocuments;
const vscode_1 = require("vscode");
const gestures_1 = require("./gestures");
const server_1 = require("./server");
const settings_1 = require("./settings");
const sync_1 = require("./sync");
const typist_1 = require("./typist");
exports.typists = new Map();
exports.switched = new vscode_1.EventEmitter();
const choices = new WeakMap();
let lastCommitBox;
function inCommitBox() {
    return lastCommitBox && exports.typists.get(lastCommitBox);
}
function choose(document, isOn) {
    choices.set(document, isOn);
    follow(document);
}
function isWanted(document) {
    const isCode = document.languageId !== gestures_1.COMMIT_BOX && document.uri.scheme !== "output";
    const isListed = (0, settings_1.option)("languages", document).includes(document.languageId);
    return choices.get(document) ?? (isListed || (isCode && (0, settings_1.option)("comments", document)));
}
function follow(document) {
    const typist = exports.typists.get(document);
    const isInUse = document === vscode_1.window.activeTextEditor?.document || document.languageId === gestures_1.COMMIT_BOX;
    if (!typist && !isInUse)
        return;
    if (document.isClosed || !isWanted(document)) {
        typist?.close();
        exports.typists.delete(document);
        if (exports.typists.size === 0)
            server_1.server.stop();
    }
    else if (!typist) {
        exports.typists.set(document, new typist_1.Typist(new sync_1.Sync(document)));
    }
    void exports.typists.get(document)?.sync.pump();
    exports.switched.fire();
}
function leaveAllBut(document) {
    for (const [other, typist] of exports.typists)
        if (other !== document)
            typist.left();
}
function settleForSaving(documents, reason) {
    const concerned = reason === vscode_1.TextDocumentSaveReason.AfterDelay ? [] : documents;
    return Promise.all(concerned.flatMap((document) => exports.typists.get(document)?.settle() ?? [])).then(() => []);
}
function watchDocuments() {
    vscode_1.workspace.textDocuments.forEach(follow);
    return [
        vscode_1.workspace.onDidOpenTextDocument(follow),
        vscode_1.workspace.onDidCloseTextDocument(follow),
        vscode_1.workspace.onDidChangeTextDocument((event) => {
            if (event.document.languageId === gestures_1.COMMIT_BOX)
                lastCommitBox = event.document;
            exports.typists.get(event.document)?.changed(event);
        }),
        vscode_1.window.onDidChangeTextEditorSelection(({ textEditor, selections: [primary] }) => {
            if (primary && textEditor === vscode_1.window.activeTextEditor)
                exports.typists.get(textEditor.document)?.selected(primary);
        }),
        vscode_1.window.onDidChangeActiveTextEditor((editor) => {
            leaveAllBut(editor?.document);
            if (editor)
                follow(editor.document);
        }),
        vscode_1.workspace.onWillSaveTextDocument((event) => {
            if (exports.typists.has(event.document))
                event.waitUntil(settleForSaving([event.document], event.reason));
        }),
        vscode_1.workspace.onWillSaveNotebookDocument((event) => {
            const cells = event.notebook.getCells().map((cell) => cell.document);
            event.waitUntil(settleForSaving(cells, event.reason).then(() => undefined));
        }),
        vscode_1.workspace.onDidChangeConfiguration((event) => {
            if (!event.affectsConfiguration("aigu"))
                return;
            if (event.affectsConfiguration("aigu.command"))
                server_1.server.stop();
            else
                server_1.server.sendSettings();
            vscode_1.workspace.textDocuments.forEach(follow);
        }),
        server_1.server.statusChanged.event(() => {
            for (const { sync } of exports.typists.values())
                void sync.pump();
        }),
        sync_1.Sync.refused.event((document) => {
            choose(document, false);
        }),
    ];
}
