// Making edits without moving the caret or the view, and checking that each came out right.
import type { Edit } from "../messages";
import { activeField, ancestry } from "./focus";
import type { Surface } from "./surface";
import { applied, difference } from "./text";

function keepScrolling(element: Element): () => void {
  const places = Array.from(ancestry(element), (box) => ({ box, top: box.scrollTop, left: box.scrollLeft }));
  return () => {
    for (const { box, top, left } of places) {
      if (box.scrollTop !== top || box.scrollLeft !== left) box.scrollTo({ top, left, behavior: "instant" });
    }
  };
}

/**
 * Gives false if the page refused an edit or made something else of it, as a field that drops accented
 * letters does. The text is then put back as it was before that edit.
 */
export async function write(surface: Surface, edits: Edit[]): Promise<boolean> {
  const restoreScrolling = keepScrolling(surface.element);
  const restoreSelection = surface.keepSelection();
  const canWrite = () => activeField() === surface.element;
  const made: Edit[] = [];
  const wanted = surface.grouped(edits);
  let { text } = surface.read();
  for (const edit of wanted) {
    if (!canWrite()) break;
    await surface.replace(edit);
    const found = surface.read().text;
    if (found !== applied(text, [edit])) {
      if (found !== text && canWrite()) await surface.replace(difference(found, text));
      break;
    }
    made.push(edit);
    text = found;
  }
  const isDone = made.length === wanted.length;
  if (canWrite()) restoreSelection(isDone ? edits : made);
  restoreScrolling();
  return isDone;
}
