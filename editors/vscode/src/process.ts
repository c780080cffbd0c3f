// One server process, which is given up if it ends or stays silent.
import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import {
  createMessageConnection,
  ErrorCodes,
  type MessageConnection,
  ResponseError,
} from "vscode-jsonrpc/node";
import { warn } from "./messages";
import { option } from "./settings";

/** Milliseconds in which to read what a server has already written. */
const LAST_LOOK = 100;

export class ServerProcess {
  readonly started = Date.now();
  readonly child: ChildProcessWithoutNullStreams;
  readonly rpc: MessageConnection;
  isOver = false;
  stderr = "";
  private readonly timeouts: number[] = [];
  private watchdog?: NodeJS.Timeout;

  /** `onLost` gets the system's error if the program could not be started at all. */
  constructor(
    [program = "", ...parameters]: string[],
    cwd: string,
    private readonly onLost: (problem?: NodeJS.ErrnoException) => void,
  ) {
    this.child = spawn(program, parameters, { cwd, windowsHide: true });
    this.child.on("error", this.lose).on("close", () => this.lose());
    this.child.stderr.setEncoding("utf8").on("data", (data: string) => {
      this.stderr = (this.stderr + data).slice(-1000);
    });
    this.rpc = createMessageConnection(this.child.stdout, this.child.stdin);
    this.rpc.listen();
  }

  /** There is no answer if the process is over, or if it rejects the request: the user is then told why. */
  async request<Result>(
    method: string,
    params: object,
    timeout = option("timeout"),
  ): Promise<Result | undefined> {
    if (this.timeouts.push(timeout) === 1) this.watchOldestRequest();
    try {
      return await this.rpc.sendRequest<Result>(method, params);
    } catch (problem) {
      if (this.isOver) return undefined;
      const isRejected = problem instanceof ResponseError && problem.code !== ErrorCodes.MessageWriteError;
      if (isRejected) warn(`Aigu: ${problem.message}`);
      else await sleep(LAST_LOOK).then(() => this.lose());
      return undefined;
    } finally {
      this.timeouts.shift();
      this.watchOldestRequest();
    }
  }

  /** End its input, on which it saves what it learned. Kill it if it is still there after `grace` ms. */
  async end(grace: number): Promise<void> {
    this.isOver = true;
    this.rpc.dispose();
    this.child.stdin.end();
    await Promise.race([new Promise((resolve) => this.child.once("exit", resolve)), sleep(grace)]);
    this.child.kill("SIGKILL");
  }

  private readonly lose = (problem?: NodeJS.ErrnoException): void => {
    if (this.isOver) return;
    void this.end(0);
    this.onLost(problem);
  };

  // The server answers in order, so a request's time starts when the one before is answered.
  private watchOldestRequest(): void {
    clearTimeout(this.watchdog);
    if (this.timeouts.length === 0) return;
    // Look twice: another extension may have held this process up, with the reply waiting to be read.
    this.watchdog = setTimeout(() => (this.watchdog = setTimeout(this.lose, LAST_LOOK)), this.timeouts[0]);
  }
}
