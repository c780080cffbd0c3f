// One server process, and the messages to and from it.
import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";

/** The process ended, or was dismissed, before it answered. */
export class LostError extends Error {}

interface Message {
  id?: number;
  method?: string;
  params?: unknown;
  result?: unknown;
  error?: { message: string };
}

interface Request {
  resolve: (result: unknown) => void;
  reject: (problem: Error) => void;
  timeout: number;
}

export interface Listener {
  notified: (method: string, params: unknown) => void;
  /** `problem` is the system's, if the program could not be started at all. */
  lost: (problem?: NodeJS.ErrnoException) => void;
}

export class Connection {
  readonly started = Date.now();
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly requests = new Map<number, Request>();
  private lastId = 0;
  private unread = Buffer.alloc(0);
  private said = "";
  private watchdog?: NodeJS.Timeout;
  private isOver = false;

  constructor(
    [program, parameters]: [string, string[]],
    cwd: string,
    private readonly listener: Listener,
  ) {
    this.child = spawn(program, parameters, { cwd, windowsHide: true });
    this.child.on("error", (problem) => {
      this.lose(problem);
    });
    this.child.on("close", () => {
      this.lose();
    });
    // A broken pipe is followed by "close".
    this.child.stdin.on("error", () => undefined);
    this.child.stdout.on("data", (data: Buffer) => {
      this.read(data);
    });
    this.child.stderr.setEncoding("utf8").on("data", (data: string) => {
      this.said = (this.said + data).slice(-1000);
    });
  }

  get lastWords(): string {
    return this.said.trim().split("\n").at(-1) ?? "";
  }

  notify(method: string, params: unknown): void {
    this.send({ method, params });
  }

  request<Result>(method: string, params: unknown, timeout: number): Promise<Result> {
    if (this.isOver) return Promise.reject(new LostError());
    return new Promise<unknown>((resolve, reject) => {
      this.requests.set(++this.lastId, { resolve, reject, timeout });
      this.send({ id: this.lastId, method, params });
      if (this.requests.size === 1) this.watchOldestRequest();
    }) as Promise<Result>;
  }

  /** Let the process go. At the end of its input it saves what it learned. */
  dismiss(grace: number): void {
    this.isOver = true;
    clearTimeout(this.watchdog);
    this.child.stdin.end();
    setTimeout(() => this.child.kill("SIGKILL"), grace).unref();
    for (const request of this.requests.values()) request.reject(new LostError());
    this.requests.clear();
  }

  private lose(problem?: NodeJS.ErrnoException): void {
    if (this.isOver) return;
    this.dismiss(0);
    this.listener.lost(problem);
  }

  // The server answers in order, so a request's time starts when the one before is answered.
  private watchOldestRequest(): void {
    clearTimeout(this.watchdog);
    const [oldest] = this.requests.values();
    if (!oldest) return;
    this.watchdog = setTimeout(() => {
      // Another extension may have held this process up, with the reply waiting to be read.
      this.watchdog = setTimeout(() => {
        this.lose();
      }, 100);
    }, oldest.timeout);
  }

  private send(message: Message): void {
    const body = JSON.stringify({ jsonrpc: "2.0", ...message });
    this.child.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  }

  private read(data: Buffer): void {
    this.unread = Buffer.concat([this.unread, data]);
    while (!this.isOver) {
      const header = /Content-Length: (\d+).*?\r\n\r\n/s.exec(this.unread.toString("latin1", 0, 4096));
      const start = header ? header.index + header[0].length : Infinity;
      const end = start + Number(header?.[1] ?? 0);
      if (this.unread.length < end) return;
      const body = this.unread.toString("utf8", start, end);
      this.unread = this.unread.subarray(end);
      try {
        this.receive(JSON.parse(body) as Message);
      } catch {
        this.lose();
      }
    }
  }

  private receive({ id = 0, method, params, result, error }: Message): void {
    const request = this.requests.get(id);
    if (method) {
      this.listener.notified(method, params);
    } else if (request) {
      this.requests.delete(id);
      this.watchOldestRequest();
      if (error) request.reject(new Error(error.message));
      else request.resolve(result);
    }
  }
}
