// The commands of the palette, of Aigu's keys and of its status item.
import { commands, type Disposable, type TextDocument } from "vscode";
import { follow, typists } from "./documents";
import { currentDocument, locate, type Place, refocus } from "./focus";
import { tell } from "./messages";
import type { Action, Span } from "./protocol";
import { find } from "./search";
import { server } from "./server";
import { choices, standing } from "./switches";

type Scope = (place: Place) => Span[];

const selected: Scope = ({ document, selections }) =>
  selections
    .filter(({ isEmpty }) => !isEmpty)
    .map(({ start, end }) => ({ start: document.offsetAt(start), end: document.offsetAt(end) }));

const whole: Scope = ({ document }) => [{ start: 0, end: document.getText().length }];

/** Ask for `action` on each range of `scope`, or at the cursor if there is none. */
async function ask(action: Action["action"], scope?: Scope, count?: number): Promise<void> {
  const place = await locate();
  if (!place?.selections[0]) return;
  const { on, reason = "" } = standing(place.document);
  if (!on) {
    tell(`Aigu is off here: ${reason}. A click on its status turns it on`);
  } else if (server.status === "missing") {
    tell(server.complaint);
  } else {
    const typist = typists.get(place.document);
    const cursor = place.document.offsetAt(place.selections[0].active);
    const ranges = scope?.(place) ?? [];
    for (const range of ranges) typist?.act(action, { cursor, range });
    if (ranges.length === 0) typist?.act(action, { cursor, count });
  }
}

function toggle(document?: TextDocument): void {
  if (!document) return;
  choices.set(document, { on: !standing(document).on, reason: "you turned it off" });
  follow(document);
}

const HANDLERS: Record<string, (argument?: unknown) => unknown> = {
  cycle: (count) => ask("cycle", undefined, Number.isInteger(count) ? Number(count) : undefined),
  accent: () => ask("accent", selected),
  accentDocument: () => ask("accent", whole),
  strip: () => ask("strip", selected),
  stripDocument: () => ask("strip", whole),
  always: () => ask("always"),
  never: () => ask("never"),
  find,
  toggle: async () => toggle((await locate())?.document),
  // The click has taken the keyboard, and each space would press the item again.
  toggleByClick() {
    toggle(currentDocument());
    return refocus();
  },
  async settleAndCommit() {
    const place = await locate();
    if (place) await typists.get(place.document)?.settle();
    await commands.executeCommand("scm.acceptInput");
  },
};

export function registerCommands(): Disposable[] {
  return Object.entries(HANDLERS).map(([name, handler]) => commands.registerCommand(`aigu.${name}`, handler));
}
