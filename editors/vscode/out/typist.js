"use strict";
Object.defineProperty(exports, "__esModule", { value: true });
exports.Typist = void 0;
const promises_1 = require("node:timers/promises");
const vscode_1 = require("vscode");
const changes_1 = require("./changes");
const edits_1 = require("./edits");
const gestures_1 = require("./gestures");
const server_1 = require("./server");
const settings_1 = require("./settings");
const PATIENCE = { ready: 500, starting: 1200 };
const LONGEST_WORD = 64;
class Typist {
    sync;
    isUnsettled = false;
    gesture = "other";
    previousKey = "";
    pause;
    constructor(sync) {
        this.sync = sync;
    }
    get mustNotEdit() {
        return this.gesture === "undo" || this.gesture === "word" || this.gesture === "phrase";
    }
    changed(event) {
        const { sync } = this;
        const [last, ...above] = event.contentChanges;
        if (!last)
            return;
        if (event.reason === undefined && (0, edits_1.isRespelling)(event.contentChanges, sync.respelling)) {
            sync.record(event.contentChanges, false);
            return;
        }
        const gesture = (0, gestures_1.gestureOf)(event, sync.cursor);
        sync.record(event.contentChanges, gesture === "key" || gesture === "word");
        if (gesture === "reload")
            sync.restart();
        sync.cursor = (0, changes_1.moved)(last.rangeOffset + last.text.length, above);
        const endsWord = gesture === "key" && /[^a-z\d]/i.test(last.text);
        const mayHideWord = gesture === "key" && /[.:]/.test(this.previousKey);
        if (endsWord || mayHideWord || sync.round)
            sync.round = "round";
        sync.mustKeepLength = gesture === "key" && (0, gestures_1.mayOpenComposition)(last.text, this.previousKey);
        this.previousKey = last.text;
        this.isUnsettled = true;
        this.gesture = gesture;
        sync.isHeld = this.mustNotEdit || (gesture === "key" && above.length > 0 && !endsWord);
        this.waitForPause();
        void sync.pump();
    }
    selected({ active }) {
        const { sync } = this;
        const [from, to] = [sync.cursor, sync.document.offsetAt(active)];
        sync.cursor = to;
        if (from === to || !this.isUnsettled || this.mustNotEdit)
            return;
        const isNear = Math.abs(to - from) < LONGEST_WORD;
        const passed = isNear ? sync.document.getText(new vscode_1.Range(sync.document.positionAt(from), active)) : " ";
        if (/\P{L}/u.test(passed) && !sync.isHeld) {
            this.isUnsettled = sync.mustKeepLength = false;
            sync.round ??= "round";
            void sync.pump();
        }
        else {
            this.waitForPause();
        }
    }
    async settle() {
        const { sync } = this;
        clearTimeout(this.pause);
        if (this.isUnsettled || sync.round)
            sync.round = "settle";
        this.isUnsettled = sync.isHeld = sync.mustKeepLength = false;
        void sync.pump();
        const deadline = Date.now() + PATIENCE[server_1.server.status === "ready" ? "ready" : "starting"];
        while (!sync.isIdle && server_1.server.status !== "missing" && Date.now() < deadline)
            await (0, promises_1.setTimeout)(5);
    }
    left() {
        if (this.gesture !== "undo")
            void this.settle();
    }
    close() {
        clearTimeout(this.pause);
        this.sync.close();
    }
    waitForPause() {
        clearTimeout(this.pause);
        if (this.mustNotEdit || (0, settings_1.option)("pause") <= 0)
            return;
        this.pause = setTimeout(() => {
            this.sync.round = "pause";
            this.sync.isHeld = false;
            void this.sync.pump();
        }, (0, settings_1.option)("pause"));
    }
}
exports.Typist = Typist;
