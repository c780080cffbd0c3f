// Underlines in an <input> or a <textarea>, whose text cannot be styled or measured: an invisible copy
// is laid over it, and the copy's words are underlined.
import type { Span } from "../messages";
import type { Control } from "./focus";
import { create, hide, show, UNDERLINE } from "./layer";

const COPIED_STYLES = `direction font-family font-feature-settings font-kerning font-size font-stretch
  font-style font-variant font-variation-settings font-weight letter-spacing line-height overflow-wrap
  padding-left padding-right padding-top tab-size text-align text-indent text-rendering text-transform
  white-space word-break word-spacing`.split(/\s+/);
/** No event tells that a field has moved, or that a script has changed its text. */
const CHECK_EVERY = 250;

export class Mirror {
  private frame?: HTMLElement;
  private readonly sheet = create("div");
  /** The lines above the first word. They seldom change, and so are not laid out again. */
  private readonly above = this.sheet.appendChild(create("div"));
  private readonly lines = this.sheet.appendChild(create("div"));
  private spans: Span[] = [];
  private words: HTMLElement[] = [];
  private drawn = { above: "", lines: "", spans: "" };
  private watching?: AbortController;
  private request?: number;

  constructor(
    private readonly field: Control,
    private readonly check: () => void,
  ) {}

  underline(spans: Span[]): void {
    this.spans = spans;
    if (spans.length) this.watch();
    else this.remove();
  }

  boxOf(span: Span): DOMRect {
    this.draw([span]);
    const box = (this.words[0] ?? this.field).getBoundingClientRect();
    if (this.spans.length) this.draw(this.spans);
    else this.remove();
    return box;
  }

  private readonly drawSoon = (): void => {
    this.request ??= requestAnimationFrame(() => {
      this.request = undefined;
      if (this.spans.length) this.draw(this.spans);
    });
  };

  private watch(): void {
    this.drawSoon();
    if (this.watching) return;
    const { signal } = (this.watching = new AbortController());
    for (const target of [window, this.field]) {
      target.addEventListener("scroll", this.drawSoon, { capture: true, passive: true, signal });
    }
    const timer = setInterval(() => {
      this.check();
      this.drawSoon();
    }, CHECK_EVERY);
    signal.addEventListener("abort", () => {
      clearInterval(timer);
    });
  }

  private remove(): void {
    this.watching?.abort();
    if (this.frame) hide(this.frame);
    this.watching = this.frame = undefined;
  }

  private draw(spans: Span[]): void {
    this.frame ??= create("div", { class: "mirror", "aria-hidden": "true" });
    if (this.sheet.parentNode !== this.frame) this.frame.append(this.sheet);
    show(this.frame);
    this.place(this.frame);
    this.fill(spans);
    this.hideCoveredWords();
  }

  private place(frame: HTMLElement): void {
    const { field, sheet } = this;
    const [box, style] = [field.getBoundingClientRect(), getComputedStyle(field)];
    const px = (length: number) => `${length}px`;
    // `clientWidth` alone is rounded, which would break lines elsewhere.
    const width = px(box.width - (field.offsetWidth - field.clientWidth));
    const [left, top] = [px(box.left + field.clientLeft), px(box.top + field.clientTop)];
    Object.assign(frame.style, { left, top, width, height: px(field.clientHeight) });
    const isOneLine = field instanceof HTMLInputElement;
    const innerHeight = field.clientHeight - parseFloat(style.paddingTop) - parseFloat(style.paddingBottom);
    const own: Record<string, string> = isOneLine
      ? { "white-space": "pre", "line-height": px(innerHeight) }
      : {};
    for (const name of COPIED_STYLES)
      sheet.style.setProperty(name, own[name] ?? style.getPropertyValue(name));
    sheet.style.translate = `${px(-field.scrollLeft)} ${px(-field.scrollTop)}`;
  }

  private fill(spans: Span[]): void {
    const { value } = this.field;
    const start = value.lastIndexOf("\n", spans[0]?.start) + 1;
    const end = value.indexOf("\n", spans.at(-1)?.end);
    const above = value.slice(0, start);
    const lines = value.slice(start, end < 0 ? undefined : end);
    const previous = this.drawn;
    this.drawn = { above, lines, spans: JSON.stringify(spans) };
    if (above !== previous.above) this.above.textContent = above;
    if (lines === previous.lines && this.drawn.spans === previous.spans) return;
    this.lines.replaceChildren();
    let done = start;
    this.words = spans.map((span) => {
      const word = create("span", {}, value.slice(span.start, span.end));
      Object.assign(word.style, { textDecoration: UNDERLINE, textUnderlineOffset: "3px" });
      this.lines.append(value.slice(done, span.start), word);
      done = span.end;
      return word;
    });
    this.lines.append(lines.slice(done - start));
  }

  /** The copy is above the page's own menus and bars, which the field may be under. */
  private hideCoveredWords(): void {
    const root = this.field.getRootNode() as Document | ShadowRoot;
    const areSeen = this.words.map((word) => {
      const { x, y, width, height } = word.getBoundingClientRect();
      return root.elementFromPoint(x + width / 2, y + height / 2) === this.field;
    });
    this.words.forEach((word, index) => (word.style.visibility = areSeen[index] ? "" : "hidden"));
  }
}
