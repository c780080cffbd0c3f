// An encrypted mail teaches nothing, because the personal dictionary is plain text.
import type { FieldReply, FieldRequest } from "../messages";
import { isOwnPage, thunderbird } from "../platform";

/** In milliseconds. */
const FRESHNESS = 1000;

let look: { tab: number; time: number; encrypted: Promise<boolean> } | undefined;
let last = { text: "", gotEdits: false };

/** Typing on, and Aigu's own edits, are no corrections. */
function mayTeach({ text, typed, undo, action }: FieldRequest): boolean {
  if (undo || (action && action !== "pause")) return true;
  if (text === last.text) return false;
  return typed ? text.length <= last.text.length : !last.gotEdits;
}

/** To tell, Thunderbird copies the whole mail, which is felt if that is long. So it is seldom asked. */
export async function isEncrypted(
  { tab, url }: chrome.runtime.MessageSender,
  request: FieldRequest,
): Promise<boolean> {
  if (!thunderbird || tab?.id === undefined || isOwnPage(url)) return false;
  if (look?.tab !== tab.id || (Date.now() - look.time > FRESHNESS && mayTeach(request))) {
    const encrypted = thunderbird.compose.getComposeDetails(tab.id).then(
      (draft) => draft.selectedEncryptionTechnology?.encryptBody === true,
      () => true,
    );
    look = { tab: tab.id, time: Date.now(), encrypted };
  }
  return look.encrypted;
}

export function noteExchange({ text }: FieldRequest, { edits }: FieldReply): void {
  if (thunderbird) last = { text, gotEdits: edits.length > 0 };
}
