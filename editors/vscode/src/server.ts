// The one server: starting it, and replacing it when it fails.
import { EventEmitter } from "vscode";
import { Connection, LostError } from "./connection";
import { tell, warn } from "./messages";
import { PROTOCOL } from "./protocol";
import { option, serverCommand, serverFolder, serverSettings } from "./settings";

export type Status = "stopped" | "starting" | "ready" | "down" | "missing";

interface Greeting {
  capabilities?: { experimental?: { aiguSync?: number; aiguLetters?: string } };
}

const INFORMATION = 3;
const MINUTE = 60_000;

class Server {
  status: Status = "stopped";
  /** The letters that the server may write. */
  letters = "";
  /** Fires too when a failure has been waited out. */
  readonly statusChanged = new EventEmitter<void>();
  readonly hintsPublished = new EventEmitter<unknown>();
  private connection?: Connection;
  private retry?: NodeJS.Timeout;
  private failures = 0;
  private complaint = "";

  get ready(): Connection | undefined {
    return this.status === "ready" ? this.connection : undefined;
  }

  /** Start the server unless it runs or is waiting out a failure. */
  start(): void {
    if (this.connection || this.retry) return;
    try {
      this.connection = new Connection(serverCommand(), serverFolder(), {
        notified: this.notified.bind(this),
        lost: this.lost.bind(this),
      });
    } catch (problem) {
      this.lost(problem as NodeJS.ErrnoException);
      return;
    }
    void this.greet(this.connection);
    this.setStatus("starting");
  }

  stop(): void {
    this.connection?.dismiss(3000);
    clearTimeout(this.retry);
    this.connection = this.retry = undefined;
    this.failures = 0;
    this.complaint = "";
    this.setStatus("stopped");
  }

  sendSettings(): void {
    this.connection?.notify("workspace/didChangeConfiguration", { settings: serverSettings() });
  }

  private async greet(connection: Connection): Promise<void> {
    const params = {
      processId: process.pid,
      capabilities: {
        textDocument: { codeAction: { codeActionLiteralSupport: {} } },
        experimental: { aiguSync: PROTOCOL },
      },
      initializationOptions: serverSettings(),
    };
    let greeting: Greeting | null = null;
    try {
      greeting = await connection.request("initialize", params, 4 * option("timeout"));
    } catch (problem) {
      if (problem instanceof LostError) return;
    }
    const offered = greeting?.capabilities?.experimental;
    this.letters = offered?.aiguLetters ?? "";
    if (offered?.aiguSync !== PROTOCOL) {
      this.complain("Aigu: plugin and server differ; run `aigu setup vscode` again");
    }
    if (connection === this.connection) this.setStatus("ready");
  }

  private notified(method: string, params: unknown): void {
    if (method === "textDocument/publishDiagnostics") {
      this.hintsPublished.fire(params);
    } else if (method === "window/showMessage") {
      const { type, message } = params as { type: number; message: string };
      (type === INFORMATION ? tell : warn)(message);
    }
  }

  private lost(problem?: NodeJS.ErrnoException): void {
    const { started = Date.now(), lastWords = "" } = this.connection ?? {};
    this.connection = undefined;
    this.failures = Date.now() - started < MINUTE ? this.failures + 1 : 1;
    if (problem?.code === "ENOENT") {
      this.complain("Aigu not found: install it with `pipx install .`, then run `aigu setup vscode`");
    } else if (problem) {
      this.complain(`Aigu cannot be run: ${problem.message}`);
    } else if (this.status === "starting" || this.failures === 3) {
      const trouble = this.status === "starting" ? "Aigu does not start" : "Aigu keeps stopping";
      this.complain(`${trouble}: ${lastWords || "run `aigu doctor`"}`);
    }
    this.retry = setTimeout(
      () => {
        this.retry = undefined;
        this.statusChanged.fire();
      },
      Math.min(MINUTE, 250 * 2 ** this.failures),
    );
    this.setStatus(problem ? "missing" : "down");
  }

  private complain(text: string): void {
    if (text !== this.complaint) warn(text);
    this.complaint = text;
  }

  private setStatus(status: Status): void {
    this.status = status;
    this.statusChanged.fire();
  }
}

export const server = new Server();
