// The personal dictionary, which the host keeps and the editors share.
import { ask, type Entry, type WordsChange } from "../requests";
import { find, make, removeButton, replaceRows, text } from "../ui/dom";
import { watchSetup } from "../ui/setup";

/** `aigu learn` can add thousands of words; the search finds those that are not shown. */
const MOST_ROWS = 200;
const FEW_ROWS = 8;
const UP_TO_EIGHT_WORDS = /^(?:[\p{L}\p{M}\p{Pd}'’]+(?:\s+|$)){1,8}$/u;

const word = find(HTMLInputElement, "#word");
const search = find(HTMLInputElement, "#search");

let entries: Entry[] = [];
let showTrouble: (trouble: string) => void;

function folded(spelling: string): string {
  return spelling.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}

function row({ word, kind }: Entry): HTMLElement {
  return make(
    "li",
    { className: "row" },
    make("span", { className: "word", lang: "fr" }, word),
    make("span", { className: "hint" }, text(`kind_${kind}`)),
    removeButton(word, () => void change({ remove: word, kind })),
  );
}

function draw(): void {
  search.hidden = entries.length <= FEW_ROWS && !search.value;
  const wanted = folded(search.value.trim());
  const found = entries.filter((entry) => folded(entry.word).includes(wanted));
  replaceRows(find(HTMLElement, "#words"), found.slice(0, MOST_ROWS).map(row), word);
  let note = "";
  if (found.length === 0) note = text(entries.length === 0 ? "noWords" : "noMatch");
  if (found.length > MOST_ROWS) note = text("moreWords", String(found.length - MOST_ROWS));
  find(HTMLElement, "#wordsNote").textContent = note;
}

/** Gives the reason if the host could not be reached, and else the empty string. */
async function change(wanted: WordsChange): Promise<string> {
  const outcome = await ask({ kind: "words", change: wanted });
  const trouble = outcome.status === "unavailable" ? outcome.message : "";
  showTrouble(trouble);
  find(HTMLFieldSetElement, "#addWord fieldset").disabled = trouble !== "";
  find(HTMLElement, "#wordError").textContent = outcome.status === "refused" ? outcome.message : "";
  if (trouble) find(HTMLElement, "#wordsNote").textContent = text("wordsNeedHost");
  if (outcome.status === "answered") {
    entries = outcome.words.sort((one, other) => one.word.localeCompare(other.word, "fr"));
    if (word.value.trim() === wanted.add) word.value = "";
    draw();
  }
  return trouble;
}

export function startDictionary(): void {
  showTrouble = watchSetup(() => change({}));
  search.oninput = draw;
  search.ariaLabel = text("search");
  find(HTMLFormElement, "#addWord").onsubmit = async (event) => {
    event.preventDefault();
    const add = word.value.trim();
    // The host would refuse it too, but only in English.
    if (!UP_TO_EIGHT_WORDS.test(add)) find(HTMLElement, "#wordError").textContent = text("notAWord", add);
    else await change({ add, kind: find(HTMLSelectElement, "#kind").value as Entry["kind"] });
  };
  // Words may have been learned while the user was in another tab.
  document.addEventListener("visibilitychange", () => {
    if (!document.hidden) void change({});
  });
}
