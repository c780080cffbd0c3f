"use strict";
Object.defineProperty(exports, "__esModule", { value: true });
exports.tell = tell;
exports.warn = warn;
const vscode_1 = require("vscode");
function tell(text) {
    vscode_1.window.setStatusBarMessage(text.replaceAll("$(", "\\$("), 6000);
}
function warn(text) {
    void vscode_1.window.showWarningMessage(text.replaceAll("](", "] ("));
}
