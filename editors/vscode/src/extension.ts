import type { ExtensionContext } from "vscode";
import { registerCommands } from "./commands";
import { typists, watchDocuments } from "./documents";
import { showHints } from "./hints";
import { server } from "./server";
import { showStatus } from "./status";

export function activate(context: ExtensionContext): void {
  context.subscriptions.push(...watchDocuments(), ...showHints(), ...showStatus(), ...registerCommands());
}

export function deactivate(): void {
  for (const typist of typists.values()) typist.close();
  typists.clear();
  server.stop();
}
