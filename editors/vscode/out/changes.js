"use strict";
Object.defineProperty(exports, "__esModule", { value: true });
exports.ChangeLog = void 0;
exports.moved = moved;
const protocol_1 = require("./protocol");
const MOST_UNSENT = 5000;
const MOST_FINISHED = 200;
class ChangeLog {
    document;
    eol;
    base;
    entries = [];
    sent = 0;
    finished = 0;
    constructor(document) {
        this.document = document;
        this.base = document.getText();
        this.eol = document.eol;
    }
    get isTrustworthy() {
        return this.eol === this.document.eol && this.entries.length - this.sent < MOST_UNSENT;
    }
    get hasNews() {
        return this.entries.length > this.sent;
    }
    record(changes, typed) {
        for (const change of changes)
            this.entries.push({ ...change, typed });
    }
    send(opening) {
        for (const { rangeOffset, rangeLength, text } of opening ? this.entries.splice(0, this.finished) : []) {
            this.base = this.base.slice(0, rangeOffset) + text + this.base.slice(rangeOffset + rangeLength);
        }
        if (opening)
            this.sent = this.finished = 0;
        const origin = { line: 0, character: 0 };
        const whole = opening ? [{ start: origin, end: origin, text: this.base, typed: false }] : [];
        const news = this.entries.slice(this.sent);
        this.sent = this.entries.length;
        return [...whole, ...news.map(({ range, text, typed }) => ({ ...(0, protocol_1.toExtent)(range), text, typed }))];
    }
    acknowledge() {
        const isLetter = ({ typed, text }) => typed && /^\p{L}+$/u.test(text);
        this.finished = this.entries.findLastIndex((entry, at) => at < this.sent && !isLetter(entry)) + 1;
        if (this.finished === this.entries.length && this.finished > MOST_FINISHED) {
            this.base = this.document.getText();
            this.entries = [];
            this.sent = this.finished = 0;
        }
    }
    isIntact(end) {
        return this.entries.slice(this.sent).every(({ range }) => range.start.isAfter(end));
    }
}
exports.ChangeLog = ChangeLog;
function moved(offset, changes) {
    for (const { rangeOffset, rangeLength, text } of changes) {
        if (rangeOffset < offset)
            offset = Math.max(offset - rangeLength + text.length, rangeOffset);
    }
    return offset;
}
