"use strict";
Object.defineProperty(exports, "__esModule", { value: true });
exports.registerCommands = registerCommands;
const vscode_1 = require("vscode");
const documents_1 = require("./documents");
const messages_1 = require("./messages");
const server_1 = require("./server");
function ask(action, ranges = () => [], count) {
    const editor = vscode_1.window.activeTextEditor;
    const sync = editor && documents_1.typists.get(editor.document)?.sync;
    if (!editor || !sync) {
        (0, messages_1.tell)("Aigu is off here; a click on its status turns it on");
    }
    else if (server_1.server.status === "missing") {
        (0, messages_1.tell)("Aigu not found; run `aigu doctor`");
    }
    else {
        const { document } = editor;
        const cursor = document.offsetAt(editor.selection.active);
        const chosen = ranges(editor);
        for (const { start, end } of chosen) {
            sync.command({ action, cursor, range: [document.offsetAt(start), document.offsetAt(end)] });
        }
        if (chosen.length === 0)
            sync.command({ action, cursor, count });
    }
}
function selections(editor) {
    return editor.selections.filter(({ isEmpty }) => !isEmpty);
}
function whole({ document }) {
    return [new vscode_1.Range(0, 0, document.lineCount, 0)];
}
const HANDLERS = {
    toggle() {
        const document = vscode_1.window.activeTextEditor?.document;
        if (document)
            (0, documents_1.choose)(document, !documents_1.typists.has(document));
    },
    cycle(count) {
        ask("cycle", undefined, Number.isInteger(count) ? Number(count) : undefined);
    },
    cycleInCommitBox() {
        const sync = (0, documents_1.inCommitBox)()?.sync;
        sync?.command({ action: "cycle", cursor: sync.cursor });
    },
    async settleAndCommit() {
        await (0, documents_1.inCommitBox)()?.settle();
        await vscode_1.commands.executeCommand("scm.acceptInput");
    },
};
const REQUESTS = {
    accent: ["accent", selections],
    accentDocument: ["accent", whole],
    strip: ["strip", selections],
    stripDocument: ["strip", whole],
    always: ["always"],
    never: ["never"],
};
function registerCommands() {
    return [
        ...Object.entries(HANDLERS).map(([name, handler]) => vscode_1.commands.registerCommand(`aigu.${name}`, handler)),
        ...Object.entries(REQUESTS).map(([name, request]) => vscode_1.commands.registerCommand(`aigu.${name}`, () => {
            ask(...request);
        })),
    ];
}
