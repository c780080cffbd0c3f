// The fields of this document that Aigu follows, and what it shows about them.
import { askSite, type Command, type FieldState, reportState, type Site, type Span } from "../messages";
import { isMarkedPrivate, noteFailure, stateOf } from "./eligibility";
import { Field, type Surroundings } from "./field";
import { activeField } from "./focus";
import { Menu } from "./menu";
import { say } from "./toast";

const MOST_FIELDS = 8;
const REASONS = { protected: "fieldProtected", code: "fieldCode", unsupported: "fieldUnsupported" };

export class Fields implements Surroundings {
  /** The one used last is last. */
  private readonly open = new Map<HTMLElement, Field>();
  private last?: Field;
  private site?: Site;
  private asking?: Promise<void>;
  private judged?: { element: HTMLElement; state: FieldState };
  private isMenuByKeyboard = false;
  private lastMenu?: Menu;
  readonly say = say;

  /** The field that has the focus, if Aigu follows it. */
  get active(): Field | undefined {
    const element = this.open.size ? activeField() : undefined;
    return element && this.open.get(element);
  }

  get menu(): Menu | undefined {
    return this.lastMenu?.isOpen ? this.lastMenu : undefined;
  }

  /** As `active`, but it starts to follow the field if it may. Only a real key or command does that. */
  enter(): Field | undefined {
    const element = activeField();
    if (!element || this.judge(element) !== "on" || this.site?.on === false) return undefined;
    if (this.last?.element === element) return this.last;
    const field = (this.last = this.open.get(element) ?? new Field(element, this));
    this.open.delete(element);
    for (const other of this.open.values()) {
      if (this.open.size >= MOST_FIELDS || !other.element.isConnected) this.close(other);
    }
    this.open.set(element, field);
    return field;
  }

  focusMoved(): void {
    this.menu?.close();
    this.judged = undefined;
    const element = activeField();
    if (element && document.hasFocus()) this.judge(element);
    for (const field of this.open.values()) field.showDoubts();
  }

  async loadSite(): Promise<void> {
    this.site = await askSite();
    this.judged = undefined;
    for (const field of this.open.values()) {
      if (!this.site.on || stateOf(field.element, this.site.codeEditors) !== "on") this.close(field);
    }
    this.focusMoved();
  }

  async siteChanged(): Promise<void> {
    if (this.asking) await this.loadSite();
  }

  async obey(command: Command): Promise<void> {
    this.menu?.close();
    if (command === "settle") return this.last?.settleForSending();
    const element = activeField();
    if (!element || !(await focusReturns())) return;
    await (this.asking ??= this.loadSite());
    const state = this.judge(element);
    if (state !== "on") say(chrome.i18n.getMessage(REASONS[state]));
    this.isMenuByKeyboard = true;
    await this.enter()?.ask(command);
  }

  clicked({ clientX, clientY }: MouseEvent): void {
    const field = this.active;
    const word = field?.doubtAt(clientX, clientY);
    this.isMenuByKeyboard = false;
    if (word) void field?.ask("spellings", word.end);
  }

  offerSpellings(field: Field, word: Span, spellings: string[]): void {
    this.menu?.close();
    if (field === this.active) this.lastMenu = new Menu(field, word, spellings, this.isMenuByKeyboard);
  }

  giveUp(field: Field): void {
    noteFailure(field.element);
    this.close(field);
    this.focusMoved();
    say(chrome.i18n.getMessage(REASONS.unsupported));
  }

  closeAll(): void {
    for (const field of this.open.values()) this.close(field);
  }

  /** Once for each focus, unless the field turns into a private one. */
  private judge(element: HTMLElement): FieldState {
    if (this.judged?.element === element && !(this.judged.state === "on" && isMarkedPrivate(element)))
      return this.judged.state;
    this.asking ??= this.loadSite();
    const state = stateOf(element, this.site?.codeEditors ?? false);
    this.judged = { element, state };
    reportState(state);
    const field = this.open.get(element);
    if (field && state !== "on") this.close(field);
    return state;
  }

  close(field: Field): void {
    this.menu?.close();
    field.close();
    this.open.delete(field.element);
    if (this.last === field) this.last = undefined;
  }
}

/** The browser's own menu may still have the focus when its command arrives. */
async function focusReturns(): Promise<boolean> {
  for (let tries = 0; tries < 10 && !document.hasFocus(); tries++) {
    await new Promise((wake) => setTimeout(wake, 30));
  }
  return document.hasFocus();
}
