// Sending a document's events to the server, one request at a time, and using the replies.
import { type EndOfLine, EventEmitter, type TextDocument, type TextDocumentChangeEvent } from "vscode";
import { describe } from "./about";
import { flash, isRespelling, respell } from "./edits";
import { next } from "./events";
import { tell } from "./messages";
import type { ServerProcess } from "./process";
import { type Action, type Change, type Edit, type Reply, toRange } from "./protocol";
import { server } from "./server";
import { option } from "./settings";
import { choices, consult } from "./switches";

/** With no server for this long, what was typed is given up. */
const MOST_EVENTS = 5000;
const LONGEST_WORD = 64;
let count = 0;

export class Sync {
  /** What the server calls the document. */
  readonly name = `vscode-${++count}`;
  cursor = 0;
  /** Whether a word may still change. */
  isWaiting = false;
  /** Whether no edit can be made now. */
  isHeld = false;
  /** Whether ligatures must wait: VS Code garbles a composition whose line changes length. */
  mustKeepLength = false;
  /** Kept when all is sent and every reply is used, which takes a server. */
  sending?: Promise<void>;
  /** All that a new server would need. The present one has had the first `sent`. */
  private events: (Change | Action)[] = [];
  private sent = 0;
  /** The edits that VS Code is asked to make, until they show. */
  private respelling: Edit[] = [];
  private readonly heard = new EventEmitter<void>();
  private isDue = false;
  private hasMissed = false;
  private isClosed = false;
  private eol: EndOfLine;
  private openedOn?: ServerProcess;

  /** `reconsider` is called when the server may have said that Aigu is to be off here. */
  constructor(
    readonly document: TextDocument,
    private readonly reconsider: () => void,
  ) {
    this.eol = document.eol;
  }

  /** Take note that the document has changed, and tell whether that was the server's edits. */
  isOwn(event: TextDocumentChangeEvent): boolean {
    const isOwn = isRespelling(event, this.respelling);
    if (isOwn) this.respelling = [];
    if (event.contentChanges.length > 0) this.heard.fire();
    return isOwn;
  }

  /** Send a message, with these events. */
  send(events: (Change | Action)[] = []): Promise<void> {
    // A change of line ends moves every offset, and VS Code reports it as no change.
    if (this.eol !== this.document.eol || this.events.length > MOST_EVENTS) this.reopen();
    else this.events = this.events.concat(events);
    this.isDue = true;
    return (this.sending ??= this.sendAll());
  }

  /** Start again from the text as it is. */
  reopen(): void {
    [this.events, this.sent, this.eol] = [[], 0, this.document.eol];
    this.openedOn = undefined;
  }

  close(): void {
    this.isClosed = true;
    void server.ready?.request("aigu/sync", { buffer: this.name, close: true });
  }

  private async sendAll(): Promise<void> {
    // Let the caller finish, and `sending` be set.
    await Promise.resolve();
    while (this.isDue && !this.isClosed) {
      server.start();
      await (server.ready ? this.exchange(server.ready) : next(server.statusChanged.event));
    }
    this.sending = undefined;
  }

  private async exchange(process: ServerProcess): Promise<void> {
    const { document } = this;
    if (this.openedOn !== process) await consult(process, document).then(this.reconsider);
    const about = await describe(document, server.letters);
    if (this.isClosed) return;
    const isOpening = this.openedOn !== process;
    const news = this.events.slice(isOpening ? 0 : this.sent);
    const params = {
      buffer: this.name,
      ...(isOpening
        ? { open: about, hints: true, events: opening(document, news) }
        : { about, events: news }),
      cursor: this.cursor,
      missed: this.hasMissed,
      hold: this.isHeld,
      keepLength: this.mustKeepLength,
    };
    [this.openedOn, this.sent] = [process, this.events.length];
    this.isDue = this.hasMissed = false;
    const isLong = news.some((event) => !isChange(event) && ["accent", "strip"].includes(event.action));
    const timeout = option("timeout") * (isLong ? 24 : 1) + document.lineCount / 10;
    const reply = await process.request<Reply>("aigu/sync", params, timeout);
    if (process.isOver) {
      this.isDue = true;
    } else if (!reply) {
      this.reopen();
      if (isOpening) choices.set(document, { on: false, reason: "the server cannot take this document" });
      this.reconsider();
    } else if (this.openedOn === process) {
      await this.receive(reply);
    }
  }

  private async receive({ edits, marks, waiting, again, midWord, message }: Reply): Promise<void> {
    // A new server would still need the keys of a word that is half typed.
    const kept = midWord ? this.events.slice(0, this.sent).filter(isChange) : [];
    this.events.splice(0, this.sent, ...kept);
    this.sent = kept.length;
    this.isWaiting = waiting || this.isDue;
    const changedWords = marks.filter((mark) => mark.flash && this.isIntact(mark.end));
    flash(this.document, changedWords);
    if (message) tell(message);
    this.hasMissed = !(await this.apply(edits));
    this.respelling = [];
    if (again || this.hasMissed) this.isDue = true;
  }

  /** Tell whether nothing has happened since the request but typing, beyond the word at `offset`. */
  private isIntact(offset: number): boolean {
    const { document } = this;
    const following = document.getText(toRange(document, { start: offset, end: offset + LONGEST_WORD }));
    const wordEnd = offset + following.search(/\P{L}|$/u);
    const later = this.events.slice(this.sent).filter(isChange);
    return this.openedOn !== undefined && later.every(({ start, typed }) => typed && start > wordEnd);
  }

  /** Make the edits, or return false if they are out of date. Typing on after them only delays them. */
  private async apply(edits: Edit[]): Promise<boolean> {
    const { document } = this;
    const changesLength = edits.some(({ old, text }) => old.length !== text.length);
    this.respelling = edits;
    while (this.respelling[0] && !this.isClosed) {
      const mustWait = this.isHeld || (this.mustKeepLength && changesLength);
      if (mustWait || !this.isIntact(this.respelling[0].end)) return false;
      if (edits.some((edit) => document.getText(toRange(document, edit)) !== edit.old)) {
        this.reopen();
        return false;
      }
      const { version } = document;
      // VS Code will refuse an edit that a key has overtaken. Just after that key is the time to try again.
      const isAccepted = await Promise.race([respell(document, edits), next(this.heard.event)]);
      if (document.version !== version) continue;
      // VS Code does not tell which editors are read-only, and there it only pretends to edit.
      if (isAccepted) tell("Nothing changed: this text is read-only");
      break;
    }
    return true;
  }
}

function isChange(event: Change | Action): event is Change {
  return "text" in event;
}

/** A new server gets the text as it is now, and the events that led to it to know who wrote what. */
function opening(document: TextDocument, events: (Change | Action)[]): object[] {
  const whole = { start: 0, end: 0, text: document.getText(), typed: false };
  return [whole, ...events.map((event) => ({ ...event, past: true }))];
}
