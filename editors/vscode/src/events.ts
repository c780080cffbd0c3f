import type { Event } from "vscode";

/** Wait until `event` next fires. */
export function next(event: Event<unknown>): Promise<void> {
  return new Promise((resolve) => {
    const listener = event(() => {
      listener.dispose();
      resolve();
    });
  });
}
