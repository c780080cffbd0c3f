// Telling the user. A message may quote their text, which must not become a link or an icon.
import { commands, window } from "vscode";

export function tell(text: string): void {
  window.setStatusBarMessage(text.replaceAll("$(", "\\$("), 6000);
}

/** With a `setting`, a button opens that. VS Code then also shows a long text whole. */
export function warn(text: string, setting?: string): void {
  const buttons = setting ? ["Open Setting"] : [];
  void window.showWarningMessage(text.replaceAll("](", "] ("), ...buttons).then((pressed) => {
    if (pressed) void commands.executeCommand("workbench.action.openSettings", setting);
  });
}
