"use strict";
(() => {
  // src/platform.ts
  var thunderbird = "composeAction" in chrome ? chrome : void 0;

  // src/preferences.ts
  var MAIL = "mail:";
  var FILES = "file:";
  async function readPreferences() {
    const [stored, { privateSites }] = await Promise.all([
      chrome.storage.local.get({ settings: {}, sites: {}, onByDefault: true }),
      chrome.storage.session.get({ privateSites: {} })
    ]);
    return { ...stored, privateSites };
  }
  function siteName(address) {
    const url = URL.parse(address.replace(/^blob:/, ""));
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
  function changeSite(name, change, isPrivate = false) {
    return update((preferences) => {
      const site = { [name]: { ...siteIn(preferences, name, isPrivate), ...change } };
      return isPrivate ? chrome.storage.session.set({ privateSites: { ...preferences.privateSites, ...site } }) : chrome.storage.local.set({ sites: { ...preferences.sites, ...site } });
    });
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
    return labels.map(([language2, label]) => new Option(label, language2, false, language2 === chosen));
  }
  function siteLabel(name) {
    if (name === MAIL) return text("allMail");
    return name === FILES ? text("localFiles") : name;
  }

  // src/popup/main.ts
  var FIELD_NOTES = {
    on: "",
    protected: "fieldProtected",
    code: "fieldCode",
    unsupported: "fieldUnsupported"
  };
  var on = find(HTMLInputElement, "#on");
  var language = find(HTMLSelectElement, "#language");
  var codeEditors = find(HTMLInputElement, "#codeEditors");
  var known = { site: "", field: "on", trouble: "" };
  function draw() {
    const isMended = !on.checked || known.field === "code" && codeEditors.checked;
    const name = known.site ? isMended ? "" : FIELD_NOTES[known.field] : "pageOutOfReach";
    const note = find(HTMLElement, "#note");
    note.hidden = !name;
    note.textContent = name && text(name);
    let state = on.checked && !name ? "on" : "off";
    if (known.trouble) state = "notConnected";
    const pill = find(HTMLElement, "#state");
    pill.className = `pill ${state}`;
    pill.textContent = text(`state_${state}`);
    find(HTMLElement, "#trouble").hidden = !known.trouble;
    find(HTMLElement, "#site").hidden = !known.site;
    language.disabled = codeEditors.disabled = !on.checked;
  }
  async function siteInTab(tab) {
    if (thunderbird) return MAIL;
    const asked = chrome.tabs.sendMessage(tab, { kind: "where" }, { frameId: 0 });
    return siteName(await asked.catch(() => void 0) ?? "");
  }
  async function showTab({ id = -1, incognito }) {
    [known.site, known.field] = await Promise.all([siteInTab(id), ask({ kind: "fieldState", tab: id })]);
    const site = siteIn(await readPreferences(), known.site, incognito);
    find(HTMLElement, "#siteName").textContent = siteLabel(known.site);
    on.checked = site.on;
    codeEditors.checked = site.codeEditors;
    language.append(...languageOptions(site.language));
    const change = (choice) => {
      draw();
      return changeSite(known.site, choice, incognito);
    };
    on.onchange = () => change({ on: on.checked });
    language.onchange = () => change({ language: language.value });
    codeEditors.onchange = () => change({ codeEditors: codeEditors.checked });
  }
  function opens(selector, open) {
    find(HTMLButtonElement, selector).onclick = async () => {
      await open();
      close();
    };
  }
  async function openPage(url) {
    const { windowId } = await chrome.tabs.create({ url });
    await chrome.windows.update(windowId, { focused: true });
  }
  async function start() {
    const checked = ask({ kind: "check" });
    const [tab] = await chrome.tabs.query({ active: true, currentWindow: true });
    if (tab) await showTab(tab);
    draw();
    on.focus();
    known.trouble = await checked;
    draw();
  }
  translatePage();
  find(HTMLElement, "#forSites").hidden = thunderbird !== void 0;
  if (thunderbird) find(HTMLElement, "#onLabel").textContent = text("onInMail");
  opens("#options", () => thunderbird ? openPage("/options.html") : chrome.runtime.openOptionsPage());
  opens("#help", () => openPage("/welcome.html"));
  opens("#mend", () => openPage("/welcome.html"));
  void listShortcuts({ withUnset: false });
  void start();
})();
