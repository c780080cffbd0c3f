// Thunderbird's subject line. No script hears its keys, so its new words are accented together: when the
// body gets the focus, and at sending.
import { applied } from "../content/text";
import { askField, closeField } from "../messages";
import { SUBJECT, type SubjectRequest } from "./messages";
import { newRuns } from "./new-words";

const ask = <Answer>(request: SubjectRequest) => chrome.runtime.sendMessage<SubjectRequest, Answer>(request);
const read = () => ask<string>({ kind: "readSubject" });

let lastId = 0;

/** Types `words` into a new field, between two old texts. Undefined if the host gave no answer. */
async function typeBetween(left: string, words: string, right: string): Promise<string | undefined> {
  const field = { id: `${SUBJECT}${++lastId}`, private: true };
  const opened = await askField({ ...field, text: left + right, cursor: left.length, typed: false });
  if (opened.status !== "answered") return undefined;
  const keys = { text: left + words + right, cursor: left.length + words.length, typed: true };
  const outcome = await askField({ ...field, ...keys, action: "settle" }, opened.session);
  closeField(field.id);
  return outcome.status === "answered" ? applied(keys.text, outcome.reply.edits) : undefined;
}

async function accented(old: string, text: string): Promise<string | undefined> {
  let result: string | undefined = text;
  // The last first, since a ligature moves what follows it.
  for (const { start, end } of newRuns(old, text).reverse()) {
    result &&= await typeBetween(result.slice(0, start), result.slice(start, end), result.slice(end));
  }
  return result;
}

export class Subject {
  /** The subject as Aigu last left it. That of a reply or a draft is not the user's typing, and stays. */
  private settled = read();

  accentInPlace(): Promise<string> {
    return this.update(async (from, to) => {
      // If the user is back in the subject, writing it would throw their caret to its end.
      return document.hasFocus() && (await ask<boolean>({ kind: "writeSubject", from, to }));
    });
  }

  /** Gives the subject to send, which Thunderbird then writes. */
  async accentForSending(): Promise<string | undefined> {
    let result: string | undefined;
    await this.update((_from, to) => {
      result = to;
      return true;
    });
    return result;
  }

  /** One at a time. `write` tells whether the accents went in. */
  private update(write: (from: string, to: string) => boolean | Promise<boolean>): Promise<string> {
    return (this.settled = this.settled.then(async (old) => {
      try {
        const from = await read();
        const to = await accented(old, from);
        return to !== undefined && (to === from || (await write(from, to))) ? to : old;
      } catch {
        return old;
      }
    }));
  }
}
