// Finding and completing accented words from their bare letters. Unicode's collation knows which those are.
import {
  commands,
  CompletionItem,
  CompletionItemKind,
  CompletionList,
  type Disposable,
  languages,
  type Position,
  type TextDocument,
  window,
  workspace,
} from "vscode";
import { typists } from "./documents";
import { toRange } from "./protocol";

/** How far from the cursor completion looks, in characters, so that it costs no more in a long file. */
const REACH = 50_000;
/** Those of Latin-1 from "ß" to "ÿ", and the one ligature that it left out. More would clutter a search. */
const LETTERS = [...Array.from({ length: 0x100 - 0xdf }, (_, at) => String.fromCodePoint(0xdf + at)), "œ"];
const LAST = "\uffff";
const collator = new Intl.Collator("en", { sensitivity: "base" });

/** Return the lower-case letters that a bare letter or pair stands for: "e" gives "èéêë", and "oe" "œ". */
function variants(bare: string): string {
  if (!/^[a-z]+$/i.test(bare)) return "";
  return LETTERS.filter((letter) => collator.compare(letter, bare) === 0).join("");
}

/** Return a regular expression for `text` with or without accents, for a search that ignores case. */
function accentBlind(text: string): string {
  const either = (character: string): string => {
    const others = variants(character);
    return others ? `[${character}${others}]` : character.replace(/[$()*+.?[\\\]^{|}]/, "\\$&");
  };
  let pattern = "";
  for (let at = 0; at < text.length; at++) {
    const ligature = at + 1 < text.length && variants(text.slice(at, at + 2));
    const first = either(text.charAt(at));
    pattern += ligature ? `(?:${first}${either(text.charAt(++at))}|[${ligature}])` : first;
  }
  return pattern;
}

export async function find(): Promise<void> {
  const text = await window.showInputBox({ prompt: "Find, with or without accents" });
  if (!text) return;
  const query = { searchString: accentBlind(text), isRegex: true, isCaseSensitive: false };
  await commands.executeCommand("editor.actions.findWithArgs", query);
  // The first search in an editor takes the word at the cursor, whatever it is given.
  await commands.executeCommand("editor.actions.findWithArgs", query);
}

function isCapitalised(word: string): boolean {
  return /^\p{Lu}/u.test(word);
}

function provideCompletionItems(document: TextDocument, position: Position): CompletionList | undefined {
  const isWanted = workspace.getConfiguration("editor", document).get("wordBasedSuggestions") !== "off";
  if (!isWanted || !typists.has(document)) return undefined;
  const cursor = document.offsetAt(position);
  const textAround = (before: number, after: number): string =>
    document.getText(toRange(document, { start: Math.max(cursor - before, 0), end: cursor + after }));
  const typed = /\p{L}+$/u.exec(textAround(64, 0))?.[0];
  if (!typed) return undefined;
  // A word that is all typed is not offered: Aigu will accent it, and Enter must not be taken for it.
  const words = textAround(REACH, REACH).match(new RegExp(`(?<!\\p{L})${accentBlind(typed)}\\p{L}+`, "giu"));
  const range = toRange(document, { start: cursor - typed.length, end: cursor });
  const items = [...new Set(words)]
    .filter((word) => /\P{ASCII}/u.test(word))
    .map((word) => {
      const item = new CompletionItem(word, CompletionItemKind.Text);
      item.range = range;
      // VS Code lists a word itself if it starts as typed. Ours is then hidden by a filter that matches
      // nothing, not left out: after an empty list we would not be asked again at the next key.
      item.filterText = word.toLowerCase().startsWith(typed.toLowerCase()) ? "\0" : typed;
      if (isCapitalised(word) !== isCapitalised(typed)) item.sortText = LAST + word;
      return item;
    });
  return new CompletionList(items, true);
}

export function offerCompletions(): Disposable {
  // As general as VS Code's own words, which a provider for one language would displace.
  return languages.registerCompletionItemProvider("*", { provideCompletionItems });
}
