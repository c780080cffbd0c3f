// Runs in each tab's top frame, so that the toolbar knows the site with no permission to read the tabs.
import type { Arrived, Where } from "./messages";

function announce(): void {
  chrome.runtime.sendMessage<Arrived>({ kind: "arrived" }).catch(() => undefined);
}

announce();
addEventListener("pageshow", (event) => {
  if (event.isTrusted && event.persisted) announce();
});

chrome.runtime.onMessage.addListener((message: Where | { kind: string }, _sender, respond) => {
  if (message.kind === "where") respond(location.href);
});
