// What changed in a document since the server last acknowledged its text.
import type { EndOfLine, Position, TextDocument, TextDocumentContentChangeEvent } from "vscode";
import { type Change, toExtent } from "./protocol";

interface Entry extends TextDocumentContentChangeEvent {
  typed: boolean;
}

const MOST_UNSENT = 5000;
const MOST_FINISHED = 200;

export class ChangeLog {
  private readonly eol: EndOfLine;
  /** The text before all of `entries`. */
  private base: string;
  private entries: Entry[] = [];
  private sent = 0;
  /** How many entries a new server is to take as old text. It sees an unfinished word typed. */
  private finished = 0;

  constructor(private readonly document: TextDocument) {
    this.base = document.getText();
    this.eol = document.eol;
  }

  /** A change of line ends moves every offset, and is reported as no change. */
  get isTrustworthy(): boolean {
    return this.eol === this.document.eol && this.entries.length - this.sent < MOST_UNSENT;
  }

  get hasNews(): boolean {
    return this.entries.length > this.sent;
  }

  record(changes: readonly TextDocumentContentChangeEvent[], typed: boolean): void {
    for (const change of changes) this.entries.push({ ...change, typed });
  }

  /** Return the changes that the server lacks, after the whole text if it is `opening`. */
  send(opening: boolean): Change[] {
    for (const { rangeOffset, rangeLength, text } of opening ? this.entries.splice(0, this.finished) : []) {
      this.base = this.base.slice(0, rangeOffset) + text + this.base.slice(rangeOffset + rangeLength);
    }
    if (opening) this.sent = this.finished = 0;
    const origin = { line: 0, character: 0 };
    const whole = opening ? [{ start: origin, end: origin, text: this.base, typed: false }] : [];
    const news = this.entries.slice(this.sent);
    this.sent = this.entries.length;
    return [...whole, ...news.map(({ range, text, typed }) => ({ ...toExtent(range), text, typed }))];
  }

  /** Note that the server has what was sent. */
  acknowledge(): void {
    const isLetter = ({ typed, text }: Entry): boolean => typed && /^\p{L}+$/u.test(text);
    this.finished = this.entries.findLastIndex((entry, at) => at < this.sent && !isLetter(entry)) + 1;
    // Copying the text at each key would be felt in a long document.
    if (this.finished === this.entries.length && this.finished > MOST_FINISHED) {
      this.base = this.document.getText();
      this.entries = [];
      this.sent = this.finished = 0;
    }
  }

  /** Tell whether the text up to `end`, and the character after it, are as the server saw them. */
  isIntact(end: Position): boolean {
    return this.entries.slice(this.sent).every(({ range }) => range.start.isAfter(end));
  }
}

/** Return where `offset` is after `changes`. Text inserted just there goes after it. */
export function moved(offset: number, changes: readonly TextDocumentContentChangeEvent[]): number {
  for (const { rangeOffset, rangeLength, text } of changes) {
    if (rangeOffset < offset) offset = Math.max(offset - rangeLength + text.length, rangeOffset);
  }
  return offset;
}
