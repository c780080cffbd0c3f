// Keeping the server up to date with a document, one request at a time, and using its replies.
import { isDeepStrictEqual } from "node:util";
import { EventEmitter, type TextDocument, type TextDocumentContentChangeEvent, window } from "vscode";
import { type About, describe } from "./about";
import { ChangeLog, moved } from "./changes";
import { type Connection, LostError } from "./connection";
import { respell } from "./edits";
import { tell, warn } from "./messages";
import { type Action, type Reply, type Round, toPlace, toRange, type Word } from "./protocol";
import { server } from "./server";
import { option } from "./settings";

/** A request of the user's. Its places are offsets, which follow the text until it is sent. */
export interface Command {
  action: Action;
  cursor: number;
  range?: [number, number];
  count?: number;
}

let count = 0;

export class Sync {
  /** Fires for a document that the server cannot take at all. */
  static readonly refused = new EventEmitter<TextDocument>();

  /** What the server calls the document. */
  readonly name = `vscode-${++count}`;
  cursor = 0;
  /** What typing calls for. */
  round?: Round;
  /** Whether an edit, and so a round, must wait. */
  isHeld = false;
  /** Whether ligatures must wait: VS Code garbles a composition whose line changes length. */
  mustKeepLength = false;
  /** The words whose edits VS Code has been given. */
  respelling: Word[] = [];
  private log: ChangeLog;
  private readonly commands: Command[] = [];
  private openedOn?: Connection;
  private described?: About;
  private pumping?: Promise<void>;
  private isClosed = false;

  constructor(readonly document: TextDocument) {
    this.log = new ChangeLog(document);
  }

  get isIdle(): boolean {
    return !this.pumping && !this.hasWork();
  }

  record(changes: readonly TextDocumentContentChangeEvent[], typed: boolean): void {
    this.log.record(changes, typed);
    if (!this.log.isTrustworthy) this.restart();
    this.cursor = moved(this.cursor, changes);
    for (const command of this.commands) {
      command.cursor = moved(command.cursor, changes);
      command.range &&= [moved(command.range[0], changes), moved(command.range[1], changes)];
    }
  }

  /** Start again from the text as it is. */
  restart(): void {
    this.log = new ChangeLog(this.document);
    this.openedOn = undefined;
  }

  command(command: Command): void {
    this.isHeld = this.mustKeepLength = false;
    this.commands.push(command);
    void this.pump();
  }

  /** Send what there is to send. The promise is kept when that is done, or cannot be for now. */
  pump(): Promise<void> {
    this.pumping ??= this.work();
    return this.pumping;
  }

  close(): void {
    this.isClosed = true;
    const params = { buffer: this.name, close: true };
    this.openedOn?.request("aigu/sync", params, option("timeout")).catch(() => undefined);
  }

  private hasWork(): boolean {
    const wantsHints = window.activeTextEditor?.document === this.document;
    const isUnknown = this.openedOn === undefined || this.openedOn !== server.ready;
    const hasAction = !this.isHeld && (this.round !== undefined || this.commands.length > 0);
    return !this.isClosed && (hasAction || this.log.hasNews || (wantsHints && isUnknown));
  }

  private async work(): Promise<void> {
    try {
      // Let the caller finish, and `pumping` be set.
      await Promise.resolve();
      while (this.hasWork()) {
        server.start();
        const connection = server.ready;
        if (!connection) break;
        const about = await describe(this.document, server.letters);
        if (!this.isClosed) await this.exchange(connection, about);
      }
    } finally {
      this.pumping = undefined;
    }
  }

  private async exchange(connection: Connection, about: About): Promise<void> {
    if (!this.log.isTrustworthy) this.restart();
    const log = this.log;
    const isOpening = this.openedOn !== connection;
    const round = this.isHeld ? undefined : this.round;
    const command = this.isHeld || round ? undefined : this.commands[0];
    const params = {
      buffer: this.name,
      ...(isOpening
        ? { open: about, hints: true }
        : isDeepStrictEqual(about, this.described)
          ? {}
          : { about }),
      changes: log.send(isOpening),
      ...(round && this.encode({ action: round, cursor: this.cursor })),
      ...(command && this.encode(command)),
    };
    [this.openedOn, this.described] = [connection, about];
    if (round) this.round = undefined;
    const isLong = command?.action === "accent" || command?.action === "strip";
    const timeout = option("timeout") * (isLong ? 24 : 1) + this.document.lineCount / 10;
    try {
      const reply = await connection.request<Reply>("aigu/sync", params, timeout);
      log.acknowledge();
      if (command) this.commands.shift();
      await this.receive(reply, log, round);
    } catch (problem) {
      if (problem instanceof LostError) {
        this.round ??= round;
        return;
      }
      warn(`Aigu: ${(problem as Error).message}`);
      this.commands.length = 0;
      this.restart();
      if (isOpening && !command) Sync.refused.fire(this.document);
    }
  }

  private encode({ action, cursor, range, count }: Omit<Command, "action"> & { action: string }): object {
    const [place, start, end] = [cursor, ...(range ?? [])].map((at) => toPlace(this.document.positionAt(at)));
    return { action, cursor: place, range: range && { start, end }, count, counted: count !== undefined };
  }

  private async receive({ words, message }: Reply, log: ChangeLog, round?: Round): Promise<void> {
    const wanted = words.filter((word) => word.old !== word.new);
    if (await this.apply(wanted, log)) {
      if (message) tell(message);
    } else if (!round) {
      tell("Aigu: the text changed meanwhile; try again");
    } else {
      this.round ??= "round";
    }
  }

  /** Respell the words that are as the server saw them. Return false if a change overtook any. */
  private async apply(words: Word[], log: ChangeLog): Promise<boolean> {
    for (;;) {
      const { document } = this;
      const { version } = document;
      const mayEdit = !(this.isClosed || this.isHeld || log !== this.log);
      const fresh = mayEdit ? words.filter((word) => log.isIntact(toRange(word).end)) : [];
      if (fresh.some((word) => document.getText(toRange(word)) !== word.old)) {
        this.restart();
        return false;
      }
      const safe = fresh.filter((word) => !this.mustKeepLength || word.old.length === word.new.length);
      this.respelling = safe;
      const isDone = safe.length === 0 || (await respell(document, safe));
      this.respelling = [];
      // Refused with no key in between, the document is read-only.
      if (isDone || document.version === version) return fresh.length === words.length;
    }
  }
}
