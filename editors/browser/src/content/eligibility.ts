// Which fields Aigu may read.
import type { FieldState } from "../messages";
import { ancestry, drawsItsOwnText, isControl } from "./focus";

const PRIVATE_AUTOCOMPLETE = /password|username|email|one-time-code|webauthn|\b(cc|tel|url|impp)\b/i;
const PRIVATE_INPUT_MODE = /^(email|url|tel|numeric|decimal)$/i;
// Many forms say what a field is for only in its name.
const PRIVATE_NAME = new RegExp(
  String.raw`\b(pass(word|wd|phrase|code)?|pwd|mdp|secret|token|login|user( ?(name|id))?|identifiant|` +
    String.raw`e? ?mail|courriel|url|t?otp|2fa|mfa|pin|code|captcha|card ?(number|no)?|cc|cv[cv]|iban)\b`,
);
const PROSE_NAME = /\b(subject|title|body|message|comment|search|description|(first|last|full) ?name)\b/;

// These take keys through a field that is not the text on screen, or break when a letter is replaced.
const UNSUPPORTED = ".monaco-editor, .CodeMirror, .ace_editor, .xterm, .DraftEditor-root";
const OFF_SCREEN = -1000;
const SMALLEST_FIELD = 3;

/** A password stays one when a "show" button turns its field into a text field. */
const passwords = new WeakSet<Element>();
const failures = new WeakSet<Element>();

export function notePassword(element: unknown): void {
  if (element instanceof HTMLInputElement && element.type === "password") passwords.add(element);
}

/** Keeps Aigu off in a field that did not take an edit as it should. */
export function noteFailure(element: Element): void {
  failures.add(element);
}

function hasPrivateName(input: HTMLInputElement): boolean {
  const words = `${input.name} ${input.id}`
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .replace(/[_\W]+|\d+\b/g, " ")
    .toLowerCase();
  return PRIVATE_NAME.test(words) && !PROSE_NAME.test(words);
}

/** The only text field beside a password is the user's name. */
function isInLoginForm(input: HTMLInputElement): boolean {
  const types = Array.from(input.form?.querySelectorAll("input") ?? [], (other) => other.type);
  return types.includes("password") && types.filter((type) => ["text", "email"].includes(type)).length === 1;
}

function isProtected(element: HTMLElement): boolean {
  notePassword(element);
  if (PRIVATE_AUTOCOMPLETE.test(element.getAttribute("autocomplete") ?? "")) return true;
  if (PRIVATE_INPUT_MODE.test(element.inputMode)) return true;
  if (isControl(element) && element.readOnly) return true;
  if (!(element instanceof HTMLInputElement)) return false;
  if (passwords.has(element) || !["text", "search"].includes(element.type)) return true;
  const mask = getComputedStyle(element).getPropertyValue("-webkit-text-security");
  return !["", "none"].includes(mask) || hasPrivateName(element) || isInLoginForm(element);
}

/** The property will not do: in Firefox it is false for every one-line field. */
function refusesSpellChecking(element: HTMLElement): boolean {
  for (const holder of ancestry(element)) {
    const value = holder.getAttribute("spellcheck");
    if (value !== null) return value.toLowerCase() === "false";
  }
  return false;
}

/** Canvas editors and terminals catch keys in a field that nobody sees. */
function isHidden(element: HTMLElement): boolean {
  if (innerHeight < SMALLEST_FIELD) return true;
  if (!isControl(element)) return false;
  const { right, bottom, height } = element.getBoundingClientRect();
  const isAway = Math.min(right + scrollX, bottom + scrollY) < OFF_SCREEN;
  return isAway || height < SMALLEST_FIELD || getComputedStyle(element).opacity === "0";
}

export function stateOf(element: HTMLElement, readsCodeEditors: boolean): FieldState {
  if (isProtected(element)) return "protected";
  if (failures.has(element) || element.closest(UNSUPPORTED)) return "unsupported";
  if (drawsItsOwnText(element) || isHidden(element)) return "unsupported";
  return refusesSpellChecking(element) && !readsCodeEditors ? "code" : "on";
}
