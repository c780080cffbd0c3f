// Thunderbird's compose windows.
import { type Sending, SUBJECT, type SubjectRequest } from "../compose/messages";
import { isOwnPage, type Messenger, thunderbird } from "../platform";
import { tell } from "./tabs";

/** In milliseconds. Past it the mail goes as it is: Aigu never stops one from being sent. */
const SENDING_PATIENCE = 4000;
const SCRIPTS = ["js/content.js", "js/compose.js"];

async function addScripts({ compose, scripting, tabs }: Messenger): Promise<void> {
  // They stay registered while the background sleeps.
  if ((await scripting.compose.getRegisteredScripts()).length > 0) return;
  // Only later windows get registered scripts, and a click on an address may have started Thunderbird.
  const open = await tabs.query({ type: "messageCompose" });
  // This waits until they are ready, so that none gets the scripts twice.
  await Promise.allSettled(open.map(({ id }) => compose.getComposeDetails(id)));
  await scripting.compose.registerScripts([{ id: "aigu", js: SCRIPTS }]);
  await Promise.allSettled(
    open.map(({ id }) => chrome.scripting.executeScript({ target: { tabId: id }, files: SCRIPTS })),
  );
}

export function joinComposeWindows(messenger: Messenger): void {
  void addScripts(messenger);
  messenger.compose.onBeforeSend.addListener(async ({ id }, { subject }) => {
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
  return thunderbird !== undefined && !isOwnPage(url) && !field.startsWith(SUBJECT);
}
