// The status bar item, and the contexts in which Aigu's keys apply.
import { commands, type ExtensionContext, StatusBarAlignment, window } from "vscode";
import { switched, typists } from "./documents";
import { currentDocument, focusChanged } from "./focus";
import { isCommitBox } from "./gestures";
import { server, type Status } from "./server";
import { standing } from "./switches";

const LABELS: Record<Status, string> = {
  stopped: "Aigu",
  starting: "Aigu…",
  ready: "Aigu",
  down: "Aigu[down]",
  missing: "Aigu[missing]",
};

export function showStatus(): ExtensionContext["subscriptions"] {
  const item = window.createStatusBarItem("status", StatusBarAlignment.Right);
  item.name = "Aigu";
  item.command = "aigu.toggleByClick";

  function update(): void {
    const edited = window.activeTextEditor?.document;
    const isOnInCommitBox = [...typists.keys()].some(isCommitBox);
    void commands.executeCommand("setContext", "aigu.isOn", edited !== undefined && standing(edited).on);
    void commands.executeCommand("setContext", "aigu.isOnInCommitBox", isOnInCommitBox);
    const document = currentDocument();
    if (!document) return item.hide();
    const { on, reason = "" } = standing(document);
    const [icon, where] = isCommitBox(document)
      ? ["$(git-commit) ", "the commit box"]
      : ["", "this document"];
    item.text = icon + (on ? LABELS[server.status] : "Aigu[off]");
    item.tooltip = on
      ? `Turn French accents off in ${where}`
      : `Turn French accents on in ${where}. Off: ${reason}`;
    item.show();
  }

  update();
  return [item, switched.event(update), focusChanged.event(update), server.statusChanged.event(update)];
}
