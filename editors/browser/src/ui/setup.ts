// The panel that says what to run when the host is missing.
import { setupName } from "../platform";
import { find, make, text } from "./dom";

const COPIED_TIME = 2000;

function commandLine(command: string): HTMLElement {
  const copy = make("button", { ariaLabel: text("copyNamed", command) }, text("copy"));
  copy.onclick = async () => {
    await navigator.clipboard.writeText(command);
    copy.textContent = text("copied");
    setTimeout(() => (copy.textContent = text("copy")), COPIED_TIME);
  };
  return make("div", { className: "command" }, make("code", {}, command), copy);
}

/** Fills `#setup`, and calls `check` now, at its button, and when the user comes back from the terminal. */
export function watchSetup(check: () => Promise<string>): (trouble: string) => void {
  const panel = find(HTMLElement, "#setup");
  const reason = make("p", { className: "hint", role: "status" });
  const show = (trouble: string) => {
    panel.hidden = !trouble;
    reason.textContent = text("setupReason", trouble);
  };
  const checkAgain = async () => {
    reason.textContent = text("checking");
    show(await check());
  };
  panel.append(
    make("h2", {}, text("setupTitle")),
    make("p", {}, text("setupRun")),
    commandLine(`aigu setup ${setupName()}`),
    make("button", { className: "primary", onclick: checkAgain }, text("checkAgain")),
    reason,
    make(
      "details",
      {},
      make("summary", {}, text("setupMore")),
      make("p", {}, text("setupInstall")),
      commandLine("uv tool install ."),
      make("p", {}, text("setupDoctor")),
      commandLine("aigu doctor"),
      make("p", {}, text("setupSandbox")),
    ),
  );
  addEventListener("focus", () => {
    if (!panel.hidden) void checkAgain();
  });
  void checkAgain();
  return show;
}
