// Which fields Aigu may read.
import type { FieldState } from "../messages";
import { ancestry, drawsItsOwnText, isControl } from "./focus";
import { isOrWasPassword } from "./passwords";

const PRIVATE_AUTOCOMPLETE = /password|username|email|one-time-code|webauthn|\b(cc|tel|url|impp)\b/i;
const PRIVATE_INPUT_MODE = /^(email|url|tel|numeric|decimal)$/i;
// Many forms say what a field is for only in its name or its label.
const PRIVATE_NAME = new RegExp(
  String.raw`\b(pass(word|wd|phrase|code)?|pwd|mdp|mot de passe|secret|token|login|user( ?(name|id))?|` +
    String.raw`identifiant|utilisateur|pseudo|e? ?mail|courriel|url|t?otp|2fa|mfa|pin|code|captcha|` +
    String.raw`card ?(number|no)?|cc|cv[cv]|iban)\b`,
);
const PROSE_NAME =
  /\b(subject|objet|sujet|title|titre|body|message|comment|search|recherche\w*|description|(first|last|full) ?name)\b/;
/** A longer label is a question or a hint, which may well mention a mail or a code. */
const LONGEST_LABEL = 30;

// These take keys through a field that is not the text on screen, or break when a letter is replaced.
const UNSUPPORTED =
  ".monaco-editor, .CodeMirror, .ace_editor, .xterm, .DraftEditor-root, [data-slate-editor]";
const OFF_SCREEN = -1000;
const SMALLEST_FIELD = 3;

const failures = new WeakSet<Element>();

/** Keeps Aigu off in a field that did not take an edit as it should. */
export function noteFailure(element: Element): void {
  failures.add(element);
}

function hasPrivateName(input: HTMLInputElement): boolean {
  const labels = Array.from(input.labels ?? [], (label) => label.textContent.trim());
  const words = [...labels, input.getAttribute("aria-label") ?? "", input.placeholder]
    .filter((label) => label.length <= LONGEST_LABEL)
    .concat(input.name, input.id)
    .join(" ")
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .replace(/[_\W]+|\d+\b/g, " ")
    .toLowerCase();
  return PRIVATE_NAME.test(words) && !PROSE_NAME.test(words);
}

/** The only text field beside a password is the user's name. */
function isInLoginForm(input: HTMLInputElement): boolean {
  const inputs = Array.from(input.form?.querySelectorAll("input") ?? []);
  const names = inputs.filter((other) => !isOrWasPassword(other) && ["text", "email"].includes(other.type));
  return names.length === 1 && inputs.some(isOrWasPassword);
}

/** Quick enough to ask before each reading: a page may give a field another use at any time. */
export function isMarkedPrivate(element: HTMLElement): boolean {
  if (PRIVATE_AUTOCOMPLETE.test(element.getAttribute("autocomplete") ?? "")) return true;
  if (PRIVATE_INPUT_MODE.test(element.inputMode)) return true;
  if (!(element instanceof HTMLInputElement)) return false;
  return isOrWasPassword(element) || !["text", "search"].includes(element.type);
}

function isProtected(element: HTMLElement): boolean {
  if (isMarkedPrivate(element) || (isControl(element) && element.readOnly)) return true;
  if (!["", "none"].includes(getComputedStyle(element).getPropertyValue("-webkit-text-security")))
    return true;
  return element instanceof HTMLInputElement && (hasPrivateName(element) || isInLoginForm(element));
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
