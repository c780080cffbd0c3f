"use strict";
Object.defineProperty(exports, "__esModule", { value: true });
exports.PROTOCOL = void 0;
exports.toRange = toRange;
exports.toPlace = toPlace;
exports.toExtent = toExtent;
const vscode_1 = require("vscode");
exports.PROTOCOL = 2;
function toRange({ start, end }) {
    return new vscode_1.Range(start.line, start.character, end.line, end.character);
}
function toPlace({ line, character }) {
    return { line, character };
}
function toExtent({ start, end }) {
    return { start: toPlace(start), end: toPlace(end) };
}
