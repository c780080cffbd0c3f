"use strict";
Object.defineProperty(exports, "__esModule", { value: true });
exports.Connection = exports.LostError = void 0;
const node_child_process_1 = require("node:child_process");
class LostError extends Error {
}
exports.LostError = LostError;
class Connection {
    listener;
    started = Date.now();
    child;
    requests = new Map();
    lastId = 0;
    unread = Buffer.alloc(0);
    said = "";
    watchdog;
    isOver = false;
    constructor([program, parameters], cwd, listener) {
        this.listener = listener;
        this.child = (0, node_child_process_1.spawn)(program, parameters, { cwd, windowsHide: true });
        this.child.on("error", (problem) => {
            this.lose(problem);
        });
        this.child.on("close", () => {
            this.lose();
        });
        this.child.stdin.on("error", () => undefined);
        this.child.stdout.on("data", (data) => {
            this.read(data);
        });
        this.child.stderr.setEncoding("utf8").on("data", (data) => {
            this.said = (this.said + data).slice(-1000);
        });
    }
    get lastWords() {
        return this.said.trim().split("\n").at(-1) ?? "";
    }
    notify(method, params) {
        this.send({ method, params });
    }
    request(method, params, timeout) {
        if (this.isOver)
            return Promise.reject(new LostError());
        return new Promise((resolve, reject) => {
            this.requests.set(++this.lastId, { resolve, reject, timeout });
            this.send({ id: this.lastId, method, params });
            if (this.requests.size === 1)
                this.watchOldestRequest();
        });
    }
    dismiss(grace) {
        this.isOver = true;
        clearTimeout(this.watchdog);
        this.child.stdin.end();
        setTimeout(() => this.child.kill("SIGKILL"), grace).unref();
        for (const request of this.requests.values())
            request.reject(new LostError());
        this.requests.clear();
    }
    lose(problem) {
        if (this.isOver)
            return;
        this.dismiss(0);
        this.listener.lost(problem);
    }
    watchOldestRequest() {
        clearTimeout(this.watchdog);
        const [oldest] = this.requests.values();
        if (!oldest)
            return;
        this.watchdog = setTimeout(() => {
            this.watchdog = setTimeout(() => {
                this.lose();
            }, 100);
        }, oldest.timeout);
    }
    send(message) {
        const body = JSON.stringify({ jsonrpc: "2.0", ...message });
        this.child.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
    }
    read(data) {
        this.unread = Buffer.concat([this.unread, data]);
        while (!this.isOver) {
            const header = /Content-Length: (\d+).*?\r\n\r\n/s.exec(this.unread.toString("latin1", 0, 4096));
            const start = header ? header.index + header[0].length : Infinity;
            const end = start + Number(header?.[1] ?? 0);
            if (this.unread.length < end)
                return;
            const body = this.unread.toString("utf8", start, end);
            this.unread = this.unread.subarray(end);
            try {
                this.receive(JSON.parse(body));
            }
            catch {
                this.lose();
            }
        }
    }
    receive({ id = 0, method, params, result, error }) {
        const request = this.requests.get(id);
        if (method) {
            this.listener.notified(method, params);
        }
        else if (request) {
            this.requests.delete(id);
            this.watchOldestRequest();
            if (error)
                request.reject(new Error(error.message));
            else
                request.resolve(result);
        }
    }
}
exports.Connection = Connection;
