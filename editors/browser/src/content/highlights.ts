// Underlines in rich text. The browser draws them, and nothing is added to the document.
import { UNDERLINE } from "./layer";

const NAME = "aigu-doubt";

let sheet: CSSStyleSheet | undefined;
/** The field whose words are underlined. */
let owner: Element | undefined;

/** Firefox shows a content script the page's own list only through `wrappedJSObject`. */
function adoptedSheets(root: Node): CSSStyleSheet[] {
  const holder = (root as { wrappedJSObject?: Node }).wrappedJSObject ?? root;
  return (holder as Document).adoptedStyleSheets;
}

export function highlight(field: Element, ranges: Range[]): void {
  if (!ranges.length) {
    if (owner === field) CSS.highlights.delete(NAME);
    return;
  }
  owner = field;
  if (!sheet) {
    sheet = new CSSStyleSheet();
    sheet.replaceSync(`::highlight(${NAME}) { text-decoration: ${UNDERLINE}; text-underline-offset: 3px; }`);
  }
  const sheets = adoptedSheets(field.getRootNode());
  if (!sheets.includes(sheet)) sheets.push(sheet);
  CSS.highlights.set(NAME, new Highlight(...ranges));
}
