"use strict";
Object.defineProperty(exports, "__esModule", { value: true });
exports.showHints = showHints;
const vscode_1 = require("vscode");
const connection_1 = require("./connection");
const documents_1 = require("./documents");
const messages_1 = require("./messages");
const protocol_1 = require("./protocol");
const server_1 = require("./server");
const settings_1 = require("./settings");
const SOURCE = "Aigu";
const RUN_FIX = "aigu.runFix";
const diagnostics = vscode_1.languages.createDiagnosticCollection("aigu");
const underline = vscode_1.window.createTextEditorDecorationType({
    textDecoration: "underline dotted var(--vscode-editorHint-foreground, gray); text-underline-offset: 4px",
    rangeBehavior: vscode_1.DecorationRangeBehavior.ClosedClosed,
});
function draw() {
    for (const editor of vscode_1.window.visibleTextEditors) {
        const hints = diagnostics.get(editor.document.uri) ?? [];
        editor.setDecorations(underline, hints.map(({ range }) => range));
    }
}
function show({ uri, diagnostics: hints }) {
    const sync = [...documents_1.typists.values()].find((typist) => typist.sync.name === uri)?.sync;
    if (!sync)
        return;
    const converted = hints.map(({ range, message }) => Object.assign(new vscode_1.Diagnostic((0, protocol_1.toRange)(range), message, vscode_1.DiagnosticSeverity.Hint), { source: SOURCE }));
    diagnostics.set(sync.document.uri, converted);
    draw();
}
function clearOrphans() {
    const followed = server_1.server.ready ? [...documents_1.typists.keys()].map(({ uri }) => uri.toString()) : [];
    for (const [uri] of [...diagnostics])
        if (!followed.includes(uri.toString()))
            diagnostics.delete(uri);
    draw();
}
async function ask(method, params) {
    try {
        return await server_1.server.ready?.request(method, params, (0, settings_1.option)("timeout"));
    }
    catch (problem) {
        if (!(problem instanceof connection_1.LostError))
            (0, messages_1.warn)(`Aigu: ${problem.message}`);
        return undefined;
    }
}
function toAction(document, { title, edit, command }) {
    const action = new vscode_1.CodeAction(title, vscode_1.CodeActionKind.QuickFix);
    if (command)
        action.command = { title, command: RUN_FIX, arguments: [command] };
    for (const { range, newText } of Object.values(edit?.changes ?? {}).flat()) {
        (action.edit ??= new vscode_1.WorkspaceEdit()).replace(document.uri, (0, protocol_1.toRange)(range), newText);
    }
    return action;
}
async function provideCodeActions(document, range, context) {
    const hint = context.diagnostics.find(({ source }) => source === SOURCE);
    const { version } = document;
    const sync = documents_1.typists.get(document)?.sync;
    if (!sync || !(hint ?? context.triggerKind === vscode_1.CodeActionTriggerKind.Invoke))
        return [];
    await sync.pump();
    const fixes = await ask("textDocument/codeAction", {
        textDocument: { uri: sync.name },
        range: (0, protocol_1.toExtent)(hint?.range ?? range),
        context: { only: ["quickfix"] },
    });
    return document.version === version ? (fixes ?? []).map((fix) => toAction(document, fix)) : [];
}
function showHints() {
    return [
        diagnostics,
        underline,
        server_1.server.hintsPublished.event((params) => {
            show(params);
        }),
        server_1.server.statusChanged.event(clearOrphans),
        documents_1.switched.event(clearOrphans),
        vscode_1.window.onDidChangeVisibleTextEditors(draw),
        vscode_1.languages.registerCodeActionsProvider("*", { provideCodeActions }, { providedCodeActionKinds: [vscode_1.CodeActionKind.QuickFix] }),
        vscode_1.commands.registerCommand(RUN_FIX, (command) => ask("workspace/executeCommand", command)),
    ];
}
