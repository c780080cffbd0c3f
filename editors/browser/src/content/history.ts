// Aigu's edits, kept so that Ctrl+Z can take one back alone. The browser's undo would go a letter at a
// time and leave it selected, and some editors would take the typing with it.
import type { Edit } from "../messages";
import { execute, letEditorReact, type Surface } from "./surface";
import { applied, differOnlyInAccents, inverse } from "./text";

const LONGEST = 200;
const MOST_STEPS = 200;

interface Entry {
  /** Checksums of the text, which is not kept. */
  before: number;
  after: number;
  edits: Edit[];
  back: Edit[];
  isUndone: boolean;
}

function checksum(text: string): number {
  let sum = text.length;
  for (let index = 0; index < text.length; index++) sum = (Math.imul(sum, 31) + text.charCodeAt(index)) | 0;
  return sum;
}

export class History {
  private readonly entries: Entry[] = [];
  private canRedo = false;
  /** Changes of style since the text last changed. They are the editor's to undo, and come first. */
  private formattings = 0;
  private mayFormat = false;

  /** The text has changed, and not by Aigu's hand. */
  noteChange(): void {
    [this.canRedo, this.mayFormat, this.formattings] = [false, false, 0];
  }

  expectFormatting(): void {
    this.mayFormat = true;
  }

  noteReshaping(): void {
    if (this.mayFormat) this.formattings++;
    this.mayFormat = false;
  }

  takeFormatting(): boolean {
    this.mayFormat = false;
    return this.formattings > 0 && this.formattings-- > 0;
  }

  add(text: string, edits: Edit[]): void {
    this.noteChange();
    const [before, after] = [checksum(text), checksum(applied(text, edits))];
    this.entries.push({ before, after, edits, back: inverse(text, edits), isUndone: false });
    if (this.entries.length > LONGEST) this.entries.shift();
  }

  /** The edits that make this step, if the step is one of Aigu's. */
  take(step: "undo" | "redo", text: string): Edit[] | undefined {
    const sum = checksum(text);
    const entry = this.entries.findLast(({ isUndone, before, after }) =>
      step === "undo" ? !isUndone && after === sum : isUndone && before === sum && this.canRedo,
    );
    if (!entry) return undefined;
    entry.isUndone = step === "undo";
    this.canRedo = true;
    return entry.isUndone ? entry.back : entry.edits;
  }

  /** Whether the editor's own history ends with an edit of Aigu's and its undoing. Asking forgets them. */
  takeUndone(text: string): boolean {
    const sum = checksum(text);
    const index = this.entries.findIndex(({ isUndone, before }) => isUndone && before === sum);
    if (index >= 0) this.entries.length = index;
    return index >= 0;
  }
}

/** Runs the editor's undo through the steps that only changed accents, and through one more. */
export async function undoPastAccents(surface: Surface): Promise<void> {
  const start = surface.read().text;
  const restoreSelection = surface.keepSelection();
  const modifier = navigator.userAgent.includes("Mac") ? "metaKey" : "ctrlKey";
  const key = { key: "z", code: "KeyZ", keyCode: 90, [modifier]: true };
  for (let count = 0; count < MOST_STEPS; count++) {
    const press = new KeyboardEvent("keydown", { ...key, bubbles: true, cancelable: true, composed: true });
    if (surface.element.dispatchEvent(press)) execute("undo");
    await letEditorReact();
    if (!differOnlyInAccents(start, surface.read().text)) return;
  }
  restoreSelection([]);
}
