// What the extension's own pages ask of the background. No web page's script is given an answer.
import type { FieldState } from "./messages";

export interface Entry {
  word: string;
  kind: "always" | "never" | "learned";
}

/** The parameters of `aigu/words`. The empty object changes nothing. */
export interface WordsChange {
  add?: string;
  remove?: string;
  kind?: Entry["kind"];
}

export type WordsOutcome =
  { status: "answered"; words: Entry[] } | { status: "refused" | "unavailable"; message: string };

export interface Answers {
  /** Why the host cannot be reached, or the empty string if it can. */
  check: string;
  words: WordsOutcome;
  fieldState: FieldState;
}

export type PageRequest =
  { kind: "check" } | { kind: "words"; change: WordsChange } | { kind: "fieldState"; tab: number };

export function ask<Request extends PageRequest>(request: Request): Promise<Answers[Request["kind"]]> {
  return chrome.runtime.sendMessage(request);
}
