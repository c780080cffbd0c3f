"use strict";
(() => {
  // src/compose/locked.ts
  function editWhileLocked(offer) {
    if (offer.isTrusted || offer.data === null || document.queryCommandEnabled("insertText")) return;
    const [range] = offer.getTargetRanges();
    if (!(range?.startContainer instanceof Text) || range.endContainer !== range.startContainer) return;
    offer.preventDefault();
    range.startContainer.replaceData(range.startOffset, range.endOffset - range.startOffset, offer.data);
  }

  // src/content/text.ts
  var ignoringAccents = new Intl.Collator("en", { sensitivity: "case" });
  function applied(text, edits) {
    return edits.reduce((now, edit) => now.slice(0, edit.start) + edit.text + now.slice(edit.end), text);
  }

  // src/messages.ts
  var page = crypto.getRandomValues(new Uint32Array(2)).join("-");
  async function send(message) {
    try {
      return await chrome.runtime.sendMessage(message) ?? void 0;
    } catch {
      return void 0;
    }
  }
  async function askField(request, session) {
    return await send({ kind: "field", page, request, session }) ?? { status: "unavailable" };
  }
  function closeField(id) {
    void send({ kind: "close", page, id });
  }

  // src/compose/messages.ts
  var SUBJECT = "subject";

  // src/compose/new-words.ts
  var WORD = /[\p{L}\p{M}]+/gu;
  var { compare } = new Intl.Collator("en", { sensitivity: "base" });
  var isSame = (one, other) => one && other && compare(one, other) === 0;
  function newRuns(old, text) {
    const before = old.match(WORD) ?? [];
    const after = [...text.matchAll(WORD)];
    while (isSame(before[0], after[0]?.[0])) {
      before.shift();
      after.shift();
    }
    while (isSame(before.at(-1), after.at(-1)?.[0])) {
      before.pop();
      after.pop();
    }
    const runs = [];
    let run;
    for (const { 0: word, index } of after) {
      const end = index + word.length;
      if (before.some((kept) => isSame(kept, word))) run = void 0;
      else if (run) run.end = end;
      else runs.push(run = { start: index, end });
    }
    return runs;
  }

  // src/compose/subject.ts
  var ask = (request) => chrome.runtime.sendMessage(request);
  var read = () => ask({ kind: "readSubject" });
  var lastId = 0;
  async function typeBetween(left, words, right) {
    const field = { id: `${SUBJECT}${++lastId}`, private: true };
    const opened = await askField({ ...field, text: left + right, cursor: left.length, typed: false });
    if (opened.status !== "answered") return void 0;
    const keys = { text: left + words + right, cursor: left.length + words.length, typed: true };
    const outcome = await askField({ ...field, ...keys, action: "settle" }, opened.session);
    closeField(field.id);
    return outcome.status === "answered" ? applied(keys.text, outcome.reply.edits) : void 0;
  }
  async function accented(old, text) {
    let result = text;
    for (const { start, end } of newRuns(old, text).reverse()) {
      result &&= await typeBetween(result.slice(0, start), result.slice(start, end), result.slice(end));
    }
    return result;
  }
  var Subject = class {
    /** The subject as Aigu last left it. That of a reply or a draft is not the user's typing, and stays. */
    settled = read();
    accentInPlace() {
      return this.update(async (from, to) => {
        return document.hasFocus() && await ask({ kind: "writeSubject", from, to });
      });
    }
    /** Gives the subject to send, which Thunderbird then writes. */
    async accentForSending() {
      let result;
      await this.update((_from, to) => {
        result = to;
        return true;
      });
      return result;
    }
    /** One at a time. `write` tells whether the accents went in. */
    update(write) {
      return this.settled = this.settled.then(async (old) => {
        try {
          const from = await read();
          const to = await accented(old, from);
          return to !== void 0 && (to === from || await write(from, to)) ? to : old;
        } catch {
          return old;
        }
      });
    }
  };

  // src/compose/main.ts
  var subject = new Subject();
  addEventListener("beforeinput", editWhileLocked);
  addEventListener("focus", () => void subject.accentInPlace());
  chrome.runtime.onMessage.addListener((message, _sender, respond) => {
    if (message.kind !== "sending") return false;
    void subject.accentForSending().then(respond);
    return true;
  });
})();
