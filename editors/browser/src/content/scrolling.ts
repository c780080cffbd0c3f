// Browsers and editors scroll to an edit, but the user may be reading elsewhere.
import { ancestry } from "./focus";

/** Notes how far all that holds `element` is scrolled, and gives a function that goes back there. */
export function keepScrolling(element: Element): () => void {
  const places = Array.from(holdersOf(element), (box) => ({ box, top: box.scrollTop, left: box.scrollLeft }));
  return () => {
    for (const { box, top, left } of places) {
      if (box.scrollTop !== top || box.scrollLeft !== left) box.scrollTo({ top, left, behavior: "instant" });
    }
  };
}

/** The pages around a frame scroll too. Those of another origin are out of reach. */
function* holdersOf(element: Element): Generator<Element> {
  yield* ancestry(element);
  const frame = element.ownerDocument.defaultView?.frameElement;
  if (frame) yield* holdersOf(frame);
}
