"use strict";
Object.defineProperty(exports, "__esModule", { value: true });
exports.showStatus = showStatus;
const vscode_1 = require("vscode");
const documents_1 = require("./documents");
const gestures_1 = require("./gestures");
const server_1 = require("./server");
const LABELS = {
    stopped: "Aigu",
    starting: "Aigu…",
    ready: "Aigu",
    down: "Aigu[down]",
    missing: "Aigu[missing]",
};
function showStatus() {
    const item = vscode_1.window.createStatusBarItem("status", vscode_1.StatusBarAlignment.Right);
    item.name = "Aigu";
    item.command = "aigu.toggle";
    function update() {
        const document = vscode_1.window.activeTextEditor?.document;
        const isOn = document !== undefined && documents_1.typists.has(document);
        const isOnInCommitBox = [...documents_1.typists.keys()].some(({ languageId }) => languageId === gestures_1.COMMIT_BOX);
        item.text = isOn ? LABELS[server_1.server.status] : "Aigu[off]";
        item.tooltip = `Turn French accents ${isOn ? "off" : "on"} in this document`;
        if (document)
            item.show();
        else
            item.hide();
        void vscode_1.commands.executeCommand("setContext", "aigu.isOn", isOn);
        void vscode_1.commands.executeCommand("setContext", "aigu.isOnInCommitBox", isOnInCommitBox);
    }
    update();
    return [
        item,
        documents_1.switched.event(update),
        server_1.server.statusChanged.event(update),
        vscode_1.window.onDidChangeActiveTextEditor(update),
    ];
}
