// Speaking to the scripts in tabs.
import type { ToContent } from "../messages";

/** Goes to every frame, unless one is named. A tab with no script, such as the browser's own, is passed over. */
export async function tell(tab: number, message: ToContent, frameId?: number): Promise<void> {
  await chrome.tabs
    .sendMessage(tab, message, frameId === undefined ? {} : { frameId })
    .catch(() => undefined);
}

export async function tellAll(message: ToContent): Promise<void> {
  for (const { id } of await chrome.tabs.query({})) if (id !== undefined) void tell(id, message);
}
