// Thunderbird's compose windows.
import { type Sending, SUBJECT, type SubjectRequest } from "../compose/messages";
import { isOwnPage, type Messenger, thunderbird } from "../platform";
import { tell } from "./tabs";

/** In milliseconds. Past it the mail goes as it is: Aigu never stops one from being sent. */
const SENDING_PATIENCE = 4000;
/** Reading a draft copies all of it, which is too much for each key. */
const ENCRYPTION_FRESHNESS = 1000;

export function joinComposeWindows({ compose, scripting }: Messenger): void {
  // It is refused if the background has only been asleep, as the scripts are then still registered.
  scripting.compose
    .registerScripts([{ id: "aigu", js: ["js/content.js", "js/compose.js"] }])
    .catch(() => undefined);

  compose.onBeforeSend.addListener(async ({ id }, { subject }) => {
    if (id === undefined) return {};
    let accented = subject;
    const finished = Promise.allSettled([
      tell(id, { kind: "command", command: "settle" }),
      chrome.tabs
        .sendMessage<Sending, string | undefined>(id, { kind: "sending" })
        .then((answer) => (accented = answer ?? subject)),
    ]);
    await Promise.race([finished, new Promise((resolve) => setTimeout(resolve, SENDING_PATIENCE))]);
    return accented === subject ? {} : { details: { subject: accented } };
  });
}

export async function answerAboutSubject(request: SubjectRequest, tab: number): Promise<string | boolean> {
  if (!thunderbird) return false;
  const { subject } = await thunderbird.compose.getComposeDetails(tab);
  if (request.kind === "readSubject") return subject;
  if (subject !== request.from) return false;
  await thunderbird.compose.setComposeDetails(tab, { subject: request.to });
  return true;
}

export function isMailBody({ url }: chrome.runtime.MessageSender, field: string): boolean {
  return thunderbird !== undefined && !isOwnPage(url) && field !== SUBJECT;
}

let lastLook: { tab: number; time: number; encrypted: Promise<boolean> } | undefined;

/** An encrypted mail teaches nothing, because the personal dictionary is plain text. */
export async function isEncrypted({ tab, url }: chrome.runtime.MessageSender): Promise<boolean> {
  if (!thunderbird || tab?.id === undefined || isOwnPage(url)) return false;
  if (lastLook?.tab !== tab.id || Date.now() - lastLook.time > ENCRYPTION_FRESHNESS) {
    const encrypted = thunderbird.compose.getComposeDetails(tab.id).then(
      (draft) => draft.selectedEncryptionTechnology?.encryptBody === true,
      () => true,
    );
    lastLook = { tab: tab.id, time: Date.now(), encrypted };
  }
  return lastLook.encrypted;
}
