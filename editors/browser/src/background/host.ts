// The host that all tabs share: started on demand, and again after it dies or hangs.
import { Connection } from "./connection";

const START_PATIENCE = 60_000;
const LONGEST_REST = 30_000;

export class Host {
  onNotice?: (text: string) => void;
  private starting?: Promise<Connection>;
  /** The connection, if the host has started. */
  running?: Connection;
  private failures = 0;
  private restUntil = 0;

  /** Rejects while a host that keeps failing is left to rest, so that each key does not start a process. */
  connect(): Promise<Connection> {
    if (!this.starting && Date.now() < this.restUntil) return Promise.reject(new Error("Resting."));
    return (this.starting ??= this.start());
  }

  private async start(): Promise<Connection> {
    const connection = new Connection(
      (text) => this.onNotice?.(text),
      () => {
        if (!this.running) this.restUntil = Date.now() + Math.min(500 * 2 ** this.failures++, LONGEST_REST);
        this.starting = this.running = undefined;
      },
    );
    try {
      await connection.request("initialize", { processId: null, capabilities: {} }, START_PATIENCE);
    } catch (error) {
      connection.end(String(error));
      throw error;
    }
    this.failures = 0;
    return (this.running = connection);
  }
}
