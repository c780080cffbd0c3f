// The commands of the palette and of Aigu's keys.
import { commands, type Disposable, Range, type TextEditor, window } from "vscode";
import { choose, inCommitBox, typists } from "./documents";
import { tell } from "./messages";
import type { Action } from "./protocol";
import { server } from "./server";

/** Ask for `action` on each of `ranges`, or at the cursor if there is none. */
function ask(action: Action, ranges: (editor: TextEditor) => Range[] = () => [], count?: number): void {
  const editor = window.activeTextEditor;
  const sync = editor && typists.get(editor.document)?.sync;
  if (!editor || !sync) {
    tell("Aigu is off here; a click on its status turns it on");
  } else if (server.status === "missing") {
    tell("Aigu not found; run `aigu doctor`");
  } else {
    const { document } = editor;
    const cursor = document.offsetAt(editor.selection.active);
    const chosen = ranges(editor);
    for (const { start, end } of chosen) {
      sync.command({ action, cursor, range: [document.offsetAt(start), document.offsetAt(end)] });
    }
    if (chosen.length === 0) sync.command({ action, cursor, count });
  }
}

function selections(editor: TextEditor): Range[] {
  return editor.selections.filter(({ isEmpty }) => !isEmpty);
}

function whole({ document }: TextEditor): Range[] {
  return [new Range(0, 0, document.lineCount, 0)];
}

const HANDLERS: Record<string, (argument?: unknown) => unknown> = {
  toggle() {
    const document = window.activeTextEditor?.document;
    if (document) choose(document, !typists.has(document));
  },
  cycle(count) {
    ask("cycle", undefined, Number.isInteger(count) ? Number(count) : undefined);
  },
  cycleInCommitBox() {
    const sync = inCommitBox()?.sync;
    sync?.command({ action: "cycle", cursor: sync.cursor });
  },
  async settleAndCommit() {
    await inCommitBox()?.settle();
    await commands.executeCommand("scm.acceptInput");
  },
};

const REQUESTS: Record<string, Parameters<typeof ask>> = {
  accent: ["accent", selections],
  accentDocument: ["accent", whole],
  strip: ["strip", selections],
  stripDocument: ["strip", whole],
  always: ["always"],
  never: ["never"],
};

export function registerCommands(): Disposable[] {
  return [
    ...Object.entries(HANDLERS).map(([name, handler]) => commands.registerCommand(`aigu.${name}`, handler)),
    ...Object.entries(REQUESTS).map(([name, request]) =>
      commands.registerCommand(`aigu.${name}`, () => {
        ask(...request);
      }),
    ),
  ];
}
