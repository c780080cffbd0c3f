"use strict";
Object.defineProperty(exports, "__esModule", { value: true });
exports.option = option;
exports.serverSettings = serverSettings;
exports.serverCommand = serverCommand;
exports.serverFolder = serverFolder;
const node_fs_1 = require("node:fs");
const node_os_1 = require("node:os");
const node_path_1 = require("node:path");
const vscode_1 = require("vscode");
const SERVER_SETTINGS = [
    ...["window", "spelling", "capitals", "ligatures", "doubts", "doubtThreshold", "missingAccents"],
    ...["learn", "engine", "model"],
];
function option(name, document) {
    const settings = vscode_1.workspace.getConfiguration("aigu", document);
    const [value, usual] = [settings.get(name), settings.inspect(name)?.defaultValue];
    const isValid = Array.isArray(usual) ? Array.isArray(value) : typeof value === typeof usual;
    return (isValid ? value : usual);
}
function serverSettings() {
    const settings = vscode_1.workspace.getConfiguration("aigu");
    return Object.fromEntries(SERVER_SETTINGS.map((name) => [name, settings.get(name)]));
}
function installedProgram() {
    const bySetup = (0, node_path_1.join)(__dirname, "..", "program.txt");
    const byPipx = (0, node_path_1.join)((0, node_os_1.homedir)(), ".local", "bin", "aigu");
    const places = (0, node_fs_1.existsSync)(bySetup) ? [(0, node_fs_1.readFileSync)(bySetup, "utf8"), byPipx] : [byPipx];
    return places.find((place) => (0, node_fs_1.existsSync)(place)) ?? "aigu";
}
function serverCommand() {
    const [program, ...parameters] = option("command").map(String);
    return program ? [program, parameters] : [installedProgram(), ["serve"]];
}
function serverFolder() {
    const folder = vscode_1.workspace.isTrusted ? vscode_1.workspace.workspaceFolders?.[0]?.uri : undefined;
    return folder?.scheme === "file" && (0, node_fs_1.existsSync)(folder.fsPath) ? folder.fsPath : (0, node_os_1.homedir)();
}
