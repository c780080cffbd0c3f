// A field that the user types in: it reports each change, and makes the edits that come back.
import type { Action, Edit, FieldReply, Span } from "../messages";
import { ControlSurface } from "./control";
import { Conversation, type Listener, type Report } from "./conversation";
import { isMarkedPrivate } from "./eligibility";
import { activeField, isControl } from "./focus";
import { type Cause, Gestures, historyStep, isShortcut, typedBy } from "./gestures";
import { History, undoPastAccents } from "./history";
import { RichSurface } from "./rich";
import { keepScrolling } from "./scrolling";
import type { Snapshot, Surface } from "./surface";
import { continues, difference, moved } from "./text";
import { write } from "./writing";

const PAUSE = 1500;
const UNASKED_FOR: (Action | undefined)[] = [undefined, "pause", "leave", "settle"];

/** What a field needs from the interface around it. */
export interface Surroundings {
  say(message: string): void;
  offerSpellings(field: Field, word: Span, spellings: string[]): void;
  /** The editor did not take an edit as it should. */
  giveUp(field: Field): void;
  close(field: Field): void;
}

export class Field implements Listener {
  readonly surface: Surface;
  readonly gestures = new Gestures(() => void this.resume());
  private readonly conversation: Conversation;
  private readonly history = new History();
  private seen: Snapshot;
  private reportedCursor: number;
  private answer?: { report: Report; reply: FieldReply };
  /** Edits that came while none could be made. */
  private owed?: { text: string; edits: Edit[] };
  private doubts: Span[] = [];
  private pause?: number;
  private wasHeld = false;
  private isWriting = false;
  private isClosed = false;
  /** The focus may be anywhere while a mail is being sent. */
  private isBeingSent = false;

  constructor(
    readonly element: HTMLElement,
    private readonly surroundings: Surroundings,
  ) {
    const onChange = (isReshaped: boolean) => {
      if (isReshaped && !this.isWriting) this.history.noteReshaping();
      this.look();
    };
    this.surface = isControl(element)
      ? new ControlSurface(element, onChange)
      : new RichSurface(element, onChange);
    this.seen = this.surface.read();
    this.reportedCursor = this.seen.cursor;
    this.conversation = new Conversation({ ...this.seen, typed: false }, this);
  }

  /** Reports whatever has changed since the last look. */
  look(cause?: Cause): void {
    if (!this.isClosed && isMarkedPrivate(this.element)) this.surroundings.close(this);
    if (this.isWriting || this.isClosed || this.gestures.isComposing) return;
    const previous = this.seen;
    const now = (this.seen = this.surface.read());
    if (now.text === previous.text) {
      const mayChange = this.conversation.isBusy || this.answer?.reply.waiting;
      if (now.cursor !== previous.cursor && mayChange) void this.tell({});
      return;
    }
    if (!cause) this.history.noteChange();
    cause ??= this.gestures.explain(previous.text, now.text);
    const typed = cause === "keys";
    const typesOn = typed && continues({ text: previous.text, cursor: this.reportedCursor }, now);
    void this.tell({ typed, typesOn, undo: cause === "undo", private: cause === "page" });
    if (this.doubts.length) this.moveDoubts(difference(previous.text, now.text));
  }

  /** Takes a real `keydown` or `beforeinput`, before the page does. */
  hear(event: KeyboardEvent | InputEvent): void {
    // Firefox announces Aigu's own edits as it does keys.
    if (this.isWriting) return;
    if (!typedBy(event) || this.surface.seemsToDiffer(this.seen.text)) this.look();
    const step = historyStep(event);
    if (step && this.stepThroughHistory(step)) {
      event.preventDefault();
      event.stopImmediatePropagation();
      return;
    }
    if (event instanceof KeyboardEvent && !event.isComposing) {
      if (event.key === "Enter" || (isShortcut(event) && event.key === "s")) this.finish("settle");
      else if (event.key === "Tab") this.finish("leave");
      else if (isShortcut(event) && !step) this.expectFormatting();
    }
    this.gestures.note(event);
  }

  /** An edit would now cancel a style that has been chosen for the next letters. */
  expectFormatting(): void {
    clearTimeout(this.pause);
    this.history.expectFormatting();
  }

  /** Accents the last word with no delay, from what the server said ahead: the text may be sent next. */
  finish(action: "settle" | "leave"): void {
    this.look();
    const { report, reply } = this.answer ?? {};
    const isKnown = report && (report.text === this.seen.text || isOnlyPunctuated(report, this.seen));
    const edits = isKnown && !this.gestures.isUnderWay && activeField() === this.element ? reply?.ahead : [];
    if (edits?.length) void this.make(edits).then(() => this.tell({ action }));
    else void this.tell({ action });
  }

  async settleForSending(): Promise<void> {
    this.gestures.leave();
    this.isBeingSent = true;
    await this.ask("settle");
    this.isBeingSent = false;
  }

  /** Sends a command for the selection, or for the word that ends at `cursor`. */
  ask(action: Action, cursor?: number): Promise<void> {
    this.look();
    const ends = [this.seen.anchor, this.seen.cursor];
    const range = ends[0] === ends[1] ? undefined : { start: Math.min(...ends), end: Math.max(...ends) };
    return this.tell({ action, range, cursor: cursor ?? this.seen.cursor });
  }

  /** Makes the edits, reports them, and keeps them for Ctrl+Z. */
  async make(edits: Edit[]): Promise<void> {
    this.history.add(this.seen.text, edits);
    const restoreScrolling = this.gestures.isRecent ? undefined : keepScrolling(this.element);
    await this.alter(() => write(this.surface, edits), "choice");
    // Some editors scroll to an edit only at the next frame. After a key, that scroll is the user's own.
    requestAnimationFrame(() => {
      if (!this.gestures.isRecent) restoreScrolling?.();
    });
  }

  get text(): string {
    return this.seen.text;
  }

  doubtAt(x: number, y: number): Span | undefined {
    this.look();
    const { anchor, cursor } = this.seen;
    const word = this.doubts.find(({ start, end }) => start <= cursor && cursor <= end);
    if (!word || anchor !== cursor) return undefined;
    const { left, right, top, bottom } = this.surface.boxOf(word);
    return left <= x && x <= right && top <= y && y <= bottom ? word : undefined;
  }

  /** Goes on with what had to wait for the focus, or for the end of a gesture. */
  async resume(): Promise<void> {
    this.look();
    if (!this.canEdit()) return;
    if (this.owed?.text === this.seen.text) await this.make(this.owed.edits);
    else if (this.wasHeld) await this.tell({});
  }

  showDoubts(): void {
    this.surface.underline(activeField() === this.element ? this.doubts : []);
  }

  close(): void {
    this.isClosed = true;
    clearTimeout(this.pause);
    this.surface.close();
    this.conversation.close();
  }

  mustHold(): boolean {
    return (this.wasHeld = !this.canEdit());
  }

  async answered(report: Report, reply: FieldReply): Promise<void> {
    if (this.isClosed) return;
    this.look();
    this.answer = { report, reply };
    if (reply.message) this.surroundings.say(reply.message);
    const isCurrent = report.text === this.seen.text;
    if (isCurrent) {
      const hasDoubts = this.doubts.length + reply.doubts.length > 0;
      this.doubts = reply.doubts;
      if (hasDoubts) this.showDoubts();
      if (reply.spellings) this.surroundings.offerSpellings(this, reply.spellings, reply.spellings.spellings);
    }
    if (reply.edits.length && (isCurrent || this.hasOnlyTypedOn(report, reply.edits))) {
      if (this.canEdit()) return this.make(reply.edits);
      this.owed = { text: this.seen.text, edits: reply.edits };
    }
    if (reply.again && !this.conversation.backlog.length) void this.tell({});
  }

  unanswered({ action }: Report, reason = chrome.i18n.getMessage("notConnected")): void {
    if (!UNASKED_FOR.includes(action)) this.surroundings.say(reason);
  }

  private canEdit(): boolean {
    const hasFocus = activeField() === this.element && (document.hasFocus() || this.isBeingSent);
    return hasFocus && !this.gestures.isUnderWay && !this.isWriting && !this.isClosed;
  }

  /** Whether the keys that came since `report` have left alone the words that `edits` are for. */
  private hasOnlyTypedOn(report: Report, [last]: Edit[]): boolean {
    const isFinished = /\P{L}/u.test(report.text.slice(last?.end, report.cursor));
    return (
      isFinished && this.conversation.backlog.every(({ typesOn }) => typesOn) && continues(report, this.seen)
    );
  }

  private tell(details: Partial<Report>): Promise<void> {
    if (this.isClosed) return Promise.resolve();
    const { text, cursor } = this.seen;
    this.reportedCursor = details.cursor ?? cursor;
    if (details.typed) this.awaitPause();
    return this.conversation.tell({ text, cursor, typed: false, ...details });
  }

  private awaitPause(): void {
    clearTimeout(this.pause);
    this.pause = setTimeout(() => {
      if (this.conversation.isBusy || this.answer?.reply.waiting) void this.ask("pause");
    }, PAUSE);
  }

  /** Gives false if the step is the editor's own business. */
  private stepThroughHistory(step: "undo" | "redo"): boolean {
    if (!this.canEdit() || (step === "undo" && this.history.takeFormatting())) return false;
    const edits = this.history.take(step, this.seen.text);
    if (edits) void this.alter(() => write(this.surface, edits), "undo");
    else if (step === "undo" && this.history.takeUndone(this.seen.text)) {
      void this.alter(() => undoPastAccents(this.surface).then(() => true), "undo");
    } else return false;
    return true;
  }

  private async alter(change: () => Promise<boolean>, cause: Cause): Promise<void> {
    this.owed = undefined;
    this.isWriting = true;
    const isDone = await change().catch(() => false);
    this.isWriting = false;
    if (isDone) this.look(cause);
    else this.surroundings.giveUp(this);
  }

  private moveDoubts(change: Edit): void {
    this.doubts = this.doubts
      .filter(({ start, end }) => end <= change.start || change.end <= start)
      .map(({ start, end }) => {
        const shift = moved(start, [change]) - start;
        return { start: start + shift, end: end + shift };
      });
    this.showDoubts();
  }
}

/** A last stop is often pressed together with Enter, and changes nothing for the words before it. */
function isOnlyPunctuated(report: Report, now: Snapshot): boolean {
  return continues(report, now) && /^[ .!?]+$/.test(now.text.slice(report.cursor, now.cursor));
}
