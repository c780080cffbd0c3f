// Turning what the user does in a document into events for the server.
import { setTimeout as sleep } from "node:timers/promises";
import type { Selection, TextDocumentChangeEvent } from "vscode";
import { gestureOf, isCommitBox, mayOpenComposition } from "./gestures";
import type { Action, Change, Span } from "./protocol";
import { server, type Status } from "./server";
import { option } from "./settings";
import type { Sync } from "./sync";

// VS Code gives all extensions together 1.5 s before it saves.
const PATIENCE: Partial<Record<Status, number>> = { ready: 500, starting: 1200 };
// Nothing warns of a click on Commit, so the last word must be done while the hand goes to the mouse.
const PAUSE_IN_COMMIT_BOX = 400;

/** Return where `offset` is after `changes`. Text inserted just there goes after it. */
function moved(offset: number, changes: Change[]): number {
  for (const { start, end, text } of changes) {
    if (start < offset) offset = Math.max(offset - (end - start) + text.length, start);
  }
  return offset;
}

export class Typist {
  /** What the user's last change wrote. */
  private written = { start: 0, text: "" };
  private pause?: NodeJS.Timeout;

  constructor(readonly sync: Sync) {}

  changed(event: TextDocumentChangeEvent): void {
    const { sync } = this;
    const gesture = sync.isOwn(event) ? undefined : gestureOf(event, sync.cursor);
    const changes = event.contentChanges.map(({ rangeOffset, rangeLength, text }) => ({
      start: rangeOffset,
      end: rangeOffset + rangeLength,
      text,
      typed: gesture === "key" || gesture === "word",
      undo: gesture === "undo",
    }));
    void sync.send(changes);
    const [last, ...above] = changes;
    if (!last || !gesture) {
      sync.cursor = moved(sync.cursor, changes);
      this.written.start = moved(this.written.start, changes);
      return;
    }
    if (gesture === "reload") sync.reopen();
    sync.mustKeepLength = gesture === "key" && mayOpenComposition(last.text, this.written.text);
    this.written = { start: moved(last.start, above), text: last.text };
    sync.cursor = this.written.start + last.text.length;
    sync.isWaiting = true;
    // An edit now would change the text under an input method.
    const mayBeComposing = gesture === "word" || gesture === "phrase";
    // The server knows of one cursor, and would take the words at the others for finished.
    sync.isHeld = mayBeComposing || (gesture === "key" && above.length > 0 && /^[a-z\d]$/i.test(last.text));
    this.waitForPause(!mayBeComposing);
  }

  selected(selections: readonly Selection[]): void {
    const { sync, written } = this;
    const cursors = selections.map(({ active }) => sync.document.offsetAt(active));
    if (cursors.includes(sync.cursor)) return;
    const nearby = cursors.find((at) => at > written.start && at <= written.start + written.text.length);
    sync.cursor = nearby ?? cursors[0] ?? 0;
    // Whatever was being composed has been left.
    if (nearby === undefined) sync.isHeld = sync.mustKeepLength = false;
    if (!sync.isWaiting || sync.isHeld) return;
    void sync.send();
    this.waitForPause(true);
  }

  act(action: Action["action"], more?: { cursor: number; range?: Span; count?: number }): void {
    const { sync } = this;
    this.waitForPause(false);
    sync.isHeld = false;
    if (action !== "pause") sync.mustKeepLength = false;
    sync.cursor = more?.cursor ?? sync.cursor;
    if (more ?? sync.isWaiting) void sync.send([{ action, cursor: sync.cursor, ...more }]);
  }

  /** Have the last word accented. The promise is kept after a moment at most. */
  async settle(): Promise<void> {
    this.act("settle");
    await Promise.race([this.sync.sending, sleep(PATIENCE[server.status] ?? 0)]);
  }

  close(): void {
    this.waitForPause(false);
    this.sync.close();
  }

  private waitForPause(isWanted: boolean): void {
    clearTimeout(this.pause);
    const delay = Math.min(option("pause"), isCommitBox(this.sync.document) ? PAUSE_IN_COMMIT_BOX : Infinity);
    this.pause = isWanted && delay > 0 ? setTimeout(() => this.act("pause"), delay) : undefined;
  }
}
