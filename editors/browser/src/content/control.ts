// An <input> or a <textarea>.
import type { Edit, Span } from "../messages";
import type { Control } from "./focus";
import { Mirror } from "./mirror";
import { letEditorReact, replaceSelection, type OnChange, type Snapshot, type Surface } from "./surface";
import { moved } from "./text";

const FEW_EDITS = 16;

export class ControlSurface implements Surface {
  private readonly mirror: Mirror;

  constructor(
    readonly element: Control,
    onChange: OnChange,
  ) {
    this.mirror = new Mirror(element, () => {
      onChange(false);
    });
  }

  read(): Snapshot {
    const { value: text, selectionStart, selectionEnd, selectionDirection } = this.element;
    const [start, end] = [selectionStart ?? 0, selectionEnd ?? 0];
    return selectionDirection === "backward"
      ? { text, anchor: end, cursor: start }
      : { text, anchor: start, cursor: end };
  }

  seemsToDiffer({ length }: string): boolean {
    const { element } = this;
    return length !== (element instanceof HTMLTextAreaElement ? element.textLength : element.value.length);
  }

  async replace({ start, end, text }: Edit): Promise<void> {
    this.element.setSelectionRange(start, end);
    replaceSelection(text);
    await letEditorReact();
  }

  keepSelection(): (edits: Edit[]) => void {
    const { selectionStart, selectionEnd, selectionDirection } = this.element;
    return (edits) => {
      const [start, end] = [moved(selectionStart ?? 0, edits), moved(selectionEnd ?? 0, edits)];
      this.element.setSelectionRange(start, end, selectionDirection ?? undefined);
    };
  }

  /** Each edit lays the field out again, so a long list becomes one edit a line. */
  grouped(edits: Edit[]): Edit[] {
    if (edits.length <= FEW_EDITS) return edits;
    const { value } = this.element;
    const groups: Edit[] = [];
    for (const edit of edits) {
      const later = groups.at(-1);
      const between = value.slice(edit.end, later?.start);
      if (!later || between.includes("\n")) groups.push({ ...edit });
      else Object.assign(later, { start: edit.start, text: edit.text + between + later.text });
    }
    return groups;
  }

  underline(spans: Span[]): void {
    this.mirror.underline(spans);
  }

  boxOf(span: Span): DOMRect {
    return this.mirror.boxOf(span);
  }

  close(): void {
    this.mirror.underline([]);
  }
}
