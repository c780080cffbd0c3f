// The host that all tabs share: started on demand, and again after it dies or hangs.
import type { Settings } from "../preferences";
import { Connection } from "./connection";

/** In milliseconds, as are the others. Until its first answer about a field, a host is loading its model. */
const START_PATIENCE = 60_000;
const PATIENCE = 5000;
const FIRST_REST = 250;
const LONGEST_REST = 10_000;
/** A host that starts well but ends this many times running is as good as missing. */
const TOO_MANY_FAILURES = 3;

interface Surroundings {
  settings: () => Promise<Partial<Settings>>;
  onNotice: (text: string) => void;
  /** Gets the reason why the host cannot be reached, or the empty string once it can. */
  onTrouble: (reason: string) => void;
}

export class Host {
  /** The connection, once the host has answered `initialize`. */
  running?: Connection;
  private starting?: Promise<Connection>;
  private hasFields = false;
  private isWarm = false;
  private failures = 0;
  private restUntil = 0;
  private dismissal?: number;

  constructor(private readonly surroundings: Surroundings) {}

  /** Rejects while a host that keeps failing is left to rest, so that each key does not start a process. */
  connectForField(): Promise<Connection> {
    if (!this.starting && Date.now() < this.restUntil)
      return Promise.reject(new Error("The host is resting."));
    this.hasFields = true;
    return (this.starting ??= this.start());
  }

  /** `extraTime` is what the request may take beyond a key's. */
  async askField(connection: Connection, params: object, extraTime = 0): Promise<unknown> {
    const patience = (this.isWarm ? PATIENCE : START_PATIENCE) + extraTime;
    const reply = await connection.request("aigu/field", params, patience);
    if (this.failures >= TOO_MANY_FAILURES) this.surroundings.onTrouble("");
    this.failures = 0;
    // The first text of a field is only noted, which takes no model.
    this.isWarm ||= "typed" in params && params.typed === true;
    return reply;
  }

  /** Lends the host to one of the extension's pages. If nobody types, it ends `linger` ms after the work. */
  async lend<Result>(linger: number, work: (connection: Connection) => Result): Promise<Awaited<Result>> {
    clearTimeout(this.dismissal);
    if (!this.starting) this.failures = 0;
    const connection = await (this.starting ??= this.start());
    try {
      return await work(connection);
    } finally {
      this.restUntil = 0;
      this.dismissal = setTimeout(() => {
        if (this.hasFields || connection.isBusy || connection !== this.running) return;
        this.forget();
        connection.close();
      }, linger);
    }
  }

  async sendSettings(): Promise<void> {
    const connection = await this.starting?.catch(() => undefined);
    connection?.notify("workspace/didChangeConfiguration", { settings: await this.surroundings.settings() });
  }

  private async start(): Promise<Connection> {
    const initializationOptions = await this.surroundings.settings();
    const connection = new Connection(this.surroundings.onNotice, (reason) => {
      this.noteFailure(reason);
    });
    const locale = chrome.i18n.getMessage("locale");
    // With a dictionary on the options page, the news of a learned word need not name a command.
    const capabilities = { experimental: { aiguWords: true } };
    const params = { processId: null, capabilities, locale, initializationOptions };
    try {
      await connection.request("initialize", params, START_PATIENCE);
    } catch (error) {
      connection.fail((error as Error).message);
      throw error;
    }
    if (this.failures < TOO_MANY_FAILURES) this.surroundings.onTrouble("");
    return (this.running = connection);
  }

  private noteFailure(reason: string): void {
    // The first failure costs no rest: the next key has its host.
    const rest = this.failures === 0 ? 0 : Math.min(FIRST_REST * 2 ** this.failures, LONGEST_REST);
    this.restUntil = Date.now() + rest;
    this.failures++;
    if (!this.running || this.failures >= TOO_MANY_FAILURES) this.surroundings.onTrouble(reason);
    this.forget();
  }

  private forget(): void {
    this.starting = this.running = undefined;
    this.hasFields = this.isWarm = false;
  }
}
