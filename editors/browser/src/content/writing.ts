// Making edits without moving the caret, and checking that each came out right.
import type { Edit } from "../messages";
import { activeField } from "./focus";
import { keepScrolling } from "./scrolling";
import type { Surface } from "./surface";
import { applied, difference, lineAround, type TextAndCursor } from "./text";

const LATE_EDIT_CHECKS = 100;

/**
 * Gives false if the page refused an edit or made something else of it, as a field that drops accented
 * letters does. The text is then put back as it was before that edit.
 */
export async function write(surface: Surface, edits: Edit[]): Promise<boolean> {
  const restoreScrolling = keepScrolling(surface.element);
  const restoreSelection = surface.keepSelection();
  const changes: Edit[] = [];
  const canWrite = () => activeField() === surface.element;
  const restore = () => {
    if (canWrite()) restoreSelection(changes);
    restoreScrolling();
  };
  let { text } = surface.read();
  // A code editor holds only the lines near the view, so other lines may come and go with each edit.
  let [planned, shift] = [text, 0];
  for (const edit of surface.grouped(edits)) {
    const placed = { ...edit, start: edit.start + shift, end: edit.end + shift };
    if (!canWrite() || !isSameLine({ text, cursor: placed.start }, planned, edit.start)) break;
    await surface.replace(placed);
    const found = surface.read();
    const [expected, end] = [applied(text, [placed]), placed.start + placed.text.length];
    if (found.text !== expected && !isSameLine(found, expected, end)) {
      if (canWrite()) await takeBack(surface, found.text, text);
      restore();
      if (found.text === text && (await isShownLate(surface, expected))) {
        changes.push(placed);
        restore();
      }
      return false;
    }
    const slide = found.text === expected ? 0 : found.cursor - end;
    changes.push(placed, { start: 0, end: Math.max(-slide, 0), text: " ".repeat(Math.max(slide, 0)) });
    [text, planned, shift] = [found.text, applied(planned, [edit]), shift + slide];
  }
  restore();
  return true;
}

function isSameLine(place: TextAndCursor, text: string, cursor: number): boolean {
  return lineAround(place) === lineAround({ text, cursor });
}

/** A change over several lines is more than a botched letter, and is the page's own business. */
async function takeBack(surface: Surface, found: string, text: string): Promise<void> {
  const repair = difference(found, text);
  const touched = found.slice(repair.start, repair.end) + repair.text;
  if (touched && !/[\n\ufffc]/.test(touched)) await surface.replace(repair);
}

/** An editor that seems to refuse an edit may only be slow. It then leaves its caret on that letter. */
async function isShownLate(surface: Surface, text: string): Promise<boolean> {
  for (let count = 0; count < LATE_EDIT_CHECKS; count++) {
    await new Promise((wake) => setTimeout(wake));
    if (surface.read().text === text) return true;
  }
  return false;
}
