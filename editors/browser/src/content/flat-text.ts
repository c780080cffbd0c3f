// Rich text as one string, and the way from its offsets to the document and back.

/** Stands for what Aigu must not read. */
const MARK = "\ufffc";
/** Editors put these in the text to give the caret a place to stand. */
const FILLER = /[\ufeff\u200b\u2060]/;
const FILLERS = new RegExp(FILLER, "g");

const QUOTED_MAIL = `blockquote[type=cite], blockquote[cite], blockquote.gmail_quote, .gmail_attr,
  .gmail_quote:not(:has(blockquote)), .yahoo_quoted, .protonmail_quote, .tutanota_quote, #divRplyFwdMsg,
  #divRplyFwdMsg ~ *, [_moz_quote], .moz-cite-prefix, .moz-forward-container`;
const SIGNATURE = `[class*=signature i], [id*=signature i], #_rc_sig`;
const CODE = `code, pre, kbd, samp, tt, var, [class*=code-block], [spellcheck=false]`;
const LINK_OR_MENTION = `a[href], [class*=mention i], [data-mention], [data-type=mention]`;
const OBJECT = `[contenteditable=false], img, svg, math, video, audio, iframe, input, textarea, select`;
const NOT_PROSE = [QUOTED_MAIL, SIGNATURE, CODE, LINK_OR_MENTION, OBJECT].join();
const NOT_TEXT = `style, script, [aria-hidden=true], [data-mce-bogus=all], .ProseMirror-separator`;

export type Point = [node: Node, offset: number];

interface Reading {
  text: string;
  isBlock: boolean;
  /** Where each child starts in `text`. It is missing where Aigu does not look inside. */
  starts?: number[];
  /** The children that have changed since, each with its reading of then. */
  stale?: Map<Node, Reading | undefined>;
}

const withoutFillers = (data: string) => data.replace(FILLERS, "");

/** It reads again only what has changed, so that a key costs little in a long document. */
export class FlatText {
  private readonly readings = new WeakMap<Node, Reading>();
  /** Each node's place among its parent's children. */
  private readonly ranks = new WeakMap<Node, number>();
  private readonly quotations = new WeakMap<Element, boolean>();

  constructor(
    private readonly root: HTMLElement,
    private readonly hasCaret: (element: Element) => boolean,
  ) {}

  forget(records: MutationRecord[]): void {
    for (const { target, addedNodes } of records) {
      // What was out of the document may have changed unseen.
      for (const added of addedNodes) {
        const walker = document.createTreeWalker(added);
        do this.readings.delete(walker.currentNode);
        while (walker.nextNode());
      }
      for (let node = target; node !== this.root && node.parentNode; node = node.parentNode) {
        const parent = this.readings.get(node.parentNode);
        if (parent && !parent.stale?.has(node))
          (parent.stale ??= new Map()).set(node, this.readings.get(node));
      }
      this.readings.delete(target);
    }
  }

  get text(): string {
    return this.reading(this.root).text;
  }

  offsetOf([node, offset]: Point): number {
    const { text, starts } = this.reading(node);
    let found = node instanceof Text ? withoutFillers(node.data.slice(0, offset)).length : starts?.[offset];
    found ??= text.length;
    for (let child = node; child !== this.root && child.parentNode; child = child.parentNode) {
      const parent = this.reading(child.parentNode);
      const index = this.ranks.get(child) ?? 0;
      found = parent.starts ? (parent.starts[index] ?? 0) + found : parent.text.length;
    }
    return found;
  }

  /** The point just before, or just after, the character at `index`. */
  pointBeside(index: number, side: "before" | "after"): Point | undefined {
    let node: Node | undefined = this.root;
    while (node && !(node instanceof Text)) {
      const starts: number[] = this.reading(node).starts ?? [];
      const child = starts.findLastIndex((start) => start <= index);
      index -= starts[child] ?? 0;
      node = node.childNodes[child];
    }
    if (!node) return undefined;
    if (!FILLER.test(node.data))
      return index < node.length ? [node, index + Number(side === "after")] : undefined;
    for (let offset = 0; offset < node.length; offset++) {
      if (!FILLER.test(node.data.charAt(offset)) && index-- === 0)
        return [node, offset + Number(side === "after")];
    }
    return undefined;
  }

  private reading(node: Node): Reading {
    let reading = this.readings.get(node);
    if (reading && !reading.stale) return reading;
    reading = (reading && this.mended(reading)) ?? this.read(node);
    this.readings.set(node, reading);
    return reading;
  }

  /** Puts one changed block's text in its place. Any other change may move line ends, and is read afresh. */
  private mended({ text, isBlock, starts, stale }: Reading): Reading | undefined {
    const [[child, old] = [], another] = stale ?? [];
    if (!child || !old?.isBlock || another || !starts) return undefined;
    const [now, rank = 0] = [this.reading(child), this.ranks.get(child)];
    if (!now.isBlock) return undefined;
    const [start = 0, growth] = [starts[rank], now.text.length - old.text.length];
    return {
      text: text.slice(0, start) + now.text + text.slice(start + old.text.length),
      isBlock,
      starts: starts.map((place, index) => (index > rank ? place + growth : place)),
    };
  }

  private read(node: Node): Reading {
    if (node instanceof Text) {
      // Browsers swap spaces and no-break spaces as one types.
      const text = withoutFillers(node.data).replaceAll("\u00a0", " ");
      const isWrapped = text.includes("\n") && !keepsLineEnds(node.parentElement ?? this.root);
      return { text: isWrapped ? text.replaceAll("\n", " ") : text, isBlock: false };
    }
    if (node === this.root) return this.readChildren(node, true);
    if (!(node instanceof Element) || node.matches(NOT_TEXT)) return { text: "", isBlock: false };
    if (node.localName === "br") return { text: "\n", isBlock: false };
    const { display } = getComputedStyle(node);
    if (display === "none") return { text: "", isBlock: false };
    const isBlock = !/^(inline|contents|ruby)/.test(display);
    const isHidden = node.matches(NOT_PROSE) || this.quotesSomeoneElse(node);
    return isHidden ? { text: MARK, isBlock } : this.readChildren(node, isBlock);
  }

  /** Mail and editors use the same bare tag. It is the user's own if they were in it when it was first seen. */
  private quotesSomeoneElse(element: Element): boolean {
    if (element.localName !== "blockquote") return false;
    const isTheirs =
      this.quotations.get(element) ?? (element.textContent.trim() !== "" && !this.hasCaret(element));
    this.quotations.set(element, isTheirs);
    return isTheirs;
  }

  private readChildren(parent: Node, isBlock: boolean): Reading {
    const starts: number[] = [];
    let text = "";
    let last: Reading | undefined;
    // The line end of a <br> is not added until more follows: at the end of a block it is not shown.
    let hasBreak = false;
    for (let child = parent.firstChild; child; child = child.nextSibling) {
      const reading = this.reading(child);
      this.ranks.set(child, starts.length);
      if (!reading.text && !reading.isBlock) {
        starts.push(text.length);
        continue;
      }
      if (last && (hasBreak || last.isBlock || reading.isBlock)) text += "\n";
      starts.push(text.length);
      hasBreak = !reading.isBlock && reading.text === "\n" && child instanceof Element;
      if (!hasBreak) text += reading.text;
      last = reading;
    }
    return { text: hasBreak && !isBlock ? text + "\n" : text, isBlock, starts };
  }
}

function keepsLineEnds(element: Element): boolean {
  return !["normal", "nowrap"].includes(getComputedStyle(element).whiteSpace);
}
