// The shortcuts as the browser has them now: the user may change them, and it drops one that is taken.
import { find, make, text } from "./dom";

const ORDER = ["cycle", "spellings", "accent", "strip"];

/** Fills `#shortcuts`. */
export async function listShortcuts({ withUnset }: { withUnset: boolean }): Promise<void> {
  const commands = await chrome.commands.getAll();
  const rows = ORDER.flatMap((name) => {
    const { description = "", shortcut } = commands.find((command) => command.name === name) ?? {};
    if (!shortcut && !withUnset) return [];
    const keys = shortcut
      ? make("kbd", {}, shortcut)
      : make("span", { className: "hint" }, text("noShortcut"));
    return make("li", { className: "row" }, make("span", {}, description), keys);
  });
  find(HTMLElement, "#shortcuts").replaceChildren(...rows);
}

export async function openShortcutSettings(): Promise<void> {
  const gecko = chrome.commands as { openShortcutSettings?: () => Promise<void> };
  await (gecko.openShortcutSettings?.() ?? chrome.tabs.create({ url: "chrome://extensions/shortcuts" }));
}
