// One field's reports to the server, sent one at a time and in order.
import { askField, closeField, type FieldReply, type FieldRequest } from "../messages";
import { type TextAndCursor, wordBefore } from "./text";

export interface Report extends Omit<FieldRequest, "id" | "hold" | "ahead"> {
  /** Whether keys only added text where the last report left the cursor. */
  typesOn?: boolean;
}

export interface Listener {
  /** Whether the field can take no edit now. */
  mustHold(): boolean;
  answered(report: Report, reply: FieldReply): Promise<void>;
  unanswered(report: Report, reason?: string): void;
}

const LONGEST_QUEUE = 64;
const RETRY_DELAYS = [100, 600, 2000];
/** Sending this much costs more than a key should, so the letters of a word wait for its end. */
const LONG_TEXT = 10_000;
const MID_WORD_DELAY = 300;

let lastId = 0;

const asOldText = ({ text, cursor }: TextAndCursor): Report => ({
  text,
  cursor,
  typed: false,
  private: true,
});

export class Conversation {
  private readonly id = String(++lastId);
  private queue: Report[];
  private session?: string;
  private answered?: Report;
  /** The unfinished word of that report, if keys made all of it. */
  private typedWord = "";
  private sending?: Promise<void>;
  private failures = 0;
  private timer?: number;

  constructor(
    opening: Report,
    private readonly listener: Listener,
  ) {
    this.queue = [asOldText(opening)];
  }

  /** The reports that are yet to be sent. */
  get backlog(): readonly Report[] {
    return this.queue;
  }

  get isBusy(): boolean {
    return this.sending !== undefined || this.queue.length > 0;
  }

  /** Resolves once the server has answered everything, or has failed. */
  async tell(report: Report): Promise<void> {
    const last = this.queue.at(-1);
    // Keys in a row go together. Any other change keeps its own report, or it might pass for typing.
    if (last?.typesOn && report.typesOn) this.queue.pop();
    this.queue.push(report);
    if (this.queue.length > LONGEST_QUEUE) this.queue.splice(0, 2, ...this.queue.slice(1, 2).map(asOldText));
    this.failures = 0;
    if (report.typesOn && report.text.length > LONG_TEXT && wordBefore(report)) this.sendIn(MID_WORD_DELAY);
    else await this.send();
  }

  close(): void {
    clearTimeout(this.timer);
    this.queue = [];
    if (this.session) closeField(this.id);
  }

  private send(): Promise<void> {
    clearTimeout(this.timer);
    return (this.sending ??= this.sendAll());
  }

  private sendIn(delay: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.send(), delay);
  }

  private async sendAll(): Promise<void> {
    try {
      // Reports made together are then all in the queue, and only the last asks for edits.
      await Promise.resolve();
      let report;
      while ((report = this.queue.shift()) && (await this.sendOne(report)));
    } finally {
      this.sending = undefined;
    }
  }

  /** Gives false if there is no server to go on with. */
  private async sendOne(report: Report): Promise<boolean> {
    const isLatest = this.queue.length === 0;
    const hold = !isLatest || this.listener.mustHold();
    const request = { ...report, typesOn: undefined, id: this.id, hold, ahead: isLatest };
    const outcome = await askField(request, this.session);
    switch (outcome.status) {
      case "answered":
        this.session = outcome.session;
        this.remember(report);
        await this.listener.answered(report, outcome.reply);
        return true;
      case "restarted":
        // The new server would take the old one's edits for the user's corrections.
        this.queue = [...this.past, ...[report, ...this.queue].map(withoutLesson)];
        [this.session, this.answered, this.typedWord] = [undefined, undefined, ""];
        return true;
      case "refused":
        this.listener.unanswered(report, outcome.message);
        return true;
      case "unavailable":
        this.postpone(report);
        return false;
    }
  }

  /** What a new server must hear first: the text without the word being typed, then that word. */
  private get past(): Report[] {
    if (!this.answered) return [];
    const { text, cursor } = this.answered;
    const start = cursor - this.typedWord.length;
    const before = asOldText({ text: text.slice(0, start) + text.slice(cursor), cursor: start });
    return this.typedWord ? [before, { text, cursor, typed: true }] : [before];
  }

  private remember(report: Report): void {
    const last = this.answered ?? report;
    const word = wordBefore(report);
    const isInPlace = report.text.length - report.cursor === last.text.length - last.cursor;
    const typedLength = this.typedWord.length + report.cursor - last.cursor;
    const isTyped = report.typed ? word.length <= typedLength : word === this.typedWord;
    [this.answered, this.typedWord] = [report, isInPlace && isTyped ? word : ""];
  }

  private postpone(failed: Report): void {
    const reports = [failed, ...this.queue];
    // A command that was done minutes later would come as a surprise.
    for (const report of reports) if (report.action) this.listener.unanswered(report);
    this.queue = reports.filter((report) => !report.action);
    const delay = RETRY_DELAYS[this.failures++];
    if (delay) this.sendIn(delay);
  }
}

function withoutLesson(report: Report): Report {
  return report.typed ? report : { ...report, private: true };
}
