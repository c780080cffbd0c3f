"use strict";
Object.defineProperty(exports, "__esModule", { value: true });
exports.describe = describe;
const vscode_1 = require("vscode");
const lackingByEncoding = new Map();
async function lackingLetters(encoding, letters) {
    if (encoding.startsWith("utf"))
        return "";
    const key = `${encoding} ${letters}`;
    if (!lackingByEncoding.has(key)) {
        const kept = await vscode_1.workspace.decode(await vscode_1.workspace.encode(letters, { encoding }), { encoding });
        lackingByEncoding.set(key, letters.replace(/./gu, (letter) => (kept.includes(letter) ? "" : letter)));
    }
    return lackingByEncoding.get(key) ?? letters;
}
async function describe(document, letters) {
    return {
        language: document.languageId,
        path: document.uri.fsPath,
        lacks: await lackingLetters(document.encoding, letters),
    };
}
