// Thunderbird's subject line. No script hears its keys, so it is accented as a whole: when the body
// gets the focus, and at sending. The content script takes care of the body.
import { askField, closeField, type Edit } from "../messages";
import { type Sending, SUBJECT, type SubjectRequest } from "./messages";

const ask = <Answer>(request: SubjectRequest) => chrome.runtime.sendMessage<SubjectRequest, Answer>(request);

/** The subject as Aigu last left it. That of a reply or a draft is not the user's typing, and stays. */
let settled = "";
let session: string | undefined;

/** Where the user stopped typing, as far as can be told: the end of what differs. */
function endOfChange(old: string, text: string): number {
  let kept = 0;
  const most = Math.min(old.length, text.length);
  while (kept < most && old.at(-1 - kept) === text.at(-1 - kept)) kept++;
  return text.length - kept;
}

function withEdits(text: string, edits: Edit[]): string {
  return edits.reduce(
    (edited, edit) => edited.slice(0, edit.start) + edit.text + edited.slice(edit.end),
    text,
  );
}

/** Tells the server of a text that nobody typed: the first one, or one with Aigu's edits. */
async function report(text: string): Promise<void> {
  const outcome = await askField({ id: SUBJECT, text, cursor: text.length, typed: false });
  session = outcome.status === "answered" ? outcome.session : undefined;
}

/** Undefined if the host gave no answer. */
async function accented(text: string, mayRetry = true): Promise<string | undefined> {
  if (!session) await report(settled);
  if (!session) return undefined;
  const cursor = endOfChange(settled, text);
  const outcome = await askField({ id: SUBJECT, text, cursor, typed: true, action: "settle" }, session);
  if (outcome.status === "answered") return withEdits(text, outcome.reply.edits);
  session = undefined;
  return outcome.status === "restarted" && mayRetry ? accented(text, false) : undefined;
}

async function adopt(subject: string): Promise<void> {
  settled = subject;
  await report(subject);
}

async function accentInPlace(): Promise<void> {
  const from = await ask<string>({ kind: "readSubject" });
  if (from === settled) return;
  const to = await accented(from);
  // If the user is back in the subject, writing it would throw their caret to its end.
  if (to === undefined || !document.hasFocus()) return;
  if (to === from || (await ask<boolean>({ kind: "writeSubject", from, to }))) await adopt(to);
}

async function accentForSending(subject: string): Promise<string> {
  const result = subject === settled ? undefined : await accented(subject);
  if (result === undefined) return subject;
  // Sending may yet fail, which leaves the window open.
  await adopt(result);
  return result;
}

let queue = ask<string>({ kind: "readSubject" }).then((subject) => {
  settled = subject;
});

function inTurn(job: () => Promise<void>): void {
  queue = queue.then(job).catch(reportError);
}

addEventListener("focus", () => {
  inTurn(accentInPlace);
});
addEventListener("pagehide", () => {
  if (session) closeField(SUBJECT);
});
chrome.runtime.onMessage.addListener((message: Sending | { kind: "other" }, _sender, respond) => {
  if (message.kind !== "sending") return false;
  inTurn(async () => {
    // The subject may have been accented while this message waited for its turn.
    respond(await accentForSending(await ask<string>({ kind: "readSubject" })));
  });
  return true;
});
