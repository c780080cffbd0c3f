// What Aigu needs from a field, be it a form control or rich text.
import type { Edit, Span } from "../messages";
import type { TextAndCursor } from "./text";

/** The selection runs from `anchor` to `cursor`. */
export interface Snapshot extends TextAndCursor {
  anchor: number;
}

/** Tells of a change that may have come with no event. `isReshaped` if the markup has changed. */
export type OnChange = (isReshaped: boolean) => void;

export interface Surface {
  readonly element: HTMLElement;
  read(): Snapshot;
  /** A quick guess at whether a script has changed the text, with no word to `OnChange`. */
  seemsToDiffer(text: string): boolean;
  /** Replaces text the way the page expects of a user, and leaves the selection there. */
  replace(edit: Edit): Promise<void>;
  /** Notes the selection, and gives a function that puts it back after some edits. */
  keepSelection(): (edits: Edit[]) => void;
  /** The same change in fewer edits, where that loses nothing. */
  grouped(edits: Edit[]): Edit[];
  underline(spans: Span[]): void;
  /** Where some text is on screen. */
  boxOf(span: Span): DOMRect;
  close(): void;
}

/** The only way to edit that keeps the browser's undo, and that pages hear as they hear a key. */
export function execute(command: "insertText" | "delete" | "undo", text?: string): void {
  // eslint-disable-next-line @typescript-eslint/no-deprecated
  document.execCommand(command, false, text);
}

export function replaceSelection(text: string): void {
  execute(text ? "insertText" : "delete", text);
}

/** Lets an editor finish with a change. A timer would let a key come between. */
export async function letEditorReact(): Promise<void> {
  for (let turn = 0; turn < 12; turn++) await Promise.resolve();
}
