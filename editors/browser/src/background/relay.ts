// Carries the requests of fields and of the extension's pages to the host.
import type { FieldOutcome, FieldReply, FieldRequest } from "../messages";
import type { Entry, WordsChange, WordsOutcome } from "../requests";
import { preferences, siteOf } from "./choices";
import { Refusal } from "./connection";
import { isEncrypted, noteExchange } from "./encryption";
import { Host } from "./host";
import { isMailBody } from "./mail";
import { tell } from "./tabs";
import { showTrouble } from "./toolbar";

type Sender = chrome.runtime.MessageSender;

const WORDS_PATIENCE = 30_000;
/** The options page is likely to change another word soon. */
const WORDS_LINGER = 60_000;

let lastTypist: Sender | undefined;

export const host = new Host({
  settings: async () => (await preferences()).settings,
  onNotice: (text) => {
    if (lastTypist?.tab?.id !== undefined)
      void tell(lastTypist.tab.id, { kind: "notice", text }, lastTypist.frameId);
  },
  onTrouble: showTrouble,
});

/** The browser vouches for the tab and the frame, so no frame can name another's field. */
function fieldName(sender: Sender, page: string, id: string): string {
  return [sender.tab?.id, sender.frameId, page, id].join("/");
}

/** In milliseconds: 100 s for the command to accent a million characters, and 10 s only to read them. */
function extraTime({ text, action }: FieldRequest): number {
  return text.length / (action === "accent" ? 10 : 100);
}

export async function relayField(
  sender: Sender,
  page: string,
  request: FieldRequest,
  session?: string,
): Promise<FieldOutcome> {
  const site = await siteOf(sender);
  if (!site.on) return { status: "unavailable" };
  const params = {
    ...request,
    id: fieldName(sender, page, request.id),
    language: site.language || (isMailBody(sender, request.id) ? "mail" : "text"),
    private:
      request.private === true || sender.tab?.incognito === true || (await isEncrypted(sender, request)),
  };
  try {
    const connection = await host.connectForField();
    if (session !== undefined && session !== connection.session) return { status: "restarted" };
    lastTypist = sender;
    const reply = (await host.askField(connection, params, extraTime(request))) as FieldReply;
    noteExchange(request, reply);
    return { status: "answered", reply, session: connection.session };
  } catch (error) {
    return error instanceof Refusal
      ? { status: "refused", message: error.message }
      : { status: "unavailable" };
  }
}

export async function closeField(sender: Sender, page: string, id: string): Promise<void> {
  if (!host.running) return;
  const params = { id: fieldName(sender, page, id), action: "close" };
  await host.askField(host.running, params).catch(() => undefined);
}

export async function relayWords(change: WordsChange): Promise<WordsOutcome> {
  try {
    const reply = await host.lend(WORDS_LINGER, (to) => to.request("aigu/words", change, WORDS_PATIENCE));
    return { status: "answered", words: (reply as { words: Entry[] }).words };
  } catch (error) {
    return {
      status: error instanceof Refusal ? "refused" : "unavailable",
      message: (error as Error).message,
    };
  }
}

/** Gives the reason why the host cannot be reached, or the empty string. */
export function checkHost(): Promise<string> {
  return host.lend(0, () => "").catch((error: unknown) => (error as Error).message);
}
