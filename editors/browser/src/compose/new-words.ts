// Which words of a subject are new. Thunderbird tells of no key there, so only the texts can be compared.
import type { Span } from "../messages";

const WORD = /[\p{L}\p{M}]+/gu;
// A word whose accents the user has corrected is still the same word.
const { compare } = new Intl.Collator("en", { sensitivity: "base" });

const isSame = (one?: string, other?: string) => one && other && compare(one, other) === 0;

/** Each run of words that `text` has and `old` did not, in order. */
export function newRuns(old: string, text: string): Span[] {
  const before: string[] = old.match(WORD) ?? [];
  const after = [...text.matchAll(WORD)];
  while (isSame(before[0], after[0]?.[0])) {
    before.shift();
    after.shift();
  }
  while (isSame(before.at(-1), after.at(-1)?.[0])) {
    before.pop();
    after.pop();
  }
  const runs: Span[] = [];
  let run: Span | undefined;
  for (const { 0: word, index } of after) {
    const end = index + word.length;
    if (before.some((kept) => isSame(kept, word))) run = undefined;
    else if (run) run.end = end;
    else runs.push((run = { start: index, end }));
  }
  return runs;
}
