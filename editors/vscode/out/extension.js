"use strict";
Object.defineProperty(exports, "__esModule", { value: true });
exports.activate = activate;
exports.deactivate = deactivate;
const commands_1 = require("./commands");
const documents_1 = require("./documents");
const hints_1 = require("./hints");
const server_1 = require("./server");
const status_1 = require("./status");
function activate(context) {
    context.subscriptions.push(...(0, documents_1.watchDocuments)(), ...(0, hints_1.showHints)(), ...(0, status_1.showStatus)(), ...(0, commands_1.registerCommands)());
}
function deactivate() {
    for (const typist of documents_1.typists.values())
        typist.close();
    documents_1.typists.clear();
    server_1.server.stop();
}
