"use strict";
(() => {
  // src/platform.ts
  var thunderbird = "composeAction" in chrome ? chrome : void 0;
  function isOwnPage(url) {
    return url?.startsWith(chrome.runtime.getURL("")) ?? false;
  }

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
  function onPreferencesChanged(listener) {
    chrome.storage.onChanged.addListener((changes) => {
      const changed = ["settings", "sites", "onByDefault", "privateSites"].filter((name) => name in changes);
      if (changed.length > 0) listener(changed);
    });
  }
  function siteName(address) {
    const url = URL.parse(address.replace(/^blob:/, ""));
    if (url?.protocol === FILES) return FILES;
    return url?.protocol.startsWith("http") ? url.hostname.replace(/^www\./, "") : "";
  }
  function siteIn(preferences2, name, isPrivate = false) {
    const lists = isPrivate ? [preferences2.privateSites, preferences2.sites] : [preferences2.sites];
    const chosen = lists.find((sites) => Object.hasOwn(sites, name))?.[name];
    return { on: preferences2.onByDefault, codeEditors: false, language: "", ...chosen };
  }

  // src/background/choices.ts
  var cached;
  onPreferencesChanged(() => cached = void 0);
  function preferences() {
    return cached ??= readPreferences();
  }
  function siteNameOf({ tab, url }) {
    return thunderbird ? MAIL : siteName(tab?.url ?? url ?? "");
  }
  async function siteOf(sender) {
    if (isOwnPage(sender.url)) return { on: true, codeEditors: false, language: "" };
    return siteIn(await preferences(), siteNameOf(sender), sender.tab?.incognito);
  }
  async function forgetPrivateSites() {
    if (Object.keys((await preferences()).privateSites).length === 0) return;
    const windows = await chrome.windows.getAll();
    if (!windows.some((window) => window.incognito)) await chrome.storage.session.remove("privateSites");
  }

  // src/background/tabs.ts
  async function tell(tab, message, frameId) {
    await chrome.tabs.sendMessage(tab, message, frameId === void 0 ? {} : { frameId }).catch(() => void 0);
  }
  async function tellAll(message) {
    for (const { id } of await chrome.tabs.query({})) if (id !== void 0) void tell(id, message);
  }

  // src/background/commands.ts
  var menus = thunderbird?.menus ?? chrome.contextMenus;
  async function createMenu() {
    await menus.removeAll();
    const context = thunderbird ? "compose_body" : "editable";
    menus.create({ id: "accent", title: chrome.i18n.getMessage("menuAccent"), contexts: [context] });
  }
  function relayCommands() {
    const relay = (command, tab) => {
      if (tab?.id !== void 0) void tell(tab.id, { kind: "command", command });
    };
    chrome.commands.onCommand.addListener((name, tab) => {
      relay(name, tab);
    });
    menus.onClicked.addListener((_click, tab) => {
      relay("accent", tab);
    });
  }

  // src/compose/messages.ts
  var SUBJECT = "subject";

  // src/background/mail.ts
  var SENDING_PATIENCE = 4e3;
  var SCRIPTS = ["js/content.js", "js/compose.js"];
  async function addScripts({ compose, scripting, tabs }) {
    if ((await scripting.compose.getRegisteredScripts()).length > 0) return;
    const open = await tabs.query({ type: "messageCompose" });
    await Promise.allSettled(open.map(({ id }) => compose.getComposeDetails(id)));
    await scripting.compose.registerScripts([{ id: "aigu", js: SCRIPTS }]);
    await Promise.allSettled(
      open.map(({ id }) => chrome.scripting.executeScript({ target: { tabId: id }, files: SCRIPTS }))
    );
  }
  function joinComposeWindows(messenger) {
    void addScripts(messenger);
    messenger.compose.onBeforeSend.addListener(async ({ id }, { subject }) => {
      if (id === void 0) return {};
      let accented = subject;
      const finished = Promise.allSettled([
        tell(id, { kind: "command", command: "settle" }),
        chrome.tabs.sendMessage(id, { kind: "sending" }).then((answer2) => accented = answer2 ?? subject)
      ]);
      await Promise.race([finished, new Promise((resolve) => setTimeout(resolve, SENDING_PATIENCE))]);
      return accented === subject ? {} : { details: { subject: accented } };
    });
  }
  async function answerAboutSubject(request, tab) {
    if (!thunderbird) return false;
    const { subject } = await thunderbird.compose.getComposeDetails(tab);
    if (request.kind === "readSubject") return subject;
    if (subject !== request.from) return false;
    await thunderbird.compose.setComposeDetails(tab, { subject: request.to });
    return true;
  }
  function isMailBody({ url }, field) {
    return thunderbird !== void 0 && !isOwnPage(url) && !field.startsWith(SUBJECT);
  }

  // src/background/connection.ts
  var HOST_NAME = "aigu";
  var Refusal = class extends Error {
  };
  var Connection = class {
    constructor(onNotice, onFailure) {
      this.onNotice = onNotice;
      this.onFailure = onFailure;
      this.port.onMessage.addListener((message) => {
        this.receive(message);
      });
      this.port.onDisconnect.addListener((port) => {
        const error = port.error ?? chrome.runtime.lastError;
        this.fail(error?.message ?? chrome.i18n.getMessage("hostStopped"));
      });
    }
    onNotice;
    onFailure;
    session = crypto.randomUUID();
    port = chrome.runtime.connectNative(HOST_NAME);
    pending = /* @__PURE__ */ new Map();
    lastId = 0;
    watchdog;
    ended = false;
    /** The host is given up if it spends more than `patience` milliseconds on this request. */
    request(method, params, patience) {
      return new Promise((resolve, reject) => {
        const id = ++this.lastId;
        this.port.postMessage({ jsonrpc: "2.0", id, method, params });
        this.pending.set(id, { resolve, reject, patience });
        if (this.pending.size === 1) this.watch();
      });
    }
    notify(method, params) {
      if (!this.ended) this.port.postMessage({ jsonrpc: "2.0", method, params });
    }
    get isBusy() {
      return this.pending.size > 0;
    }
    /** The host saves what it has learned, and exits, when its pipe closes. */
    close() {
      this.ended = true;
      clearTimeout(this.watchdog);
      this.port.disconnect();
    }
    fail(reason) {
      if (this.ended) return;
      this.close();
      this.onFailure(reason);
      for (const { reject } of this.pending.values()) reject(new Error(reason));
    }
    receive({ id, method, params, result, error }) {
      if (method === "window/showMessage" && params?.message) this.onNotice(params.message);
      if (method !== void 0 || id === void 0) return;
      const pending = this.pending.get(id);
      this.pending.delete(id);
      this.watch();
      if (error) pending?.reject(new Refusal(error.message));
      else pending?.resolve(result);
    }
    // The host answers in order, so only the oldest request's time is running.
    watch() {
      clearTimeout(this.watchdog);
      const [oldest] = this.pending.values();
      if (!oldest) return;
      this.watchdog = setTimeout(() => {
        this.fail(chrome.i18n.getMessage("hostSilent"));
      }, oldest.patience);
    }
  };

  // src/background/encryption.ts
  var FRESHNESS = 1e3;
  var look;
  var last = { text: "", gotEdits: false };
  function mayTeach({ text, typed, undo, action }) {
    if (undo || action && action !== "pause") return true;
    if (text === last.text) return false;
    return typed ? text.length <= last.text.length : !last.gotEdits;
  }
  async function isEncrypted({ tab, url }, request) {
    if (!thunderbird || tab?.id === void 0 || isOwnPage(url)) return false;
    if (look?.tab !== tab.id || Date.now() - look.time > FRESHNESS && mayTeach(request)) {
      const encrypted = thunderbird.compose.getComposeDetails(tab.id).then(
        (draft) => draft.selectedEncryptionTechnology?.encryptBody === true,
        () => true
      );
      look = { tab: tab.id, time: Date.now(), encrypted };
    }
    return look.encrypted;
  }
  function noteExchange({ text }, { edits }) {
    if (thunderbird) last = { text, gotEdits: edits.length > 0 };
  }

  // src/background/host.ts
  var START_PATIENCE = 6e4;
  var PATIENCE = 5e3;
  var FIRST_REST = 250;
  var LONGEST_REST = 1e4;
  var TOO_MANY_FAILURES = 3;
  var Host = class {
    constructor(surroundings) {
      this.surroundings = surroundings;
    }
    surroundings;
    /** The connection, once the host has answered `initialize`. */
    running;
    starting;
    hasFields = false;
    isWarm = false;
    failures = 0;
    restUntil = 0;
    dismissal;
    /** Rejects while a host that keeps failing is left to rest, so that each key does not start a process. */
    connectForField() {
      if (!this.starting && Date.now() < this.restUntil)
        return Promise.reject(new Error("The host is resting."));
      this.hasFields = true;
      return this.starting ??= this.start();
    }
    /** `extraTime` is what the request may take beyond a key's. */
    async askField(connection, params, extraTime2 = 0) {
      const patience = (this.isWarm ? PATIENCE : START_PATIENCE) + extraTime2;
      const reply = await connection.request("aigu/field", params, patience);
      if (this.failures >= TOO_MANY_FAILURES) this.surroundings.onTrouble("");
      this.failures = 0;
      this.isWarm ||= "typed" in params && params.typed === true;
      return reply;
    }
    /** Lends the host to one of the extension's pages. If nobody types, it ends `linger` ms after the work. */
    async lend(linger, work) {
      clearTimeout(this.dismissal);
      if (!this.starting) this.failures = 0;
      const connection = await (this.starting ??= this.start());
      try {
        return await work(connection);
      } finally {
        this.restUntil = 0;
        this.dismissal = setTimeout(() => {
          if (this.hasFields || connection.isBusy || connection !== this.running) return;
          this.forget();
          connection.close();
        }, linger);
      }
    }
    async sendSettings() {
      const connection = await this.starting?.catch(() => void 0);
      connection?.notify("workspace/didChangeConfiguration", { settings: await this.surroundings.settings() });
    }
    async start() {
      const initializationOptions = await this.surroundings.settings();
      const connection = new Connection(this.surroundings.onNotice, (reason) => {
        this.noteFailure(reason);
      });
      const locale = chrome.i18n.getMessage("locale");
      const capabilities = { experimental: { aiguWords: true } };
      const params = { processId: null, capabilities, locale, initializationOptions };
      try {
        await connection.request("initialize", params, START_PATIENCE);
      } catch (error) {
        connection.fail(error.message);
        throw error;
      }
      if (this.failures < TOO_MANY_FAILURES) this.surroundings.onTrouble("");
      return this.running = connection;
    }
    noteFailure(reason) {
      const rest = this.failures === 0 ? 0 : Math.min(FIRST_REST * 2 ** this.failures, LONGEST_REST);
      this.restUntil = Date.now() + rest;
      this.failures++;
      if (!this.running || this.failures >= TOO_MANY_FAILURES) this.surroundings.onTrouble(reason);
      this.forget();
    }
    forget() {
      this.starting = this.running = void 0;
      this.hasFields = this.isWarm = false;
    }
  };

  // src/background/toolbar.ts
  var button = thunderbird?.composeAction ?? chrome.action;
  var LOOKS = {
    on: { icon: "on", badge: "", title: "titleOn" },
    off: { icon: "off", badge: "", title: "titleOff" },
    offInField: { icon: "off", badge: "", title: "titleOffInField" },
    notConnected: { icon: "off", badge: "!", title: "titleNotConnected" }
  };
  var TAB_PREFIX = "tab/";
  var keyOf = (tab) => `${TAB_PREFIX}${tab}`;
  async function lastTrouble() {
    return (await chrome.storage.local.get({ trouble: "" })).trouble;
  }
  async function paint(record) {
    const site = record?.site ?? (thunderbird ? MAIL : "");
    let look2 = LOOKS.on;
    if (record && record.field !== "on") look2 = LOOKS.offInField;
    if (await lastTrouble()) look2 = LOOKS.notConnected;
    const isOn = siteIn(await preferences(), site, record?.isPrivate).on;
    if (!isOn && (record ?? look2 === LOOKS.on)) look2 = LOOKS.off;
    const where = record ? { tabId: record.tab } : {};
    const path = { 16: `/icons/${look2.icon}-16.png`, 32: `/icons/${look2.icon}-32.png` };
    await Promise.allSettled([
      button.setIcon({ ...where, path }),
      button.setBadgeText({ ...where, text: look2.badge }),
      button.setTitle({ ...where, title: chrome.i18n.getMessage(look2.title) })
    ]);
  }
  var queue = Promise.resolve();
  function inTurn(job) {
    queue = queue.then(job).catch(reportError);
  }
  function paintAll() {
    inTurn(async () => {
      await button.setBadgeBackgroundColor({ color: "#f2b01e" });
      await paint();
      const stored = await chrome.storage.session.get(null);
      for (const [key, record] of Object.entries(stored)) if (key.startsWith(TAB_PREFIX)) await paint(record);
    });
  }
  function showTrouble(trouble) {
    inTurn(async () => {
      if (trouble === await lastTrouble()) return;
      await chrome.storage.local.set({ trouble });
      paintAll();
    });
  }
  function showTab(record) {
    inTurn(async () => {
      await chrome.storage.session.set({ [keyOf(record.tab)]: record });
      await paint(record);
    });
  }
  function forgetTab(tab) {
    inTurn(() => chrome.storage.session.remove(keyOf(tab)));
  }
  async function fieldStateIn(tab) {
    const stored = await chrome.storage.session.get(keyOf(tab));
    return stored[keyOf(tab)]?.field ?? "on";
  }

  // src/background/relay.ts
  var WORDS_PATIENCE = 3e4;
  var WORDS_LINGER = 6e4;
  var lastTypist;
  var host = new Host({
    settings: async () => (await preferences()).settings,
    onNotice: (text) => {
      if (lastTypist?.tab?.id !== void 0)
        void tell(lastTypist.tab.id, { kind: "notice", text }, lastTypist.frameId);
    },
    onTrouble: showTrouble
  });
  function fieldName(sender, page, id) {
    return [sender.tab?.id, sender.frameId, page, id].join("/");
  }
  function extraTime({ text, action }) {
    return text.length / (action === "accent" ? 10 : 100);
  }
  async function relayField(sender, page, request, session) {
    const site = await siteOf(sender);
    if (!site.on) return { status: "unavailable" };
    const params = {
      ...request,
      id: fieldName(sender, page, request.id),
      language: site.language || (isMailBody(sender, request.id) ? "mail" : "text"),
      private: request.private === true || sender.tab?.incognito === true || await isEncrypted(sender, request)
    };
    try {
      const connection = await host.connectForField();
      if (session !== void 0 && session !== connection.session) return { status: "restarted" };
      lastTypist = sender;
      const reply = await host.askField(connection, params, extraTime(request));
      noteExchange(request, reply);
      return { status: "answered", reply, session: connection.session };
    } catch (error) {
      return error instanceof Refusal ? { status: "refused", message: error.message } : { status: "unavailable" };
    }
  }
  async function closeField(sender, page, id) {
    if (!host.running) return;
    const params = { id: fieldName(sender, page, id), action: "close" };
    await host.askField(host.running, params).catch(() => void 0);
  }
  async function relayWords(change) {
    try {
      const reply = await host.lend(WORDS_LINGER, (to) => to.request("aigu/words", change, WORDS_PATIENCE));
      return { status: "answered", words: reply.words };
    } catch (error) {
      return {
        status: error instanceof Refusal ? "refused" : "unavailable",
        message: error.message
      };
    }
  }
  function checkHost() {
    return host.lend(0, () => "").catch((error) => error.message);
  }

  // src/background/main.ts
  function showState(sender, field) {
    if (sender.tab?.id === void 0 || isOwnPage(sender.url)) return;
    showTab({ tab: sender.tab.id, site: siteNameOf(sender), isPrivate: sender.tab.incognito, field });
  }
  async function answer(message, sender) {
    switch (message.kind) {
      case "field":
        return relayField(sender, message.page, message.request, message.session);
      case "close":
        return closeField(sender, message.page, message.id);
      case "site":
        return siteOf(sender);
      case "state":
        showState(sender, message.state);
        return;
      case "arrived":
        if (sender.frameId === 0) showState(sender, "on");
        return;
      case "readSubject":
      case "writeSubject":
        return sender.tab?.id === void 0 ? void 0 : answerAboutSubject(message, sender.tab.id);
      default:
        return isOwnPage(sender.url) ? answerOwnPage(message) : void 0;
    }
  }
  function answerOwnPage(request) {
    switch (request.kind) {
      case "check":
        return checkHost();
      case "words":
        return relayWords(request.change);
      case "fieldState":
        return fieldStateIn(request.tab);
    }
  }
  async function startUp() {
    paintAll();
    await createMenu();
    if (await lastTrouble()) await checkHost();
  }
  chrome.runtime.onMessage.addListener((message, sender, respond) => {
    answer(message, sender).then(respond, () => {
      respond();
    });
    return true;
  });
  chrome.runtime.onStartup.addListener(() => void startUp());
  chrome.runtime.onInstalled.addListener(({ reason }) => {
    void startUp();
    if (reason === "install") void chrome.tabs.create({ url: "/welcome.html" });
  });
  onPreferencesChanged((changed) => {
    if (changed.includes("settings")) void host.sendSettings();
    if (changed.every((name) => name === "settings")) return;
    paintAll();
    void tellAll({ kind: "siteChanged" });
  });
  chrome.tabs.onRemoved.addListener(forgetTab);
  chrome.windows.onRemoved.addListener(() => void forgetPrivateSites());
  relayCommands();
  if (thunderbird) joinComposeWindows(thunderbird);
})();
