// The options page. Each change is saved as it is made.
import { thunderbird } from "../platform";
import { onPreferencesChanged, readPreferences } from "../preferences";
import { find, translatePage } from "../ui/dom";
import { listShortcuts, openShortcutSettings } from "../ui/shortcuts";
import { startDictionary } from "./dictionary";
import { showSettings, startSettings } from "./settings";
import { showSites, startSites } from "./sites";

async function show(): Promise<void> {
  const preferences = await readPreferences();
  showSettings(preferences.settings);
  showSites(preferences);
  await listShortcuts({ withUnset: true });
}

translatePage();
find(HTMLElement, "#sitesSection").hidden = thunderbird !== undefined;
find(HTMLButtonElement, "#changeShortcuts").onclick = openShortcutSettings;
startSettings();
startSites();
startDictionary();
onPreferencesChanged(() => void show());
addEventListener("focus", () => void listShortcuts({ withUnset: true }));
void show();
