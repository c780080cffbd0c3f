"use strict";
Object.defineProperty(exports, "__esModule", { value: true });
exports.Sync = void 0;
const node_util_1 = require("node:util");
const vscode_1 = require("vscode");
const about_1 = require("./about");
const changes_1 = require("./changes");
const connection_1 = require("./connection");
const edits_1 = require("./edits");
const messages_1 = require("./messages");
const protocol_1 = require("./protocol");
const server_1 = require("./server");
const settings_1 = require("./settings");
let count = 0;
class Sync {
    document;
    static refused = new vscode_1.EventEmitter();
    name = `vscode-${++count}`;
    cursor = 0;
    round;
    isHeld = false;
    mustKeepLength = false;
    respelling = [];
    log;
    commands = [];
    openedOn;
    described;
    pumping;
    isClosed = false;
    constructor(document) {
        this.document = document;
        this.log = new changes_1.ChangeLog(document);
    }
    get isIdle() {
        return !this.pumping && !this.hasWork();
    }
    record(changes, typed) {
        this.log.record(changes, typed);
        if (!this.log.isTrustworthy)
            this.restart();
        this.cursor = (0, changes_1.moved)(this.cursor, changes);
        for (const command of this.commands) {
            command.cursor = (0, changes_1.moved)(command.cursor, changes);
            command.range &&= [(0, changes_1.moved)(command.range[0], changes), (0, changes_1.moved)(command.range[1], changes)];
        }
    }
    restart() {
        this.log = new changes_1.ChangeLog(this.document);
        this.openedOn = undefined;
    }
    command(command) {
        this.isHeld = this.mustKeepLength = false;
        this.commands.push(command);
        void this.pump();
    }
    pump() {
        this.pumping ??= this.work();
        return this.pumping;
    }
    close() {
        this.isClosed = true;
        const params = { buffer: this.name, close: true };
        this.openedOn?.request("aigu/sync", params, (0, settings_1.option)("timeout")).catch(() => undefined);
    }
    hasWork() {
        const wantsHints = vscode_1.window.activeTextEditor?.document === this.document;
        const isUnknown = this.openedOn === undefined || this.openedOn !== server_1.server.ready;
        const hasAction = !this.isHeld && (this.round !== undefined || this.commands.length > 0);
        return !this.isClosed && (hasAction || this.log.hasNews || (wantsHints && isUnknown));
    }
    async work() {
        try {
            await Promise.resolve();
            while (this.hasWork()) {
                server_1.server.start();
                const connection = server_1.server.ready;
                if (!connection)
                    break;
                const about = await (0, about_1.describe)(this.document, server_1.server.letters);
                if (!this.isClosed)
                    await this.exchange(connection, about);
            }
        }
        finally {
            this.pumping = undefined;
        }
    }
    async exchange(connection, about) {
        if (!this.log.isTrustworthy)
            this.restart();
        const log = this.log;
        const isOpening = this.openedOn !== connection;
        const round = this.isHeld ? undefined : this.round;
        const command = this.isHeld || round ? undefined : this.commands[0];
        const params = {
            buffer: this.name,
            ...(isOpening
                ? { open: about, hints: true }
                : (0, node_util_1.isDeepStrictEqual)(about, this.described)
                    ? {}
                    : { about }),
            changes: log.send(isOpening),
            ...(round && this.encode({ action: round, cursor: this.cursor })),
            ...(command && this.encode(command)),
        };
        [this.openedOn, this.described] = [connection, about];
        if (round)
            this.round = undefined;
        const isLong = command?.action === "accent" || command?.action === "strip";
        const timeout = (0, settings_1.option)("timeout") * (isLong ? 24 : 1) + this.document.lineCount / 10;
        try {
            const reply = await connection.request("aigu/sync", params, timeout);
            log.acknowledge();
            if (command)
                this.commands.shift();
            await this.receive(reply, log, round);
        }
        catch (problem) {
            if (problem instanceof connection_1.LostError) {
                this.round ??= round;
                return;
            }
            (0, messages_1.warn)(`Aigu: ${problem.message}`);
            this.commands.length = 0;
            this.restart();
            if (isOpening && !command)
                Sync.refused.fire(this.document);
        }
    }
    encode({ action, cursor, range, count }) {
        const [place, start, end] = [cursor, ...(range ?? [])].map((at) => (0, protocol_1.toPlace)(this.document.positionAt(at)));
        return { action, cursor: place, range: range && { start, end }, count, counted: count !== undefined };
    }
    async receive({ words, message }, log, round) {
        const wanted = words.filter((word) => word.old !== word.new);
        if (await this.apply(wanted, log)) {
            if (message)
                (0, messages_1.tell)(message);
        }
        else if (!round) {
            (0, messages_1.tell)("Aigu: the text changed meanwhile; try again");
        }
        else {
            this.round ??= "round";
        }
    }
    async apply(words, log) {
        for (;;) {
            const { document } = this;
            const { version } = document;
            const mayEdit = !(this.isClosed || this.isHeld || log !== this.log);
            const fresh = mayEdit ? words.filter((word) => log.isIntact((0, protocol_1.toRange)(word).end)) : [];
            if (fresh.some((word) => document.getText((0, protocol_1.toRange)(word)) !== word.old)) {
                this.restart();
                return false;
            }
            const safe = fresh.filter((word) => !this.mustKeepLength || word.old.length === word.new.length);
            this.respelling = safe;
            const isDone = safe.length === 0 || (await (0, edits_1.respell)(document, safe));
            this.respelling = [];
            if (isDone || document.version === version)
                return fresh.length === words.length;
        }
    }
}
exports.Sync = Sync;
