// The status bar item, and the contexts in which Aigu's keys apply.
import { commands, type ExtensionContext, StatusBarAlignment, window } from "vscode";
import { switched, typists } from "./documents";
import { COMMIT_BOX } from "./gestures";
import { server, type Status } from "./server";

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
  item.command = "aigu.toggle";

  function update(): void {
    const document = window.activeTextEditor?.document;
    const isOn = document !== undefined && typists.has(document);
    const isOnInCommitBox = [...typists.keys()].some(({ languageId }) => languageId === COMMIT_BOX);
    item.text = isOn ? LABELS[server.status] : "Aigu[off]";
    item.tooltip = `Turn French accents ${isOn ? "off" : "on"} in this document`;
    if (document) item.show();
    else item.hide();
    void commands.executeCommand("setContext", "aigu.isOn", isOn);
    void commands.executeCommand("setContext", "aigu.isOnInCommitBox", isOnInCommitBox);
  }

  update();
  return [
    item,
    switched.event(update),
    server.statusChanged.event(update),
    window.onDidChangeActiveTextEditor(update),
  ];
}
