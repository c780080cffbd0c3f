// Underlines and their quick fixes. The server chooses both, in LSP's own terms.
import {
  CodeAction,
  type CodeActionContext,
  CodeActionKind,
  CodeActionTriggerKind,
  commands,
  DecorationRangeBehavior,
  Diagnostic,
  DiagnosticSeverity,
  type ExtensionContext,
  languages,
  Range,
  type TextDocument,
  window,
  WorkspaceEdit,
} from "vscode";
import { switched, typists } from "./documents";
import { server } from "./server";

type Extent = Record<"start" | "end", { line: number; character: number }>;

interface Hints {
  uri: string;
  diagnostics: { range: Extent; message: string }[];
}

interface Fix {
  title: string;
  edit?: { changes: Record<string, { range: Extent; newText: string }[]> };
  command?: object;
}

const SOURCE = "Aigu";
const RUN_FIX = "aigu.runFix";

const diagnostics = languages.createDiagnosticCollection("aigu");
// VS Code marks a hint with three dots, under the first letters only.
const underline = window.createTextEditorDecorationType({
  textDecoration: "underline dotted var(--vscode-editorHint-foreground, gray); text-underline-offset: 4px",
  rangeBehavior: DecorationRangeBehavior.ClosedClosed,
});

function toRange({ start, end }: Extent): Range {
  return new Range(start.line, start.character, end.line, end.character);
}

function draw(): void {
  for (const editor of window.visibleTextEditors) {
    editor.setDecorations(underline, diagnostics.get(editor.document.uri) ?? []);
  }
}

function show({ uri, diagnostics: hints }: Hints): void {
  const sync = [...typists.values()].find((typist) => typist.sync.name === uri)?.sync;
  if (!sync) return;
  const converted = hints.map(({ range, message }) =>
    Object.assign(new Diagnostic(toRange(range), message, DiagnosticSeverity.Hint), { source: SOURCE }),
  );
  diagnostics.set(sync.document.uri, converted);
  draw();
}

/** Take away the hints that no server will bring up to date. */
function clearOrphans(): void {
  const followed = server.ready ? [...typists.keys()].map(({ uri }) => uri.toString()) : [];
  for (const [uri] of [...diagnostics]) if (!followed.includes(uri.toString())) diagnostics.delete(uri);
  draw();
}

function toAction(document: TextDocument, { title, edit, command }: Fix): CodeAction {
  const action = new CodeAction(title, CodeActionKind.QuickFix);
  if (command) action.command = { title, command: RUN_FIX, arguments: [command] };
  for (const { range, newText } of Object.values(edit?.changes ?? {}).flat()) {
    (action.edit ??= new WorkspaceEdit()).replace(document.uri, toRange(range), newText);
  }
  return action;
}

async function provideCodeActions(
  document: TextDocument,
  range: Range,
  context: CodeActionContext,
): Promise<CodeAction[]> {
  const hint = context.diagnostics.find(({ source }) => source === SOURCE);
  const { version } = document;
  const [sync, process] = [typists.get(document)?.sync, server.ready];
  // VS Code also asks at each move of the cursor, and would show its light bulb on most words.
  if (!sync || !process || !(hint ?? context.triggerKind === CodeActionTriggerKind.Invoke)) return [];
  await sync.send();
  const { start, end } = hint?.range ?? range;
  const fixes = await process.request<Fix[]>("textDocument/codeAction", {
    textDocument: { uri: sync.name },
    range: { start, end },
    context: { only: ["quickfix"] },
  });
  return document.version === version ? (fixes ?? []).map((fix) => toAction(document, fix)) : [];
}

export function showHints(): ExtensionContext["subscriptions"] {
  return [
    diagnostics,
    underline,
    server.hintsPublished.event((params) => show(params as Hints)),
    server.statusChanged.event(clearOrphans),
    switched.event(clearOrphans),
    window.onDidChangeVisibleTextEditors(draw),
    languages.registerCodeActionsProvider(
      "*",
      { provideCodeActions },
      { providedCodeActionKinds: [CodeActionKind.QuickFix] },
    ),
    commands.registerCommand(RUN_FIX, (command: object) =>
      server.ready?.request("workspace/executeCommand", command),
    ),
  ];
}
