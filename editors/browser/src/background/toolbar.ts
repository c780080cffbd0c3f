// The toolbar button: on, off or not connected.
import type { FieldState } from "../messages";
import { thunderbird } from "../platform";
import { MAIL, siteIn } from "../preferences";
import { preferences } from "./choices";

const button = thunderbird?.composeAction ?? chrome.action;

const LOOKS = {
  on: { icon: "on", badge: "", title: "titleOn" },
  off: { icon: "off", badge: "", title: "titleOff" },
  offInField: { icon: "off", badge: "", title: "titleOffInField" },
  notConnected: { icon: "off", badge: "!", title: "titleNotConnected" },
};

/** Kept in session storage, which is memory that outlives a sleeping background. */
interface TabRecord {
  tab: number;
  site: string;
  isPrivate: boolean;
  field: FieldState;
}

const TAB_PREFIX = "tab/";
const keyOf = (tab: number) => `${TAB_PREFIX}${tab}`;

export async function lastTrouble(): Promise<string> {
  return (await chrome.storage.local.get<{ trouble: string }>({ trouble: "" })).trouble;
}

/** With no record, paints the button of the tabs that have none. */
async function paint(record?: TabRecord): Promise<void> {
  const site = record?.site ?? (thunderbird ? MAIL : "");
  let look = LOOKS.on;
  if (record && record.field !== "on") look = LOOKS.offInField;
  if (await lastTrouble()) look = LOOKS.notConnected;
  const isOn = siteIn(await preferences(), site, record?.isPrivate).on;
  if (!isOn && (record ?? look === LOOKS.on)) look = LOOKS.off;
  const where = record ? { tabId: record.tab } : {};
  const path = { 16: `/icons/${look.icon}-16.png`, 32: `/icons/${look.icon}-32.png` };
  // The tab may have closed meanwhile.
  await Promise.allSettled([
    button.setIcon({ ...where, path }),
    button.setBadgeText({ ...where, text: look.badge }),
    button.setTitle({ ...where, title: chrome.i18n.getMessage(look.title) }),
  ]);
}

let queue = Promise.resolve();

/** One job at a time, or an older look could be painted over a newer one. */
function inTurn(job: () => Promise<void>): void {
  queue = queue.then(job).catch(reportError);
}

export function paintAll(): void {
  inTurn(async () => {
    await button.setBadgeBackgroundColor({ color: "#f2b01e" });
    await paint();
    const stored = await chrome.storage.session.get<Record<string, TabRecord>>(null);
    for (const [key, record] of Object.entries(stored)) if (key.startsWith(TAB_PREFIX)) await paint(record);
  });
}

export function showTrouble(trouble: string): void {
  inTurn(async () => {
    if (trouble === (await lastTrouble())) return;
    await chrome.storage.local.set({ trouble });
    paintAll();
  });
}

export function showTab(record: TabRecord): void {
  inTurn(async () => {
    await chrome.storage.session.set({ [keyOf(record.tab)]: record });
    await paint(record);
  });
}

export function forgetTab(tab: number): void {
  inTurn(() => chrome.storage.session.remove(keyOf(tab)));
}

export async function fieldStateIn(tab: number): Promise<FieldState> {
  const stored = await chrome.storage.session.get<Record<string, TabRecord>>(keyOf(tab));
  return stored[keyOf(tab)]?.field ?? "on";
}
