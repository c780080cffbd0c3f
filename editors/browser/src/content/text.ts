// Comparing and changing strings. All of it must stay quick on 100,000 characters.
import type { Edit } from "../messages";

export interface TextAndCursor {
  text: string;
  cursor: number;
}

const CHUNK = 512;
const LONGEST_WORD = 64;
const ignoringAccents = new Intl.Collator("en", { sensitivity: "case" });

/** How far two strings agree, given a test of their characters `from` to `to`. */
function agreement(limit: number, agree: (from: number, to: number) => boolean): number {
  let length = 0;
  for (const step of [CHUNK * 16, CHUNK, 16, 1]) {
    while (length + step <= limit && agree(length, length + step)) length += step;
  }
  return length;
}

/** The one edit that turns `old` into `text`. */
export function difference(old: string, text: string): Edit {
  const shorter = Math.min(old.length, text.length);
  const head = agreement(shorter, (from, to) => old.slice(from, to) === text.slice(from, to));
  const fromEnd = (whole: string, from: number, to: number) =>
    whole.slice(whole.length - to, whole.length - from);
  const tail = agreement(shorter - head, (from, to) => fromEnd(old, from, to) === fromEnd(text, from, to));
  return { start: head, end: old.length - tail, text: text.slice(head, text.length - tail) };
}

/** Whether `next` is `previous` with more text put in at the cursor. */
export function continues(previous: TextAndCursor, next: TextAndCursor): boolean {
  return (
    next.cursor > previous.cursor &&
    next.text.slice(0, previous.cursor) === previous.text.slice(0, previous.cursor) &&
    next.text.slice(next.cursor) === previous.text.slice(previous.cursor)
  );
}

/** The letters just before the cursor. */
export function wordBefore({ text, cursor }: TextAndCursor): string {
  let start = cursor;
  while (cursor - start < LONGEST_WORD && /\p{L}/u.test(text.charAt(start - 1))) start--;
  return text.slice(start, cursor);
}

/** The cursor's line, with a line end where the cursor is. */
export function lineAround({ text, cursor }: TextAndCursor): string {
  const [before, after] = [text.slice(0, cursor), text.slice(cursor)];
  return `${before.slice(before.lastIndexOf("\n") + 1)}\n${after.split("\n", 1).join()}`;
}

export function differOnlyInAccents(one: string, other: string): boolean {
  const { start, end, text } = difference(one, other);
  return ignoringAccents.compare(one.slice(start, end), text) === 0;
}

const growth = (edit: Edit) => edit.text.length - (edit.end - edit.start);

// Lists of edits are in the server's order, the last first.

export function applied(text: string, edits: Edit[]): string {
  return edits.reduce((now, edit) => now.slice(0, edit.start) + edit.text + now.slice(edit.end), text);
}

export function moved(offset: number, edits: Edit[]): number {
  return edits.reduce(
    (now, edit) => (now >= edit.end ? now + growth(edit) : Math.min(now, edit.start + edit.text.length)),
    offset,
  );
}

/** The edits that take `edits` back, once those have been made in `text`. */
export function inverse(text: string, edits: Edit[]): Edit[] {
  let shift = 0;
  const inOrder = edits.toReversed().map((edit) => {
    const start = edit.start + shift;
    shift += growth(edit);
    return { start, end: start + edit.text.length, text: text.slice(edit.start, edit.end) };
  });
  return inOrder.reverse();
}

/** The edits from one spelling to another, for a word at `start`. Single letters keep their formatting. */
export function respelling(start: number, old: string, spelling: string): Edit[] {
  const edits: Edit[] = [];
  let [from, to] = [0, 0];
  while (from < old.length && to < spelling.length) {
    const match = (taken: number, given: number) =>
      differOnlyInAccents(old.slice(from, from + taken), spelling.slice(to, to + given));
    // A ligature stands for two letters.
    const [taken, given] = match(1, 1) ? [1, 1] : match(2, 1) ? [2, 1] : match(1, 2) ? [1, 2] : [1, 1];
    const text = spelling.slice(to, to + given);
    if (text !== old.slice(from, from + taken)) {
      edits.unshift({ start: start + from, end: start + from + taken, text });
    }
    [from, to] = [from + taken, to + given];
  }
  return edits;
}
