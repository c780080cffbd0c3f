"use strict";
(() => {
  // src/platform.ts
  var thunderbird = "composeAction" in chrome ? chrome : void 0;
  function setupName() {
    if (thunderbird) return "thunderbird";
    if (chrome.runtime.getURL("").startsWith("moz-")) return "firefox";
    const { userAgentData } = navigator;
    const brands = userAgentData?.brands.map(({ brand }) => brand) ?? [];
    if (brands.includes("Brave")) return "brave";
    if (brands.includes("Microsoft Edge")) return "edge";
    return brands.includes("Google Chrome") ? "chrome" : "chromium";
  }

  // src/requests.ts
  function ask(request) {
    return chrome.runtime.sendMessage(request);
  }

  // src/ui/dom.ts
  function text(name, ...substitutions) {
    return chrome.i18n.getMessage(name, substitutions);
  }
  function find(kind, selector, root = document) {
    const found = root.querySelector(selector);
    if (!(found instanceof kind)) throw new Error(`The page has no ${selector}.`);
    return found;
  }
  function make(tag, properties, ...children) {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children);
    return element;
  }
  function translatePage() {
    document.documentElement.lang = text("locale");
    for (const element of document.querySelectorAll("[data-text]")) {
      element.textContent = text(element.dataset.text ?? "");
    }
    for (const element of document.querySelectorAll("[data-placeholder]")) {
      element.placeholder = text(element.dataset.placeholder ?? "");
    }
  }

  // src/ui/setup.ts
  var COPIED_TIME = 2e3;
  function commandLine(command) {
    const copy = make("button", { ariaLabel: text("copyNamed", command) }, text("copy"));
    copy.onclick = async () => {
      await navigator.clipboard.writeText(command);
      copy.textContent = text("copied");
      setTimeout(() => copy.textContent = text("copy"), COPIED_TIME);
    };
    return make("div", { className: "command" }, make("code", {}, command), copy);
  }
  function watchSetup(check2) {
    const panel = find(HTMLElement, "#setup");
    const reason = make("p", { className: "hint", role: "status" });
    const show = (trouble) => {
      panel.hidden = !trouble;
      reason.textContent = text("setupReason", trouble);
    };
    const checkAgain = async () => {
      reason.textContent = text("checking");
      show(await check2());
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
        make("p", {}, text("setupSandbox"))
      )
    );
    addEventListener("focus", () => {
      if (!panel.hidden) void checkAgain();
    });
    void checkAgain();
    return show;
  }

  // src/ui/shortcuts.ts
  var ORDER = ["cycle", "spellings", "accent", "strip"];
  async function listShortcuts({ withUnset }) {
    const commands = await chrome.commands.getAll();
    const rows = ORDER.flatMap((name) => {
      const { description = "", shortcut } = commands.find((command) => command.name === name) ?? {};
      if (!shortcut && !withUnset) return [];
      const keys = shortcut ? make("kbd", {}, shortcut) : make("span", { className: "hint" }, text("noShortcut"));
      return make("li", { className: "row" }, make("span", {}, description), keys);
    });
    find(HTMLElement, "#shortcuts").replaceChildren(...rows);
  }

  // src/welcome/main.ts
  async function check() {
    const trouble = await ask({ kind: "check" });
    const state = find(HTMLElement, "#state");
    state.className = trouble ? "pill notConnected" : "pill on";
    state.textContent = text(trouble ? "state_notConnected" : "ready");
    return trouble;
  }
  translatePage();
  if (thunderbird) find(HTMLElement, "#where").textContent = text("tipMail");
  find(HTMLButtonElement, "#options").onclick = () => chrome.runtime.openOptionsPage();
  watchSetup(check);
  void listShortcuts({ withUnset: false });
})();
