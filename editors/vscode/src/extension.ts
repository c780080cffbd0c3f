import { setTimeout as sleep } from "node:timers/promises";
import type { ExtensionContext } from "vscode";
import { registerCommands } from "./commands";
import { typists, watchDocuments } from "./documents";
import { watchFocus } from "./focus";
import { showHints } from "./hints";
import { offerCompletions } from "./search";
import { server } from "./server";
import { showStatus } from "./status";

const PATIENCE_FOR_LAST_CHANGES = 1000;

// For the tests, which wait until the server owes nothing.
export { server, typists };

export function activate({ subscriptions }: ExtensionContext): void {
  subscriptions.push(...watchFocus(), ...watchDocuments(), ...showHints(), ...showStatus());
  subscriptions.push(...registerCommands(), offerCompletions());
}

/** VS Code waits for this, and on Windows then ends the server. It must have saved by then. */
export async function deactivate(): Promise<void> {
  const unsent = Array.from(typists.values(), async ({ sync }) => sync.sending);
  if (server.ready) await Promise.race([Promise.allSettled(unsent), sleep(PATIENCE_FOR_LAST_CHANGES)]);
  for (const typist of typists.values()) typist.close();
  typists.clear();
  server.stop();
  await server.ended;
}
