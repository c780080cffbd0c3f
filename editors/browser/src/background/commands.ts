// The shortcuts and the context menu, which the content script carries out.
import type { Command } from "../messages";
import { thunderbird } from "../platform";
import { tell } from "./tabs";

const menus = thunderbird?.menus ?? chrome.contextMenus;

export async function createMenu(): Promise<void> {
  await menus.removeAll();
  const context = (thunderbird ? "compose_body" : "editable") as "editable";
  menus.create({ id: "accent", title: chrome.i18n.getMessage("menuAccent"), contexts: [context] });
}

export function relayCommands(): void {
  const relay = (command: Command, tab?: chrome.tabs.Tab) => {
    if (tab?.id !== undefined) void tell(tab.id, { kind: "command", command });
  };
  // The manifest names each shortcut after its command.
  chrome.commands.onCommand.addListener((name, tab) => {
    relay(name as Command, tab);
  });
  menus.onClicked.addListener((_click, tab) => {
    relay("accent", tab);
  });
}
