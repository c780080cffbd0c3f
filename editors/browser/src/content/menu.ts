// A word's menu: its spellings, "always" and "never". The focus stays in the field, and so does the caret.
import type { Span } from "../messages";
import type { Field } from "./field";
import { isModifier } from "./gestures";
import { create, hide, show } from "./layer";
import { respelling } from "./text";

const GAP = 4;

interface Item {
  element: HTMLElement;
  choose(): void;
}

export class Menu {
  private readonly element: HTMLElement;
  private readonly spoken = create("div", { class: "spoken", role: "status" });
  private readonly items: Item[] = [];
  private active?: Item;
  isOpen = true;

  constructor(
    private readonly field: Field,
    span: Span,
    spellings: string[],
    isByKeyboard: boolean,
  ) {
    const word = field.text.slice(span.start, span.end);
    const say = (key: string) => chrome.i18n.getMessage(key, word);
    this.element = create("div", { class: "menu", role: "menu", "aria-label": say("spellingsOf") });
    for (const spelling of spellings) {
      const state = { role: "menuitemradio", "aria-checked": String(spelling === word) };
      this.add(create("div", state, spelling), () => {
        if (spelling !== word) void field.make(respelling(span.start, word, spelling));
      });
    }
    this.element.append(create("hr"));
    this.add(
      create("div", { role: "menuitem" }, say("alwaysWrite")),
      () => void field.ask("always", span.end),
    );
    this.add(create("div", { role: "menuitem" }, say("neverTouch")), () => void field.ask("never", span.end));
    this.element.append(this.spoken);
    this.element.addEventListener("mousedown", (event) => {
      event.preventDefault();
    });
    // The mouse takes over from the keys, so that one row at most is lit.
    this.element.addEventListener("pointermove", () => {
      this.active?.element.classList.remove("active");
      this.active = undefined;
    });
    this.place(field.surface.boxOf(span));
    if (isByKeyboard) this.move(1);
  }

  /** Gives true if the key was the menu's. Any other closes it, and goes to the field. */
  takeKey(event: KeyboardEvent): boolean {
    if (isModifier(event)) return false;
    if (event.key === "ArrowDown" || event.key === "ArrowUp") this.move(event.key === "ArrowDown" ? 1 : -1);
    else if (event.key === "Enter" && this.active) this.active.choose();
    else {
      this.close();
      return event.key === "Escape";
    }
    return true;
  }

  close(): void {
    this.isOpen = false;
    hide(this.element);
  }

  private add(element: HTMLElement, act: () => void): void {
    const { field } = this;
    const { text } = field;
    const choose = () => {
      this.close();
      field.look();
      if (field.text === text) act();
    };
    element.addEventListener("click", (event) => {
      // The page would take it for a click outside its editor.
      event.stopPropagation();
      if (event.isTrusted) choose();
    });
    this.items.push({ element, choose });
    this.element.append(element);
  }

  private move(step: 1 | -1): void {
    const index = this.active ? this.items.indexOf(this.active) + step : Math.min(step, 0);
    this.active?.element.classList.remove("active");
    this.active = this.items.at(index % this.items.length);
    this.active?.element.classList.add("active");
    this.active?.element.scrollIntoView({ block: "nearest" });
    this.spoken.textContent = this.active?.element.textContent ?? "";
  }

  private place(word: DOMRect): void {
    show(this.element);
    const { width, height } = this.element.getBoundingClientRect();
    const fitsBelow = word.bottom + GAP + height <= innerHeight;
    const top = fitsBelow ? word.bottom + GAP : word.top - GAP - height;
    const left = Math.min(word.left - GAP, innerWidth - width - GAP);
    Object.assign(this.element.style, { top: `${Math.max(top, 0)}px`, left: `${Math.max(left, 0)}px` });
  }
}
