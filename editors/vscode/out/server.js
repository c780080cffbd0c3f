"use strict";
Object.defineProperty(exports, "__esModule", { value: true });
exports.server = void 0;
const vscode_1 = require("vscode");
const connection_1 = require("./connection");
const messages_1 = require("./messages");
const protocol_1 = require("./protocol");
const settings_1 = require("./settings");
const INFORMATION = 3;
const MINUTE = 60_000;
class Server {
    status = "stopped";
    letters = "";
    statusChanged = new vscode_1.EventEmitter();
    hintsPublished = new vscode_1.EventEmitter();
    connection;
    retry;
    failures = 0;
    complaint = "";
    get ready() {
        return this.status === "ready" ? this.connection : undefined;
    }
    start() {
        if (this.connection || this.retry)
            return;
        try {
            this.connection = new connection_1.Connection((0, settings_1.serverCommand)(), (0, settings_1.serverFolder)(), {
                notified: this.notified.bind(this),
                lost: this.lost.bind(this),
            });
        }
        catch (problem) {
            this.lost(problem);
            return;
        }
        void this.greet(this.connection);
        this.setStatus("starting");
    }
    stop() {
        this.connection?.dismiss(3000);
        clearTimeout(this.retry);
        this.connection = this.retry = undefined;
        this.failures = 0;
        this.complaint = "";
        this.setStatus("stopped");
    }
    sendSettings() {
        this.connection?.notify("workspace/didChangeConfiguration", { settings: (0, settings_1.serverSettings)() });
    }
    async greet(connection) {
        const params = {
            processId: process.pid,
            capabilities: {
                textDocument: { codeAction: { codeActionLiteralSupport: {} } },
                experimental: { aiguSync: protocol_1.PROTOCOL },
            },
            initializationOptions: (0, settings_1.serverSettings)(),
        };
        let greeting = null;
        try {
            greeting = await connection.request("initialize", params, 4 * (0, settings_1.option)("timeout"));
        }
        catch (problem) {
            if (problem instanceof connection_1.LostError)
                return;
        }
        const offered = greeting?.capabilities?.experimental;
        this.letters = offered?.aiguLetters ?? "";
        if (offered?.aiguSync !== protocol_1.PROTOCOL) {
            this.complain("Aigu: plugin and server differ; run `aigu setup vscode` again");
        }
        if (connection === this.connection)
            this.setStatus("ready");
    }
    notified(method, params) {
        if (method === "textDocument/publishDiagnostics") {
            this.hintsPublished.fire(params);
        }
        else if (method === "window/showMessage") {
            const { type, message } = params;
            (type === INFORMATION ? messages_1.tell : messages_1.warn)(message);
        }
    }
    lost(problem) {
        const { started = Date.now(), lastWords = "" } = this.connection ?? {};
        this.connection = undefined;
        this.failures = Date.now() - started < MINUTE ? this.failures + 1 : 1;
        if (problem?.code === "ENOENT") {
            this.complain("Aigu not found: install it with `pipx install .`, then run `aigu setup vscode`");
        }
        else if (problem) {
            this.complain(`Aigu cannot be run: ${problem.message}`);
        }
        else if (this.status === "starting" || this.failures === 3) {
            const trouble = this.status === "starting" ? "Aigu does not start" : "Aigu keeps stopping";
            this.complain(`${trouble}: ${lastWords || "run `aigu doctor`"}`);
        }
        this.retry = setTimeout(() => {
            this.retry = undefined;
            this.statusChanged.fire();
        }, Math.min(MINUTE, 250 * 2 ** this.failures));
        this.setStatus(problem ? "missing" : "down");
    }
    complain(text) {
        if (text !== this.complaint)
            (0, messages_1.warn)(text);
        this.complaint = text;
    }
    setStatus(status) {
        this.status = status;
        this.statusChanged.fire();
    }
}
exports.server = new Server();
