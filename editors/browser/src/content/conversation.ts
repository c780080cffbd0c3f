// One field's reports to the server, sent one at a time and in order.
import { askField, closeField, type FieldReply, type FieldRequest } from "../messages";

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

let lastId = 0;

const asOldText = ({ text, cursor }: Report): Report => ({ text, cursor, typed: false, private: true });

export class Conversation {
  private readonly id = String(++lastId);
  private queue: Report[];
  private session?: string;
  /** What a new server must hear first: the text before the word being typed, then that word. */
  private past: Report[] = [];
  private sending?: Promise<void>;
  private failures = 0;
  private retry?: number;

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
    return this.sending !== undefined;
  }

  /** Resolves once the server has answered everything, or has failed. */
  async tell(report: Report): Promise<void> {
    const last = this.queue.at(-1);
    // Keys in a row go together. Any other change keeps its own report, or it might pass for typing.
    if (last?.typesOn && report.typesOn) this.queue.pop();
    this.queue.push(report);
    if (this.queue.length > LONGEST_QUEUE) this.queue.splice(0, 2, ...this.queue.slice(1, 2).map(asOldText));
    this.failures = 0;
    await this.send();
  }

  close(): void {
    clearTimeout(this.retry);
    this.queue = [];
    if (this.session) closeField(this.id);
  }

  private send(): Promise<void> {
    clearTimeout(this.retry);
    return (this.sending ??= this.sendAll());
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
    const hold = this.queue.length > 0 || this.listener.mustHold();
    const request = { ...report, typesOn: undefined, id: this.id, hold, ahead: true };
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
        this.session = undefined;
        return true;
      case "refused":
        this.listener.unanswered(report, outcome.message);
        return true;
      case "unavailable":
        this.postpone(report);
        return false;
    }
  }

  private remember(report: Report): void {
    const [start, word] = this.past;
    const isMidWord = /\p{L}/u.test(report.text.charAt(report.cursor - 1));
    if (start && report.typesOn && isMidWord) this.past = [start, report];
    else if (report.text !== word?.text) this.past = [asOldText(report)];
  }

  private postpone(failed: Report): void {
    const reports = [failed, ...this.queue];
    // A command that was done minutes later would come as a surprise.
    for (const report of reports) if (report.action) this.listener.unanswered(report);
    this.queue = reports.filter((report) => !report.action);
    const delay = RETRY_DELAYS[this.failures++];
    if (delay) this.retry = setTimeout(() => void this.send(), delay);
  }
}

function withoutLesson(report: Report): Report {
  return report.typed ? report : { ...report, private: true };
}
