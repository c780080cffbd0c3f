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

  // src/preferences.ts
  var DEFAULT_SETTINGS = {
    spelling: "traditional",
    capitals: true,
    ligatures: true,
    doubts: true,
    learn: true,
    window: 4
  };
  var MAIL = "mail:";
  var FILES = "file:";
  async function readPreferences() {
    const [stored, { privateSites }] = await Promise.all([
      chrome.storage.local.get({ settings: {}, sites: {}, onByDefault: true }),
      chrome.storage.session.get({ privateSites: {} })
    ]);
    return { ...stored, privateSites };
  }
  function onPreferencesChanged(listener) {
    chrome.storage.onChanged.addListener((changes) => {
      const changed = ["settings", "sites", "onByDefault", "privateSites"].filter((name) => name in changes);
      if (changed.length > 0) listener(changed);
    });
  }
  function siteName(address2) {
    const url = URL.parse(address2.replace(/^blob:/, ""));
    if (url?.protocol === FILES) return FILES;
    return url?.protocol.startsWith("http") ? url.hostname.replace(/^www\./, "") : "";
  }
  function siteIn(preferences, name, isPrivate = false) {
    const lists = isPrivate ? [preferences.privateSites, preferences.sites] : [preferences.sites];
    const chosen = lists.find((sites) => Object.hasOwn(sites, name))?.[name];
    return { on: preferences.onByDefault, codeEditors: false, language: "", ...chosen };
  }
  async function update(write) {
    await navigator.locks.request("preferences", async () => write(await readPreferences()));
  }
  function changeSettings(change2) {
    return update(({ settings }) => chrome.storage.local.set({ settings: { ...settings, ...change2 } }));
  }
  function changeSite(name, change2, isPrivate = false) {
    return update((preferences) => {
      const site = { [name]: { ...siteIn(preferences, name, isPrivate), ...change2 } };
      return isPrivate ? chrome.storage.session.set({ privateSites: { ...preferences.privateSites, ...site } }) : chrome.storage.local.set({ sites: { ...preferences.sites, ...site } });
    });
  }
  function forgetSite(name) {
    return update(({ sites }) => {
      const others = Object.entries(sites).filter(([other]) => other !== name);
      return chrome.storage.local.set({ sites: Object.fromEntries(others) });
    });
  }
  function setOnByDefault(onByDefault2) {
    return chrome.storage.local.set({ onByDefault: onByDefault2 });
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
  function replaceRows(list2, rows, fallback) {
    const controls = (row3) => [
      ...row3?.querySelectorAll("input, select, button") ?? []
    ];
    const focused = document.activeElement;
    const place = [...list2.children].findIndex((row3) => row3.contains(focused));
    const column = controls(list2.children[place]).indexOf(focused);
    list2.replaceChildren(...rows);
    if (place >= 0) (controls(rows[place] ?? rows.at(-1))[column] ?? fallback).focus();
  }
  function removeButton(name, onclick) {
    return make(
      "button",
      { className: "quiet", ariaLabel: text("removeNamed", name), onclick },
      text("remove")
    );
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
  async function openShortcutSettings() {
    const gecko = chrome.commands;
    await (gecko.openShortcutSettings?.() ?? chrome.tabs.create({ url: "chrome://extensions/shortcuts" }));
  }

  // src/requests.ts
  function ask(request) {
    return chrome.runtime.sendMessage(request);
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
  function watchSetup(check) {
    const panel = find(HTMLElement, "#setup");
    const reason = make("p", { className: "hint", role: "status" });
    const show2 = (trouble) => {
      panel.hidden = !trouble;
      reason.textContent = text("setupReason", trouble);
    };
    const checkAgain = async () => {
      reason.textContent = text("checking");
      show2(await check());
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
    return show2;
  }

  // src/options/dictionary.ts
  var MOST_ROWS = 200;
  var FEW_ROWS = 8;
  var UP_TO_EIGHT_WORDS = /^(?:[\p{L}\p{M}\p{Pd}'’]+(?:\s+|$)){1,8}$/u;
  var word = find(HTMLInputElement, "#word");
  var search = find(HTMLInputElement, "#search");
  var entries = [];
  var showTrouble;
  function folded(spelling2) {
    return spelling2.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  }
  function row({ word: word2, kind }) {
    return make(
      "li",
      { className: "row" },
      make("span", { className: "word", lang: "fr" }, word2),
      make("span", { className: "hint" }, text(`kind_${kind}`)),
      removeButton(word2, () => void change({ remove: word2, kind }))
    );
  }
  function draw() {
    search.hidden = entries.length <= FEW_ROWS && !search.value;
    const wanted = folded(search.value.trim());
    const found = entries.filter((entry) => folded(entry.word).includes(wanted));
    replaceRows(find(HTMLElement, "#words"), found.slice(0, MOST_ROWS).map(row), word);
    let note = "";
    if (found.length === 0) note = text(entries.length === 0 ? "noWords" : "noMatch");
    if (found.length > MOST_ROWS) note = text("moreWords", String(found.length - MOST_ROWS));
    find(HTMLElement, "#wordsNote").textContent = note;
  }
  async function change(wanted) {
    const outcome = await ask({ kind: "words", change: wanted });
    const trouble = outcome.status === "unavailable" ? outcome.message : "";
    showTrouble(trouble);
    find(HTMLFieldSetElement, "#addWord fieldset").disabled = trouble !== "";
    find(HTMLElement, "#wordError").textContent = outcome.status === "refused" ? outcome.message : "";
    if (trouble) find(HTMLElement, "#wordsNote").textContent = text("wordsNeedHost");
    if (outcome.status === "answered") {
      entries = outcome.words.sort((one, other) => one.word.localeCompare(other.word, "fr"));
      if (word.value.trim() === wanted.add) word.value = "";
      draw();
    }
    return trouble;
  }
  function startDictionary() {
    showTrouble = watchSetup(() => change({}));
    search.oninput = draw;
    search.ariaLabel = text("search");
    find(HTMLFormElement, "#addWord").onsubmit = async (event) => {
      event.preventDefault();
      const add = word.value.trim();
      if (!UP_TO_EIGHT_WORDS.test(add)) find(HTMLElement, "#wordError").textContent = text("notAWord", add);
      else await change({ add, kind: find(HTMLSelectElement, "#kind").value });
    };
    document.addEventListener("visibilitychange", () => {
      if (!document.hidden) void change({});
    });
  }

  // src/options/settings.ts
  var SWITCHES = ["capitals", "ligatures", "doubts", "learn"];
  var spelling = find(HTMLSelectElement, "#spelling");
  var windowSize = find(HTMLInputElement, "#window");
  function showSettings(chosen) {
    const settings = { ...DEFAULT_SETTINGS, ...chosen };
    for (const name of SWITCHES) find(HTMLInputElement, `#${name}`).checked = settings[name];
    spelling.value = settings.spelling;
    windowSize.valueAsNumber = settings.window;
  }
  function startSettings() {
    for (const name of SWITCHES) {
      const control = find(HTMLInputElement, `#${name}`);
      control.onchange = () => changeSettings({ [name]: control.checked });
    }
    spelling.onchange = () => changeSettings({ spelling: spelling.value });
    windowSize.onchange = async () => {
      if (windowSize.reportValidity()) await changeSettings({ window: windowSize.valueAsNumber });
    };
  }

  // src/ui/sites.ts
  var LANGUAGES = {
    markdown: "Markdown",
    latex: "LaTeX",
    typst: "Typst",
    html: "HTML",
    rst: "reStructuredText",
    asciidoc: "AsciiDoc",
    org: "Org"
  };
  function languageOptions(chosen) {
    const labels = Object.entries({ "": text("plainText"), ...LANGUAGES });
    return labels.map(([language, label]) => new Option(label, language, false, language === chosen));
  }
  function siteLabel(name) {
    if (name === MAIL) return text("allMail");
    return name === FILES ? text("localFiles") : name;
  }

  // src/options/sites.ts
  var onByDefault = find(HTMLInputElement, "#onByDefault");
  var address = find(HTMLInputElement, "#address");
  var list = find(HTMLElement, "#sites tbody");
  function row2(name, site) {
    const label = siteLabel(name);
    const named = (column) => `${text(column)}, ${label}`;
    const toggle = (choice, column) => {
      const control = make("input", { type: "checkbox", role: "switch", ariaLabel: named(column) });
      control.checked = site[choice];
      control.onchange = () => changeSite(name, { [choice]: control.checked });
      return control;
    };
    const language = make("select", { ariaLabel: named("language") }, ...languageOptions(site.language));
    language.onchange = () => changeSite(name, { language: language.value });
    const controls = [
      toggle("on", "state_on"),
      language,
      toggle("codeEditors", "codeEditorsColumn"),
      removeButton(label, () => void forgetSite(name))
    ];
    return make(
      "tr",
      {},
      make("th", { scope: "row" }, label),
      ...controls.map((control) => make("td", {}, control))
    );
  }
  function showSites(preferences) {
    onByDefault.checked = preferences.onByDefault;
    const names = Object.keys(preferences.sites).sort();
    find(HTMLElement, "#sites").hidden = names.length === 0;
    replaceRows(
      list,
      names.map((name) => row2(name, siteIn(preferences, name))),
      address
    );
  }
  function typedSite(typed) {
    const name = siteName(typed.includes("://") ? typed : `https://${typed}`);
    return /[%*]/.test(name) ? "" : name;
  }
  function startSites() {
    onByDefault.onchange = () => setOnByDefault(onByDefault.checked);
    find(HTMLFormElement, "#addSite").onsubmit = async (event) => {
      event.preventDefault();
      const name = typedSite(address.value.trim());
      find(HTMLElement, "#siteError").textContent = name ? "" : text("notASite", address.value);
      if (!name) return;
      address.value = "";
      await changeSite(name, { on: !onByDefault.checked });
    };
  }

  // src/options/main.ts
  async function show() {
    const preferences = await readPreferences();
    showSettings(preferences.settings);
    showSites(preferences);
    await listShortcuts({ withUnset: true });
  }
  translatePage();
  find(HTMLElement, "#sitesSection").hidden = thunderbird !== void 0;
  find(HTMLButtonElement, "#changeShortcuts").onclick = openShortcutSettings;
  startSettings();
  startSites();
  startDictionary();
  onPreferencesChanged(() => void show());
  addEventListener("focus", () => void listShortcuts({ withUnset: true }));
  void show();
})();
