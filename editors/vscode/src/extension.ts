import type { ExtensionContext } from "vscode";
import { registerCommands } from "./commands";
import { typists, watchDocuments } from "./documents";
import { watchFocus } from "./focus";
import { showHints } from "./hints";
import { offerCompletions } from "./search";
import { server } from "./server";
import { showStatus } from "./status";

// For the tests, which wait until the server owes nothing.
export { server, typists };

export function activate({ subscriptions }: ExtensionContext): void {
  subscriptions.push(...watchFocus(), ...watchDocuments(), ...showHints(), ...showStatus());
  subscriptions.push(...registerCommands(), offerCompletions());
}

export function deactivate(): Promise<void> {
  for (const typist of typists.values()) typist.close();
  typists.clear();
  server.stop();
  return server.ended;
}
