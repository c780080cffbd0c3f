// The one server: starting it, and replacing it when it fails.
import { env, EventEmitter } from "vscode";
import { tell, warn } from "./messages";
import { ServerProcess } from "./process";
import { PROTOCOL } from "./protocol";
import { option, serverCommand, serverFolder, serverSettings } from "./settings";

export type Status = "stopped" | "starting" | "ready" | "down" | "missing";

interface Greeting {
  capabilities?: { experimental?: { aiguSync?: number; aiguLetters?: string } };
}

const INFORMATION = 3;
const MINUTE = 60_000;
// VS Code gives its extensions 5 s to end.
const GRACE = 2000;

class Server {
  status: Status = "stopped";
  /** The letters that the server may write. */
  letters = "";
  /** What last went wrong with the server. */
  complaint = "";
  /** Fires too when a failure has been waited out. */
  readonly statusChanged = new EventEmitter<void>();
  readonly hintsPublished = new EventEmitter<unknown>();
  /** Kept when every server that was stopped has gone. */
  ended: Promise<unknown> = Promise.resolve();
  private process?: ServerProcess;
  private retry?: NodeJS.Timeout;
  private failures = 0;

  get ready(): ServerProcess | undefined {
    return this.status === "ready" ? this.process : undefined;
  }

  /** Start the server unless it runs or is waiting out a failure. */
  start(): void {
    if (this.process || this.retry) return;
    try {
      this.process = new ServerProcess(serverCommand().words, serverFolder(), this.lost.bind(this));
      void this.greet(this.process);
      this.setStatus("starting");
    } catch (problem) {
      this.lost(problem as NodeJS.ErrnoException);
    }
  }

  stop(): void {
    this.ended = Promise.all([this.ended, this.process?.end(GRACE)]);
    clearTimeout(this.retry);
    this.process = this.retry = undefined;
    this.failures = 0;
    this.complaint = "";
    this.setStatus("stopped");
  }

  sendSettings(): void {
    // If the server is gone, the next one gets the settings when it starts.
    this.process?.rpc
      .sendNotification("workspace/didChangeConfiguration", { settings: serverSettings() })
      .catch(() => null);
  }

  private async greet(started: ServerProcess): Promise<void> {
    started.rpc.onNotification("textDocument/publishDiagnostics", (hints) => this.hintsPublished.fire(hints));
    started.rpc.onNotification("window/showMessage", ({ type, message }: { type: number; message: string }) =>
      (type === INFORMATION ? tell : warn)(message),
    );
    const params = {
      processId: process.pid,
      locale: env.language,
      capabilities: {
        textDocument: { codeAction: { codeActionLiteralSupport: {} } },
        experimental: { aiguSync: PROTOCOL },
      },
      initializationOptions: serverSettings(),
    };
    const greeting = await started.request<Greeting>("initialize", params, 4 * option("timeout"));
    if (started.isOver) return;
    const offered = greeting?.capabilities?.experimental;
    this.letters = offered?.aiguLetters ?? "";
    const isCompatible = offered?.aiguSync === PROTOCOL;
    if (!isCompatible) this.complain("Aigu: plugin and server differ; run `aigu setup vscode` again");
    this.setStatus(isCompatible ? "ready" : "down");
  }

  private lost(problem?: NodeJS.ErrnoException): void {
    const { started = Date.now(), stderr = "" } = this.process ?? {};
    const { name, remedy } = serverCommand();
    this.process = undefined;
    this.failures = Date.now() - started < MINUTE ? this.failures + 1 : 1;
    if (problem?.code === "ENOENT") {
      this.complain(`Aigu cannot find ${name}: ${remedy}`);
    } else if (problem) {
      this.complain(`Aigu cannot run ${name}: ${problem.message}`);
    } else if (this.status === "starting" || this.failures === 3) {
      const trouble = this.status === "starting" ? "does not start" : "keeps stopping";
      const lastWords = stderr.trim().split("\n").at(-1) ?? "";
      this.complain(`Aigu ${trouble} with ${name}: ${lastWords || "run `aigu doctor`"}`);
    }
    const delay = Math.min(MINUTE, 250 * 2 ** this.failures);
    this.retry = setTimeout(() => {
      this.retry = undefined;
      this.statusChanged.fire();
    }, delay);
    this.setStatus(problem ? "missing" : "down");
  }

  private complain(text: string): void {
    if (text !== this.complaint) warn(text, "aigu.command");
    this.complaint = text;
  }

  private setStatus(status: Status): void {
    this.status = status;
    this.statusChanged.fire();
  }
}

export const server = new Server();
