// When to ask for accents: at the end of a word, and for the last one on a pause, on leaving or on saving.
import { setTimeout as sleep } from "node:timers/promises";
import { Range, type Selection, type TextDocumentChangeEvent } from "vscode";
import { moved } from "./changes";
import { isRespelling } from "./edits";
import { type Gesture, gestureOf, mayOpenComposition } from "./gestures";
import { server } from "./server";
import { option } from "./settings";
import type { Sync } from "./sync";

// VS Code gives all extensions together 1.5 s before it saves.
const PATIENCE = { ready: 500, starting: 1200 };
const LONGEST_WORD = 64;

export class Typist {
  /** Whether the last word may still be bare. */
  private isUnsettled = false;
  private gesture: Gesture = "other";
  private previousKey = "";
  private pause?: NodeJS.Timeout;

  constructor(readonly sync: Sync) {}

  /** An edit now would end a run of undos, or change the text under an input method. */
  private get mustNotEdit(): boolean {
    return this.gesture === "undo" || this.gesture === "word" || this.gesture === "phrase";
  }

  changed(event: TextDocumentChangeEvent): void {
    const { sync } = this;
    const [last, ...above] = event.contentChanges;
    if (!last) return;
    if (event.reason === undefined && isRespelling(event.contentChanges, sync.respelling)) {
      sync.record(event.contentChanges, false);
      return;
    }
    const gesture = gestureOf(event, sync.cursor);
    sync.record(event.contentChanges, gesture === "key" || gesture === "word");
    if (gesture === "reload") sync.restart();
    sync.cursor = moved(last.rangeOffset + last.text.length, above);
    const endsWord = gesture === "key" && /[^a-z\d]/i.test(last.text);
    // Just after a stop, a letter turns the word before into an address.
    const mayHideWord = gesture === "key" && /[.:]/.test(this.previousKey);
    if (endsWord || mayHideWord || sync.round) sync.round = "round";
    sync.mustKeepLength = gesture === "key" && mayOpenComposition(last.text, this.previousKey);
    this.previousKey = last.text;
    this.isUnsettled = true;
    this.gesture = gesture;
    // The server knows of one cursor, and would take the words at the others for finished.
    sync.isHeld = this.mustNotEdit || (gesture === "key" && above.length > 0 && !endsWord);
    this.waitForPause();
    void sync.pump();
  }

  selected({ active }: Selection): void {
    const { sync } = this;
    const [from, to] = [sync.cursor, sync.document.offsetAt(active)];
    sync.cursor = to;
    if (from === to || !this.isUnsettled || this.mustNotEdit) return;
    const isNear = Math.abs(to - from) < LONGEST_WORD;
    const passed = isNear ? sync.document.getText(new Range(sync.document.positionAt(from), active)) : " ";
    if (/\P{L}/u.test(passed) && !sync.isHeld) {
      this.isUnsettled = sync.mustKeepLength = false;
      sync.round ??= "round";
      void sync.pump();
    } else {
      // A pause leaves a word alone while the cursor is in the middle of mending it.
      this.waitForPause();
    }
  }

  /** Have the last word accented. The promise is kept after a moment at most. */
  async settle(): Promise<void> {
    const { sync } = this;
    clearTimeout(this.pause);
    if (this.isUnsettled || sync.round) sync.round = "settle";
    this.isUnsettled = sync.isHeld = sync.mustKeepLength = false;
    void sync.pump();
    const deadline = Date.now() + PATIENCE[server.status === "ready" ? "ready" : "starting"];
    while (!sync.isIdle && server.status !== "missing" && Date.now() < deadline) await sleep(5);
  }

  /** The user has gone elsewhere. What they undid last, they may come back to redo. */
  left(): void {
    if (this.gesture !== "undo") void this.settle();
  }

  close(): void {
    clearTimeout(this.pause);
    this.sync.close();
  }

  private waitForPause(): void {
    clearTimeout(this.pause);
    if (this.mustNotEdit || option("pause") <= 0) return;
    this.pause = setTimeout(() => {
      this.sync.round = "pause";
      this.sync.isHeld = false;
      void this.sync.pump();
    }, option("pause"));
  }
}
