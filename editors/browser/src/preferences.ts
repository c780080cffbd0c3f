// The user's choices, in the extension's storage. They hold no text from any field.
import type { Site } from "./messages";

/** The server's settings (docs/settings.md) that the options page shows, with their defaults. */
export const DEFAULT_SETTINGS = {
  spelling: "traditional",
  capitals: true,
  ligatures: true,
  doubts: true,
  learn: true,
  window: 4,
};

export type Settings = typeof DEFAULT_SETTINGS;

/** All of Thunderbird counts as one site, and so do all local files. No host has such a name. */
export const MAIL = "mail:";
export const FILES = "file:";

interface Stored {
  /** Only those that the user has set, so that the others follow the server's defaults. */
  settings: Partial<Settings>;
  sites: Record<string, Site>;
  /** Whether Aigu is on in a site that `sites` does not name. */
  onByDefault: boolean;
}

export interface Preferences extends Stored {
  /** Chosen in a private window. They stay in memory, as a site's name on disk would tell of the visit. */
  privateSites: Record<string, Site>;
}

export async function readPreferences(): Promise<Preferences> {
  const [stored, { privateSites }] = await Promise.all([
    chrome.storage.local.get<Stored>({ settings: {}, sites: {}, onByDefault: true }),
    chrome.storage.session.get<Pick<Preferences, "privateSites">>({ privateSites: {} }),
  ]);
  return { ...stored, privateSites };
}

export function onPreferencesChanged(listener: (changed: string[]) => void): void {
  chrome.storage.onChanged.addListener((changes) => {
    const changed = ["settings", "sites", "onByDefault", "privateSites"].filter((name) => name in changes);
    if (changed.length > 0) listener(changed);
  });
}

/** `https://www.example.org/page` gives `example.org`. Empty if the address names no site. */
export function siteName(address: string): string {
  const url = URL.parse(address.replace(/^blob:/, ""));
  if (url?.protocol === FILES) return FILES;
  return url?.protocol.startsWith("http") ? url.hostname.replace(/^www\./, "") : "";
}

export function siteIn(preferences: Preferences, name: string, isPrivate = false): Site {
  const lists = isPrivate ? [preferences.privateSites, preferences.sites] : [preferences.sites];
  const chosen = lists.find((sites) => Object.hasOwn(sites, name))?.[name];
  return { on: preferences.onByDefault, codeEditors: false, language: "", ...chosen };
}

/** Writes one change at a time, so that of two quick clicks neither is lost. */
async function update(write: (preferences: Preferences) => Promise<void>): Promise<void> {
  await navigator.locks.request("preferences", async () => write(await readPreferences()));
}

export function changeSettings(change: Partial<Settings>): Promise<void> {
  return update(({ settings }) => chrome.storage.local.set({ settings: { ...settings, ...change } }));
}

export function changeSite(name: string, change: Partial<Site>, isPrivate = false): Promise<void> {
  return update((preferences) => {
    const site = { [name]: { ...siteIn(preferences, name, isPrivate), ...change } };
    return isPrivate
      ? chrome.storage.session.set({ privateSites: { ...preferences.privateSites, ...site } })
      : chrome.storage.local.set({ sites: { ...preferences.sites, ...site } });
  });
}

export function forgetSite(name: string): Promise<void> {
  return update(({ sites }) => {
    const others = Object.entries(sites).filter(([other]) => other !== name);
    return chrome.storage.local.set({ sites: Object.fromEntries(others) });
  });
}

export function setOnByDefault(onByDefault: boolean): Promise<void> {
  return chrome.storage.local.set({ onByDefault });
}
