// The toolbar button's popup: the state, and the choices for this site.
import type { FieldState, Site } from "../messages";
import { thunderbird } from "../platform";
import { changeSite, MAIL, readPreferences, siteIn, siteName } from "../preferences";
import type { Where } from "../presence/messages";
import { ask } from "../requests";
import { find, text, translatePage } from "../ui/dom";
import { listShortcuts } from "../ui/shortcuts";
import { languageOptions, siteLabel } from "../ui/sites";

const FIELD_NOTES = {
  on: "",
  protected: "fieldProtected",
  code: "fieldCode",
  unsupported: "fieldUnsupported",
};

const on = find(HTMLInputElement, "#on");
const language = find(HTMLSelectElement, "#language");
const codeEditors = find(HTMLInputElement, "#codeEditors");

const known = { site: "", field: "on" as FieldState, trouble: "" };

function draw(): void {
  const isMended = !on.checked || (known.field === "code" && codeEditors.checked);
  const name = known.site ? (isMended ? "" : FIELD_NOTES[known.field]) : "pageOutOfReach";
  const note = find(HTMLElement, "#note");
  note.hidden = !name;
  note.textContent = name && text(name);

  let state = on.checked && !name ? "on" : "off";
  if (known.trouble) state = "notConnected";
  const pill = find(HTMLElement, "#state");
  pill.className = `pill ${state}`;
  pill.textContent = text(`state_${state}`);
  find(HTMLElement, "#trouble").hidden = !known.trouble;
  find(HTMLElement, "#site").hidden = !known.site;
  language.disabled = codeEditors.disabled = !on.checked;
}

/** Empty if none of the extension's scripts runs in the tab. */
async function siteInTab(tab: number): Promise<string> {
  if (thunderbird) return MAIL;
  const asked = chrome.tabs.sendMessage<Where, string | undefined>(tab, { kind: "where" }, { frameId: 0 });
  return siteName((await asked.catch(() => undefined)) ?? "");
}

async function showTab({ id = -1, incognito }: chrome.tabs.Tab): Promise<void> {
  [known.site, known.field] = await Promise.all([siteInTab(id), ask({ kind: "fieldState", tab: id })]);
  const site = siteIn(await readPreferences(), known.site, incognito);
  find(HTMLElement, "#siteName").textContent = siteLabel(known.site);
  on.checked = site.on;
  codeEditors.checked = site.codeEditors;
  language.append(...languageOptions(site.language));

  const change = (choice: Partial<Site>) => {
    draw();
    return changeSite(known.site, choice, incognito);
  };
  on.onchange = () => change({ on: on.checked });
  language.onchange = () => change({ language: language.value });
  codeEditors.onchange = () => change({ codeEditors: codeEditors.checked });
}

function opens(selector: string, open: () => Promise<unknown>): void {
  find(HTMLButtonElement, selector).onclick = async () => {
    await open();
    close();
  };
}

/** In Thunderbird the tab goes to the main window, which the mail being written may hide. */
async function openPage(url: string): Promise<void> {
  const { windowId } = await chrome.tabs.create({ url });
  await chrome.windows.update(windowId, { focused: true });
}

async function start(): Promise<void> {
  const checked = ask({ kind: "check" });
  const [tab] = await chrome.tabs.query({ active: true, currentWindow: true });
  if (tab) await showTab(tab);
  draw();
  on.focus();
  known.trouble = await checked;
  draw();
}

translatePage();
find(HTMLElement, "#forSites").hidden = thunderbird !== undefined;
if (thunderbird) find(HTMLElement, "#onLabel").textContent = text("onInMail");
opens("#options", () => (thunderbird ? openPage("/options.html") : chrome.runtime.openOptionsPage()));
opens("#help", () => openPage("/welcome.html"));
opens("#mend", () => openPage("/welcome.html"));
void listShortcuts({ withUnset: false });
void start();
