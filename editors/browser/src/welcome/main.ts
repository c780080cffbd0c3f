// The first-run page. The content script, which it also loads, accents its field.
import { thunderbird } from "../platform";
import { ask } from "../requests";
import { find, text, translatePage } from "../ui/dom";
import { watchSetup } from "../ui/setup";
import { listShortcuts } from "../ui/shortcuts";

async function check(): Promise<string> {
  const trouble = await ask({ kind: "check" });
  const state = find(HTMLElement, "#state");
  state.className = trouble ? "pill notConnected" : "pill on";
  state.textContent = text(trouble ? "state_notConnected" : "ready");
  return trouble;
}

translatePage();
if (thunderbird) find(HTMLElement, "#where").textContent = text("tipMail");
find(HTMLButtonElement, "#options").onclick = () => chrome.runtime.openOptionsPage();
watchSetup(check);
void listShortcuts({ withUnset: false });
