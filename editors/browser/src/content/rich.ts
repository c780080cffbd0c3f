// A contenteditable element: bare, or run by an editor that keeps a model of its own.
import type { Edit, Span } from "../messages";
import { FlatText, type Point } from "./flat-text";
import { highlight } from "./highlights";
import { letEditorReact, replaceSelection, type OnChange, type Snapshot, type Surface } from "./surface";
import { moved } from "./text";

export class RichSurface implements Surface {
  private readonly flat: FlatText;
  private readonly observer: MutationObserver;
  private last: Snapshot = { text: "", anchor: 0, cursor: 0 };

  constructor(
    readonly element: HTMLElement,
    onChange: OnChange,
  ) {
    this.flat = new FlatText(element, (part) => part.contains(this.selection()?.focusNode ?? null));
    this.observer = new MutationObserver((records) => {
      this.flat.forget(records);
      onChange(records.some((record) => record.type === "childList"));
    });
    const attributeFilter = ["class", "href", "contenteditable", "spellcheck"];
    this.observer.observe(element, { subtree: true, childList: true, characterData: true, attributeFilter });
  }

  private follow(): void {
    this.flat.forget(this.observer.takeRecords());
  }

  read(): Snapshot {
    this.follow();
    const { text } = this.flat;
    const [anchor, cursor] = this.selectedPoints()?.map((point) => this.flat.offsetOf(point)) ?? [];
    return (this.last = {
      text,
      anchor: anchor ?? Math.min(this.last.anchor, text.length),
      cursor: cursor ?? Math.min(this.last.cursor, text.length),
    });
  }

  seemsToDiffer(): boolean {
    return false;
  }

  /** Editors that know this event change their model themselves. The others follow the document. */
  async replace(edit: Edit): Promise<void> {
    const range = this.rangeOf(edit);
    if (!range) return;
    this.select([range.startContainer, range.startOffset], [range.endContainer, range.endOffset]);
    const offer = new InputEvent("beforeinput", {
      bubbles: true,
      cancelable: true,
      composed: true,
      inputType: "insertReplacementText",
      // With `dataTransfer` instead, Quill and CKEditor delete the word in Firefox.
      data: edit.text,
      targetRanges: [new StaticRange(range)],
    });
    const { text } = this.last;
    if (this.element.dispatchEvent(offer)) {
      const now = this.read();
      if (now.text === text && now.anchor === edit.start && now.cursor === edit.end)
        replaceSelection(edit.text);
    }
    await letEditorReact();
  }

  keepSelection(): (edits: Edit[]) => void {
    const { anchor, cursor } = this.read();
    const points = this.selectedPoints();
    return (edits) => {
      if (!points) return;
      this.follow();
      const from = this.findAgain(points[0], anchor, moved(anchor, edits));
      const to = this.findAgain(points[1], cursor, moved(cursor, edits));
      if (from && to) this.select(from, to);
    };
  }

  /** An offset alone does not tell on which side of a tag the caret was, so the old point comes first. */
  private findAgain([node, within]: Point, was: number, offset: number): Point | undefined {
    const size = node instanceof Text ? node.length : node.childNodes.length;
    const tries = node instanceof Text ? [within + offset - was, within] : [within];
    const same = tries.find(
      (place) =>
        this.element.contains(node) &&
        place >= 0 &&
        place <= size &&
        this.flat.offsetOf([node, place]) === offset,
    );
    if (same !== undefined) return [node, same];
    return this.flat.pointBeside(offset - 1, "after") ?? this.flat.pointBeside(offset, "before");
  }

  grouped(edits: Edit[]): Edit[] {
    return edits;
  }

  underline(spans: Span[]): void {
    highlight(
      this.element,
      spans.flatMap((span) => this.rangeOf(span) ?? []),
    );
  }

  boxOf(span: Span): DOMRect {
    return (this.rangeOf(span) ?? this.element).getBoundingClientRect();
  }

  close(): void {
    this.observer.disconnect();
    this.underline([]);
  }

  private rangeOf({ start, end }: Span): Range | undefined {
    this.follow();
    const before = this.flat.pointBeside(start, "before");
    const after = this.flat.pointBeside(end - 1, "after");
    const [from, to] = start < end ? [before, after] : [after ?? before, after ?? before];
    if (!from || !to) return undefined;
    const range = new Range();
    range.setStart(...from);
    range.setEnd(...to);
    return range;
  }

  private selection(): Selection | null {
    // In Chromium a shadow root has a selection of its own.
    const root = this.element.getRootNode() as { getSelection?: () => Selection | null };
    return root.getSelection?.() ?? getSelection();
  }

  private selectedPoints(): [anchor: Point, cursor: Point] | undefined {
    const { anchorNode, anchorOffset = 0, focusNode, focusOffset = 0 } = this.selection() ?? {};
    if (!anchorNode || !focusNode) return undefined;
    if (!this.element.contains(anchorNode) || !this.element.contains(focusNode)) return undefined;
    return [
      [anchorNode, anchorOffset],
      [focusNode, focusOffset],
    ];
  }

  private select(anchor: Point, cursor: Point): void {
    this.selection()?.setBaseAndExtent(...anchor, ...cursor);
    // The browser's own event comes later, and the editor must know before the next key.
    document.dispatchEvent(new Event("selectionchange"));
  }
}
