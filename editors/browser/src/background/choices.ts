// The preferences, kept at hand so that a key does not wait for the storage.
import type { Site } from "../messages";
import { isOwnPage, thunderbird } from "../platform";
import {
  MAIL,
  onPreferencesChanged,
  type Preferences,
  readPreferences,
  siteIn,
  siteName,
} from "../preferences";

let cached: Promise<Preferences> | undefined;

onPreferencesChanged(() => (cached = undefined));

export function preferences(): Promise<Preferences> {
  return (cached ??= readPreferences());
}

/** A frame follows the site in its tab's address bar, which is the one that the user sees. */
export function siteNameOf({ tab, url }: chrome.runtime.MessageSender): string {
  return thunderbird ? MAIL : siteName(tab?.url ?? url ?? "");
}

export async function siteOf(sender: chrome.runtime.MessageSender): Promise<Site> {
  // The first-run page's field must work whatever was chosen.
  if (isOwnPage(sender.url)) return { on: true, codeEditors: false, language: "" };
  return siteIn(await preferences(), siteNameOf(sender), sender.tab?.incognito);
}

/** The browser keeps its session storage until it quits, which may be long after the private windows. */
export async function forgetPrivateSites(): Promise<void> {
  if (Object.keys((await preferences()).privateSites).length === 0) return;
  const windows = await chrome.windows.getAll();
  if (!windows.some((window) => window.incognito)) await chrome.storage.session.remove("privateSites");
}
