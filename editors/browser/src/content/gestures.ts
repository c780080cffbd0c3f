// What the user is doing, known from real events alone: a page can fake the others.
import { difference } from "./text";

/** Who made a change. A `choice` is the user's, but not typed, as from the spell checker's menu. */
export type Cause = "keys" | "undo" | "choice" | "page";

/** How long an editor may take to show a key. */
const PATIENCE = 500;
/** Editors tidy up for a moment after a composition. */
const AFTER_COMPOSITION = 60;
const SCROLL_AFTER_KEY = 100;
const MODIFIERS = ["Shift", "Control", "Alt", "AltGraph", "Meta", "CapsLock"];
const ERASERS = ["Backspace", "Delete"];
const TYPING = /^(insert(Text|CompositionText|Paragraph|LineBreak)|delete(Content|Word|Soft|Hard).*)$/;

const lettersOf = (text: string): string[] => text.toLowerCase().match(/\p{L}/gu) ?? [];

export const isModifier = (event: KeyboardEvent) => MODIFIERS.includes(event.key);
export const isShortcut = (event: KeyboardEvent) => (event.ctrlKey || event.metaKey) && !event.altKey;

export function historyStep(event: KeyboardEvent | InputEvent): "undo" | "redo" | undefined {
  if (event instanceof InputEvent) {
    return ({ historyUndo: "undo", historyRedo: "redo" } as const)[event.inputType];
  }
  const key = isShortcut(event) && event.key.toLowerCase();
  if (key === "z") return event.shiftKey ? "redo" : "undo";
  return key === "y" ? "redo" : undefined;
}

/** The text that an event types: empty if it erases, and undefined if it is not typing. */
export function typedBy(event: KeyboardEvent | InputEvent): string | undefined {
  if (event instanceof InputEvent) return TYPING.test(event.inputType) ? (event.data ?? "") : undefined;
  if (event.key === "Enter" || ERASERS.includes(event.key)) return "";
  return event.key.length === 1 && !event.ctrlKey && !event.metaKey && !event.altKey ? event.key : undefined;
}

export class Gestures {
  private cause: Cause = "page";
  /** What the keys that have not shown yet may add. */
  private letters = "";
  private timer?: number;
  private lastKeyAt = -Infinity;
  private wasText = false;
  private isKeyComing = false;
  private isAfterDeadKey = false;
  private isAfterComposition = false;
  isComposing = false;
  isPointerDown = false;

  constructor(private readonly onCalm: () => void) {}

  /** Whether an edit now could upset what the user is in the middle of. */
  get isUnderWay(): boolean {
    const isSpelling = this.isComposing || this.isAfterComposition || this.isAfterDeadKey;
    return isSpelling || this.isKeyComing || this.isPointerDown;
  }

  /** Whether the page may still be scrolling to the last key. */
  get isRecent(): boolean {
    return performance.now() - this.lastKeyAt < SCROLL_AFTER_KEY;
  }

  get hasJustTyped(): boolean {
    return this.wasText && this.isRecent;
  }

  /** Takes a real `keydown` or `beforeinput`. Either may come alone, as editors cancel the first. */
  note(event: KeyboardEvent | InputEvent): void {
    const text = typedBy(event);
    [this.lastKeyAt, this.wasText] = [performance.now(), Boolean(text)];
    if (event instanceof KeyboardEvent) {
      if (!isModifier(event)) this.isAfterDeadKey = event.key === "Dead";
      this.isPointerDown = false;
      if (this.isComposing) return;
    } else {
      this.isKeyComing = event.inputType === "insertText";
      this.isAfterDeadKey = false;
    }
    if (text !== undefined) {
      this.letters = this.isComposing ? text : this.letters + text;
      this.expect("keys");
    } else if (historyStep(event)) this.expect("undo");
    else if (event instanceof InputEvent) {
      this.expect(event.inputType === "insertReplacementText" ? "choice" : "page");
    } else if (isShortcut(event)) this.expect("page");
  }

  startComposition(): void {
    this.isComposing = true;
    this.reset();
  }

  endComposition(): void {
    if (!this.isComposing) return;
    this.isComposing = false;
    this.isAfterComposition = true;
    this.expect(this.cause);
    setTimeout(() => {
      this.isAfterComposition = false;
      this.onCalm();
    }, AFTER_COMPOSITION);
  }

  leave(): void {
    this.isComposing = this.isAfterDeadKey = this.isPointerDown = false;
  }

  /** Tells who changed `old` into `text`. Keys answer only for their own letters. */
  explain(old: string, text: string): Cause {
    const { cause } = this;
    const pressed = lettersOf(this.letters);
    this.reset();
    if (cause !== "keys") return cause;
    const added = lettersOf(difference(old, text).text);
    return added.length <= pressed.length && added.every((letter) => pressed.includes(letter))
      ? "keys"
      : "page";
  }

  private expect(cause: Cause): void {
    this.cause = cause;
    clearTimeout(this.timer);
    if (this.isComposing) return;
    this.timer = setTimeout(() => {
      this.reset();
      this.onCalm();
    }, PATIENCE);
  }

  private reset(): void {
    clearTimeout(this.timer);
    [this.cause, this.letters, this.isKeyComing] = ["page", "", false];
  }
}
