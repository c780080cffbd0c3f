// Telling the user. A message may quote their text, which must not become a link or an icon.
import { window } from "vscode";

export function tell(text: string): void {
  window.setStatusBarMessage(text.replaceAll("$(", "\\$("), 6000);
}

export function warn(text: string): void {
  void window.showWarningMessage(text.replaceAll("](", "] ("));
}
