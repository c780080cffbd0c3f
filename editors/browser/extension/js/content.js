"use strict";
(() => {
  // src/messages.ts
  var page = crypto.getRandomValues(new Uint32Array(2)).join("-");
  async function send(message) {
    try {
      return await chrome.runtime.sendMessage(message) ?? void 0;
    } catch {
      return void 0;
    }
  }
  async function askField(request, session) {
    return await send({ kind: "field", page, request, session }) ?? { status: "unavailable" };
  }
  function closeField(id) {
    void send({ kind: "close", page, id });
  }
  async function askSite() {
    return await send({ kind: "site" }) ?? { on: false, codeEditors: false, language: "" };
  }
  function reportState(state) {
    void send({ kind: "state", state });
  }
  function listen(hear) {
    chrome.runtime.onMessage.addListener((message, _sender, respond) => {
      if (!["command", "siteChanged", "notice"].includes(message.kind)) return false;
      const work = hear(message);
      void work?.finally(respond);
      return work !== void 0;
    });
  }

  // src/content/focus.ts
  function isControl(element) {
    return element instanceof HTMLInputElement || element instanceof HTMLTextAreaElement;
  }
  function* ancestry(element) {
    for (let node = element; node; node = node instanceof ShadowRoot ? node.host : node.parentNode) {
      if (node.nodeType === Node.ELEMENT_NODE) yield node;
    }
  }
  function activeField() {
    let element = document.activeElement;
    while (element?.shadowRoot?.activeElement) element = element.shadowRoot.activeElement;
    if (!(element instanceof HTMLElement)) return void 0;
    if (isControl(element)) return element;
    if (element.isContentEditable) return element === document.documentElement ? document.body : element;
    return drawsItsOwnText(element) ? element : void 0;
  }
  function drawsItsOwnText(element) {
    return "editContext" in element && Boolean(element.editContext);
  }

  // src/content/passwords.ts
  var passwords = /* @__PURE__ */ new WeakSet();
  var observer = new MutationObserver(note);
  function note(records) {
    for (const { target, oldValue } of records)
      if (oldValue?.toLowerCase() === "password") passwords.add(target);
  }
  function watchPasswords(root) {
    observer.observe(root, { subtree: true, attributeFilter: ["type"], attributeOldValue: true });
  }
  function isOrWasPassword(input) {
    note(observer.takeRecords());
    if (input.type === "password") passwords.add(input);
    return passwords.has(input);
  }

  // src/content/eligibility.ts
  var PRIVATE_AUTOCOMPLETE = /password|username|email|one-time-code|webauthn|\b(cc|tel|url|impp)\b/i;
  var PRIVATE_INPUT_MODE = /^(email|url|tel|numeric|decimal)$/i;
  var PRIVATE_NAME = new RegExp(
    String.raw`\b(pass(word|wd|phrase|code)?|pwd|mdp|mot de passe|secret|token|login|user( ?(name|id))?|` + String.raw`identifiant|utilisateur|pseudo|e? ?mail|courriel|url|t?otp|2fa|mfa|pin|code|captcha|` + String.raw`card ?(number|no)?|cc|cv[cv]|iban)\b`
  );
  var PROSE_NAME = /\b(subject|objet|sujet|title|titre|body|message|comment|search|recherche\w*|description|(first|last|full) ?name)\b/;
  var LONGEST_LABEL = 30;
  var UNSUPPORTED = ".monaco-editor, .CodeMirror, .ace_editor, .xterm, .DraftEditor-root, [data-slate-editor]";
  var OFF_SCREEN = -1e3;
  var SMALLEST_FIELD = 3;
  var failures = /* @__PURE__ */ new WeakSet();
  function noteFailure(element) {
    failures.add(element);
  }
  function hasPrivateName(input) {
    const labels = Array.from(input.labels ?? [], (label) => label.textContent.trim());
    const words = [...labels, input.getAttribute("aria-label") ?? "", input.placeholder].filter((label) => label.length <= LONGEST_LABEL).concat(input.name, input.id).join(" ").replace(/([a-z])([A-Z])/g, "$1 $2").replace(/[_\W]+|\d+\b/g, " ").toLowerCase();
    return PRIVATE_NAME.test(words) && !PROSE_NAME.test(words);
  }
  function isInLoginForm(input) {
    const inputs = Array.from(input.form?.querySelectorAll("input") ?? []);
    const names = inputs.filter((other) => !isOrWasPassword(other) && ["text", "email"].includes(other.type));
    return names.length === 1 && inputs.some(isOrWasPassword);
  }
  function isMarkedPrivate(element) {
    if (PRIVATE_AUTOCOMPLETE.test(element.getAttribute("autocomplete") ?? "")) return true;
    if (PRIVATE_INPUT_MODE.test(element.inputMode)) return true;
    if (!(element instanceof HTMLInputElement)) return false;
    return isOrWasPassword(element) || !["text", "search"].includes(element.type);
  }
  function isProtected(element) {
    if (isMarkedPrivate(element) || isControl(element) && element.readOnly) return true;
    if (!["", "none"].includes(getComputedStyle(element).getPropertyValue("-webkit-text-security")))
      return true;
    return element instanceof HTMLInputElement && (hasPrivateName(element) || isInLoginForm(element));
  }
  function refusesSpellChecking(element) {
    for (const holder of ancestry(element)) {
      const value = holder.getAttribute("spellcheck");
      if (value !== null) return value.toLowerCase() === "false";
    }
    return false;
  }
  function isHidden(element) {
    if (innerHeight < SMALLEST_FIELD) return true;
    if (!isControl(element)) return false;
    const { right, bottom, height } = element.getBoundingClientRect();
    const isAway = Math.min(right + scrollX, bottom + scrollY) < OFF_SCREEN;
    return isAway || height < SMALLEST_FIELD || getComputedStyle(element).opacity === "0";
  }
  function stateOf(element, readsCodeEditors) {
    if (isProtected(element)) return "protected";
    if (failures.has(element) || element.closest(UNSUPPORTED)) return "unsupported";
    if (drawsItsOwnText(element) || isHidden(element)) return "unsupported";
    return refusesSpellChecking(element) && !readsCodeEditors ? "code" : "on";
  }

  // src/content/layer.css
  var layer_default = '/* The colours are those of extension/controls.css. */\n:host {\n  all: initial !important;\n  display: contents !important;\n}\n\n[popover] {\n  position: fixed;\n  inset: auto;\n  box-sizing: border-box;\n  margin: 0;\n}\n\n.mirror {\n  overflow: hidden;\n  padding: 0;\n  border: 0;\n  background: none;\n  color: transparent;\n  pointer-events: none;\n  user-select: none;\n  forced-color-adjust: none;\n}\n\n.mirror > div {\n  box-sizing: border-box;\n}\n\n.menu,\n.toast {\n  color-scheme: light dark;\n  border: 1px solid light-dark(#d5d0ca, #4a4850);\n  border-radius: 9px;\n  background: light-dark(#ffffff, #242327);\n  box-shadow: 0 6px 20px rgb(0 0 0 / 18%);\n  color: light-dark(#211f24, #eeecf0);\n  font:\n    14px/1.4 system-ui,\n    sans-serif;\n}\n\n.menu {\n  min-width: 170px;\n  max-width: 100vw;\n  max-height: 100vh;\n  padding: 5px;\n  cursor: default;\n  user-select: none;\n}\n\n.menu [role^="menuitem"] {\n  position: relative;\n  padding: 4px 12px 4px 28px;\n  border-radius: 5px;\n}\n\n.menu [role="menuitem"] {\n  color: light-dark(#625e68, #aeaab5);\n  font-size: 13px;\n}\n\n.menu [aria-checked="true"] {\n  font-weight: 600;\n}\n\n.menu [aria-checked="true"]::before {\n  content: "";\n  position: absolute;\n  top: 7px;\n  left: 11px;\n  width: 4px;\n  height: 9px;\n  border: solid;\n  border-width: 0 2px 2px 0;\n  rotate: 45deg;\n}\n\n.menu .active,\n.menu:not(:has(.active)) [role^="menuitem"]:hover {\n  outline: 1px solid transparent;\n  background: light-dark(#b4372f, #ff8f85);\n  color: light-dark(#ffffff, #2b0d0a);\n}\n\n.menu hr {\n  margin: 5px 6px;\n  border: 0;\n  border-top: 1px solid light-dark(#e5e1dc, #39373e);\n}\n\n/* For screen readers: the focus stays in the field, so they are told which item is chosen. */\n.spoken {\n  position: absolute;\n  clip-path: inset(50%);\n  top: 0;\n}\n\n.toast {\n  right: 16px;\n  bottom: 16px;\n  max-width: min(440px, 100vw - 32px);\n  padding: 9px 14px;\n  border-left: 4px solid light-dark(#b4372f, #ff8f85);\n  pointer-events: none;\n}\n';

  // src/content/layer.ts
  var UNDERLINE = "underline dotted 2px #4d8dff";
  var layer;
  function create(tag, attributes = {}, text = "") {
    const element = document.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    element.textContent = text;
    return element;
  }
  function makeLayer() {
    const host = create("aigu-layer", { contenteditable: "false" });
    const root = host.attachShadow({ mode: "closed" });
    return { host, root, style: root.appendChild(create("style", {}, layer_default)) };
  }
  function show(part) {
    layer ??= makeLayer();
    const field = activeField();
    const dialog = field && Array.from(ancestry(field)).find((holder) => holder.matches("dialog:modal"));
    const parent = dialog ?? document.documentElement;
    if (layer.host.parentNode !== parent) parent.append(layer.host);
    part.popover = "manual";
    if (part.parentNode !== layer.root) layer.root.append(part);
    part.togglePopover(true);
  }
  function hide(part) {
    part.remove();
    if (layer && !layer.style.nextSibling) layer.host.remove();
  }
  function isOnLayer(event) {
    return layer !== void 0 && event.composedPath().includes(layer.host);
  }

  // src/content/mirror.ts
  var COPIED_STYLES = `direction font-family font-feature-settings font-kerning font-size font-stretch
  font-style font-variant font-variation-settings font-weight letter-spacing line-height overflow-wrap
  padding-left padding-right padding-top tab-size text-align text-indent text-rendering text-transform
  white-space word-break word-spacing`.split(/\s+/);
  var CHECK_EVERY = 250;
  var Mirror = class {
    constructor(field, check) {
      this.field = field;
      this.check = check;
    }
    field;
    check;
    frame;
    sheet = create("div");
    /** The lines above the first word. They seldom change, and so are not laid out again. */
    above = this.sheet.appendChild(create("div"));
    lines = this.sheet.appendChild(create("div"));
    spans = [];
    words = [];
    drawn = { above: "", lines: "", spans: "" };
    watching;
    request;
    underline(spans) {
      this.spans = spans;
      if (spans.length) this.watch();
      else this.remove();
    }
    boxOf(span) {
      this.draw([span]);
      const box = (this.words[0] ?? this.field).getBoundingClientRect();
      if (this.spans.length) this.draw(this.spans);
      else this.remove();
      return box;
    }
    drawSoon = () => {
      this.request ??= requestAnimationFrame(() => {
        this.request = void 0;
        if (this.spans.length) this.draw(this.spans);
      });
    };
    watch() {
      this.drawSoon();
      if (this.watching) return;
      const { signal } = this.watching = new AbortController();
      for (const target of [window, this.field]) {
        target.addEventListener("scroll", this.drawSoon, { capture: true, passive: true, signal });
      }
      const timer2 = setInterval(() => {
        this.check();
        this.drawSoon();
      }, CHECK_EVERY);
      signal.addEventListener("abort", () => {
        clearInterval(timer2);
      });
    }
    remove() {
      this.watching?.abort();
      if (this.frame) hide(this.frame);
      this.watching = this.frame = void 0;
    }
    draw(spans) {
      this.frame ??= create("div", { class: "mirror", "aria-hidden": "true" });
      if (this.sheet.parentNode !== this.frame) this.frame.append(this.sheet);
      show(this.frame);
      this.place(this.frame);
      this.fill(spans);
      this.hideCoveredWords();
    }
    place(frame) {
      const { field, sheet: sheet2 } = this;
      const [box, style] = [field.getBoundingClientRect(), getComputedStyle(field)];
      const px = (length) => `${length}px`;
      const width = px(box.width - (field.offsetWidth - field.clientWidth));
      const [left, top] = [px(box.left + field.clientLeft), px(box.top + field.clientTop)];
      Object.assign(frame.style, { left, top, width, height: px(field.clientHeight) });
      const isOneLine = field instanceof HTMLInputElement;
      const innerHeight2 = field.clientHeight - parseFloat(style.paddingTop) - parseFloat(style.paddingBottom);
      const own = isOneLine ? { "white-space": "pre", "line-height": px(innerHeight2) } : {};
      for (const name of COPIED_STYLES)
        sheet2.style.setProperty(name, own[name] ?? style.getPropertyValue(name));
      sheet2.style.translate = `${px(-field.scrollLeft)} ${px(-field.scrollTop)}`;
    }
    fill(spans) {
      const { value } = this.field;
      const start = value.lastIndexOf("\n", spans[0]?.start) + 1;
      const end = value.indexOf("\n", spans.at(-1)?.end);
      const above = value.slice(0, start);
      const lines = value.slice(start, end < 0 ? void 0 : end);
      const previous = this.drawn;
      this.drawn = { above, lines, spans: JSON.stringify(spans) };
      if (above !== previous.above) this.above.textContent = above;
      if (lines === previous.lines && this.drawn.spans === previous.spans) return;
      this.lines.replaceChildren();
      let done = start;
      this.words = spans.map((span) => {
        const word = create("span", {}, value.slice(span.start, span.end));
        Object.assign(word.style, { textDecoration: UNDERLINE, textUnderlineOffset: "3px" });
        this.lines.append(value.slice(done, span.start), word);
        done = span.end;
        return word;
      });
      this.lines.append(lines.slice(done - start));
    }
    /** The copy is above the page's own menus and bars, which the field may be under. */
    hideCoveredWords() {
      const root = this.field.getRootNode();
      const areSeen = this.words.map((word) => {
        const { x, y, width, height } = word.getBoundingClientRect();
        return root.elementFromPoint(x + width / 2, y + height / 2) === this.field;
      });
      this.words.forEach((word, index) => word.style.visibility = areSeen[index] ? "" : "hidden");
    }
  };

  // src/content/surface.ts
  function execute(command, text) {
    document.execCommand(command, false, text);
  }
  function replaceSelection(text) {
    execute(text ? "insertText" : "delete", text);
  }
  async function letEditorReact() {
    for (let turn = 0; turn < 12; turn++) await Promise.resolve();
  }

  // src/content/text.ts
  var CHUNK = 512;
  var LONGEST_WORD = 64;
  var ignoringAccents = new Intl.Collator("en", { sensitivity: "case" });
  function agreement(limit, agree) {
    let length = 0;
    for (const step of [CHUNK * 16, CHUNK, 16, 1]) {
      while (length + step <= limit && agree(length, length + step)) length += step;
    }
    return length;
  }
  function difference(old, text) {
    const shorter = Math.min(old.length, text.length);
    const head = agreement(shorter, (from, to) => old.slice(from, to) === text.slice(from, to));
    const fromEnd = (whole, from, to) => whole.slice(whole.length - to, whole.length - from);
    const tail = agreement(shorter - head, (from, to) => fromEnd(old, from, to) === fromEnd(text, from, to));
    return { start: head, end: old.length - tail, text: text.slice(head, text.length - tail) };
  }
  function continues(previous, next) {
    return next.cursor > previous.cursor && next.text.slice(0, previous.cursor) === previous.text.slice(0, previous.cursor) && next.text.slice(next.cursor) === previous.text.slice(previous.cursor);
  }
  function wordBefore({ text, cursor }) {
    let start = cursor;
    while (cursor - start < LONGEST_WORD && /\p{L}/u.test(text.charAt(start - 1))) start--;
    return text.slice(start, cursor);
  }
  function lineAround({ text, cursor }) {
    const [before, after] = [text.slice(0, cursor), text.slice(cursor)];
    return `${before.slice(before.lastIndexOf("\n") + 1)}
${after.split("\n", 1).join()}`;
  }
  function differOnlyInAccents(one, other) {
    const { start, end, text } = difference(one, other);
    return ignoringAccents.compare(one.slice(start, end), text) === 0;
  }
  var growth = (edit) => edit.text.length - (edit.end - edit.start);
  function applied(text, edits) {
    return edits.reduce((now, edit) => now.slice(0, edit.start) + edit.text + now.slice(edit.end), text);
  }
  function moved(offset, edits) {
    return edits.reduce(
      (now, edit) => now >= edit.end ? now + growth(edit) : Math.min(now, edit.start + edit.text.length),
      offset
    );
  }
  function inverse(text, edits) {
    let shift = 0;
    const inOrder = edits.toReversed().map((edit) => {
      const start = edit.start + shift;
      shift += growth(edit);
      return { start, end: start + edit.text.length, text: text.slice(edit.start, edit.end) };
    });
    return inOrder.reverse();
  }
  function respelling(start, old, spelling) {
    const edits = [];
    let [from, to] = [0, 0];
    while (from < old.length && to < spelling.length) {
      const match = (taken2, given2) => differOnlyInAccents(old.slice(from, from + taken2), spelling.slice(to, to + given2));
      const [taken, given] = match(1, 1) ? [1, 1] : match(2, 1) ? [2, 1] : match(1, 2) ? [1, 2] : [1, 1];
      const text = spelling.slice(to, to + given);
      if (text !== old.slice(from, from + taken)) {
        edits.unshift({ start: start + from, end: start + from + taken, text });
      }
      [from, to] = [from + taken, to + given];
    }
    return edits;
  }

  // src/content/control.ts
  var FEW_EDITS = 16;
  var ControlSurface = class {
    constructor(element, onChange) {
      this.element = element;
      this.mirror = new Mirror(element, () => {
        onChange(false);
      });
    }
    element;
    mirror;
    read() {
      const { value: text, selectionStart, selectionEnd, selectionDirection } = this.element;
      const [start, end] = [selectionStart ?? 0, selectionEnd ?? 0];
      return selectionDirection === "backward" ? { text, anchor: end, cursor: start } : { text, anchor: start, cursor: end };
    }
    seemsToDiffer({ length }) {
      const { element } = this;
      return length !== (element instanceof HTMLTextAreaElement ? element.textLength : element.value.length);
    }
    async replace({ start, end, text }) {
      this.element.setSelectionRange(start, end);
      replaceSelection(text);
      await letEditorReact();
    }
    keepSelection() {
      const { selectionStart, selectionEnd, selectionDirection } = this.element;
      return (edits) => {
        const [start, end] = [moved(selectionStart ?? 0, edits), moved(selectionEnd ?? 0, edits)];
        this.element.setSelectionRange(start, end, selectionDirection ?? void 0);
      };
    }
    /** Each edit lays the field out again, so a long list becomes one edit a line. */
    grouped(edits) {
      if (edits.length <= FEW_EDITS) return edits;
      const { value } = this.element;
      const groups = [];
      for (const edit of edits) {
        const later = groups.at(-1);
        const between = value.slice(edit.end, later?.start);
        if (!later || between.includes("\n")) groups.push({ ...edit });
        else Object.assign(later, { start: edit.start, text: edit.text + between + later.text });
      }
      return groups;
    }
    underline(spans) {
      this.mirror.underline(spans);
    }
    boxOf(span) {
      return this.mirror.boxOf(span);
    }
    close() {
      this.mirror.underline([]);
    }
  };

  // src/content/conversation.ts
  var LONGEST_QUEUE = 64;
  var RETRY_DELAYS = [100, 600, 2e3];
  var LONG_TEXT = 1e4;
  var MID_WORD_DELAY = 300;
  var lastId = 0;
  var asOldText = ({ text, cursor }) => ({
    text,
    cursor,
    typed: false,
    private: true
  });
  var Conversation = class {
    constructor(opening, listener) {
      this.listener = listener;
      this.queue = [asOldText(opening)];
    }
    listener;
    id = String(++lastId);
    queue;
    session;
    answered;
    /** The unfinished word of that report, if keys made all of it. */
    typedWord = "";
    sending;
    failures = 0;
    timer;
    /** The reports that are yet to be sent. */
    get backlog() {
      return this.queue;
    }
    get isBusy() {
      return this.sending !== void 0 || this.queue.length > 0;
    }
    /** Resolves once the server has answered everything, or has failed. */
    async tell(report) {
      const last = this.queue.at(-1);
      if (last?.typesOn && report.typesOn) this.queue.pop();
      this.queue.push(report);
      if (this.queue.length > LONGEST_QUEUE) this.queue.splice(0, 2, ...this.queue.slice(1, 2).map(asOldText));
      this.failures = 0;
      if (report.typesOn && report.text.length > LONG_TEXT && wordBefore(report)) this.sendIn(MID_WORD_DELAY);
      else await this.send();
    }
    close() {
      clearTimeout(this.timer);
      this.queue = [];
      if (this.session) closeField(this.id);
    }
    send() {
      clearTimeout(this.timer);
      return this.sending ??= this.sendAll();
    }
    sendIn(delay) {
      clearTimeout(this.timer);
      this.timer = setTimeout(() => void this.send(), delay);
    }
    async sendAll() {
      try {
        await Promise.resolve();
        let report;
        while ((report = this.queue.shift()) && await this.sendOne(report)) ;
      } finally {
        this.sending = void 0;
      }
    }
    /** Gives false if there is no server to go on with. */
    async sendOne(report) {
      const isLatest = this.queue.length === 0;
      const hold = !isLatest || this.listener.mustHold();
      const request = { ...report, typesOn: void 0, id: this.id, hold, ahead: isLatest };
      const outcome = await askField(request, this.session);
      switch (outcome.status) {
        case "answered":
          this.session = outcome.session;
          this.remember(report);
          await this.listener.answered(report, outcome.reply);
          return true;
        case "restarted":
          this.queue = [...this.past, ...[report, ...this.queue].map(withoutLesson)];
          [this.session, this.answered, this.typedWord] = [void 0, void 0, ""];
          return true;
        case "refused":
          this.listener.unanswered(report, outcome.message);
          return true;
        case "unavailable":
          this.postpone(report);
          return false;
      }
    }
    /** What a new server must hear first: the text without the word being typed, then that word. */
    get past() {
      if (!this.answered) return [];
      const { text, cursor } = this.answered;
      const start = cursor - this.typedWord.length;
      const before = asOldText({ text: text.slice(0, start) + text.slice(cursor), cursor: start });
      return this.typedWord ? [before, { text, cursor, typed: true }] : [before];
    }
    remember(report) {
      const last = this.answered ?? report;
      const word = wordBefore(report);
      const isInPlace = report.text.length - report.cursor === last.text.length - last.cursor;
      const typedLength = this.typedWord.length + report.cursor - last.cursor;
      const isTyped = report.typed ? word.length <= typedLength : word === this.typedWord;
      [this.answered, this.typedWord] = [report, isInPlace && isTyped ? word : ""];
    }
    postpone(failed) {
      const reports = [failed, ...this.queue];
      for (const report of reports) if (report.action) this.listener.unanswered(report);
      this.queue = reports.filter((report) => !report.action);
      const delay = RETRY_DELAYS[this.failures++];
      if (delay) this.sendIn(delay);
    }
  };
  function withoutLesson(report) {
    return report.typed ? report : { ...report, private: true };
  }

  // src/content/gestures.ts
  var PATIENCE = 500;
  var AFTER_COMPOSITION = 60;
  var SCROLL_AFTER_KEY = 100;
  var MODIFIERS = ["Shift", "Control", "Alt", "AltGraph", "Meta", "CapsLock"];
  var ERASERS = ["Backspace", "Delete"];
  var TYPING = /^(insert(Text|CompositionText|Paragraph|LineBreak)|delete(Content|Word|Soft|Hard).*)$/;
  var lettersOf = (text) => text.toLowerCase().match(/\p{L}/gu) ?? [];
  var isModifier = (event) => MODIFIERS.includes(event.key);
  var isShortcut = (event) => (event.ctrlKey || event.metaKey) && !event.altKey;
  function historyStep(event) {
    if (event instanceof InputEvent) {
      return { historyUndo: "undo", historyRedo: "redo" }[event.inputType];
    }
    const key = isShortcut(event) && event.key.toLowerCase();
    if (key === "z") return event.shiftKey ? "redo" : "undo";
    return key === "y" ? "redo" : void 0;
  }
  function typedBy(event) {
    if (event instanceof InputEvent) return TYPING.test(event.inputType) ? event.data ?? "" : void 0;
    if (event.key === "Enter" || ERASERS.includes(event.key)) return "";
    return event.key.length === 1 && !event.ctrlKey && !event.metaKey && !event.altKey ? event.key : void 0;
  }
  var Gestures = class {
    constructor(onCalm) {
      this.onCalm = onCalm;
    }
    onCalm;
    cause = "page";
    /** What the keys that have not shown yet may add. */
    letters = "";
    timer;
    lastKeyAt = -Infinity;
    wasText = false;
    isKeyComing = false;
    isAfterDeadKey = false;
    isAfterComposition = false;
    isComposing = false;
    isPointerDown = false;
    /** Whether an edit now could upset what the user is in the middle of. */
    get isUnderWay() {
      const isSpelling = this.isComposing || this.isAfterComposition || this.isAfterDeadKey;
      return isSpelling || this.isKeyComing || this.isPointerDown;
    }
    /** Whether the page may still be scrolling to the last key. */
    get isRecent() {
      return performance.now() - this.lastKeyAt < SCROLL_AFTER_KEY;
    }
    get hasJustTyped() {
      return this.wasText && this.isRecent;
    }
    /** Takes a real `keydown` or `beforeinput`. Either may come alone, as editors cancel the first. */
    note(event) {
      const text = typedBy(event);
      [this.lastKeyAt, this.wasText] = [performance.now(), Boolean(text)];
      if (event instanceof KeyboardEvent) {
        if (!isModifier(event)) this.isAfterDeadKey = event.key === "Dead";
        this.isPointerDown = false;
        if (this.isComposing) return;
      } else {
        this.isKeyComing = event.inputType === "insertText";
        this.isAfterDeadKey = false;
      }
      if (text !== void 0) {
        this.letters = this.isComposing ? text : this.letters + text;
        this.expect("keys");
      } else if (historyStep(event)) this.expect("undo");
      else if (event instanceof InputEvent) {
        this.expect(event.inputType === "insertReplacementText" ? "choice" : "page");
      } else if (isShortcut(event)) this.expect("page");
    }
    startComposition() {
      this.isComposing = true;
      this.reset();
    }
    endComposition() {
      if (!this.isComposing) return;
      this.isComposing = false;
      this.isAfterComposition = true;
      this.expect(this.cause);
      setTimeout(() => {
        this.isAfterComposition = false;
        this.onCalm();
      }, AFTER_COMPOSITION);
    }
    leave() {
      this.isComposing = this.isAfterDeadKey = this.isPointerDown = false;
    }
    /** Tells who changed `old` into `text`. Keys answer only for their own letters. */
    explain(old, text) {
      const { cause } = this;
      const pressed = lettersOf(this.letters);
      this.reset();
      if (cause !== "keys") return cause;
      const added = lettersOf(difference(old, text).text);
      return added.length <= pressed.length && added.every((letter) => pressed.includes(letter)) ? "keys" : "page";
    }
    expect(cause) {
      this.cause = cause;
      clearTimeout(this.timer);
      if (this.isComposing) return;
      this.timer = setTimeout(() => {
        this.reset();
        this.onCalm();
      }, PATIENCE);
    }
    reset() {
      clearTimeout(this.timer);
      [this.cause, this.letters, this.isKeyComing] = ["page", "", false];
    }
  };

  // src/content/history.ts
  var LONGEST = 200;
  var MOST_STEPS = 200;
  function checksum(text) {
    let sum = text.length;
    for (let index = 0; index < text.length; index++) sum = Math.imul(sum, 31) + text.charCodeAt(index) | 0;
    return sum;
  }
  var History = class {
    entries = [];
    canRedo = false;
    /** Changes of style since the text last changed. They are the editor's to undo, and come first. */
    formattings = 0;
    mayFormat = false;
    /** The text has changed, and not by Aigu's hand. */
    noteChange() {
      [this.canRedo, this.mayFormat, this.formattings] = [false, false, 0];
    }
    expectFormatting() {
      this.mayFormat = true;
    }
    noteReshaping() {
      if (this.mayFormat) this.formattings++;
      this.mayFormat = false;
    }
    takeFormatting() {
      this.mayFormat = false;
      return this.formattings > 0 && this.formattings-- > 0;
    }
    add(text, edits) {
      this.noteChange();
      const [before, after] = [checksum(text), checksum(applied(text, edits))];
      this.entries.push({ before, after, edits, back: inverse(text, edits), isUndone: false });
      if (this.entries.length > LONGEST) this.entries.shift();
    }
    /** The edits that make this step, if the step is one of Aigu's. */
    take(step, text) {
      const sum = checksum(text);
      const entry = this.entries.findLast(
        ({ isUndone, before, after }) => step === "undo" ? !isUndone && after === sum : isUndone && before === sum && this.canRedo
      );
      if (!entry) return void 0;
      entry.isUndone = step === "undo";
      this.canRedo = true;
      return entry.isUndone ? entry.back : entry.edits;
    }
    /** Whether the editor's own history ends with an edit of Aigu's and its undoing. Asking forgets them. */
    takeUndone(text) {
      const sum = checksum(text);
      const index = this.entries.findIndex(({ isUndone, before }) => isUndone && before === sum);
      if (index >= 0) this.entries.length = index;
      return index >= 0;
    }
  };
  async function undoPastAccents(surface) {
    const start = surface.read().text;
    const restoreSelection = surface.keepSelection();
    const modifier = navigator.userAgent.includes("Mac") ? "metaKey" : "ctrlKey";
    const key = { key: "z", code: "KeyZ", keyCode: 90, [modifier]: true };
    for (let count = 0; count < MOST_STEPS; count++) {
      const press = new KeyboardEvent("keydown", { ...key, bubbles: true, cancelable: true, composed: true });
      if (surface.element.dispatchEvent(press)) execute("undo");
      await letEditorReact();
      if (!differOnlyInAccents(start, surface.read().text)) return;
    }
    restoreSelection([]);
  }

  // src/content/flat-text.ts
  var MARK = "\uFFFC";
  var FILLER = /[\ufeff\u200b\u2060]/;
  var FILLERS = new RegExp(FILLER, "g");
  var QUOTED_MAIL = `blockquote[type=cite], blockquote[cite], blockquote.gmail_quote, .gmail_attr,
  .gmail_quote:not(:has(blockquote)), .yahoo_quoted, .protonmail_quote, .tutanota_quote, #divRplyFwdMsg,
  #divRplyFwdMsg ~ *, [_moz_quote], .moz-cite-prefix, .moz-forward-container`;
  var SIGNATURE = `[class*=signature i], [id*=signature i], #_rc_sig`;
  var CODE = `code, pre, kbd, samp, tt, var, [class*=code-block], [spellcheck=false]`;
  var LINK_OR_MENTION = `a[href], [class*=mention i], [data-mention], [data-type=mention]`;
  var OBJECT = `[contenteditable=false], img, svg, math, video, audio, iframe, input, textarea, select`;
  var NOT_PROSE = [QUOTED_MAIL, SIGNATURE, CODE, LINK_OR_MENTION, OBJECT].join();
  var NOT_TEXT = `style, script, [aria-hidden=true], [data-mce-bogus=all], .ProseMirror-separator`;
  var withoutFillers = (data) => data.replace(FILLERS, "");
  var FlatText = class {
    constructor(root, hasCaret) {
      this.root = root;
      this.hasCaret = hasCaret;
    }
    root;
    hasCaret;
    readings = /* @__PURE__ */ new WeakMap();
    /** Each node's place among its parent's children. */
    ranks = /* @__PURE__ */ new WeakMap();
    quotations = /* @__PURE__ */ new WeakMap();
    forget(records) {
      for (const { target, addedNodes } of records) {
        for (const added of addedNodes) {
          const walker = document.createTreeWalker(added);
          do
            this.readings.delete(walker.currentNode);
          while (walker.nextNode());
        }
        for (let node = target; node !== this.root && node.parentNode; node = node.parentNode) {
          const parent = this.readings.get(node.parentNode);
          if (parent && !parent.stale?.has(node))
            (parent.stale ??= /* @__PURE__ */ new Map()).set(node, this.readings.get(node));
        }
        this.readings.delete(target);
      }
    }
    get text() {
      return this.reading(this.root).text;
    }
    offsetOf([node, offset]) {
      const { text, starts } = this.reading(node);
      let found = node instanceof Text ? withoutFillers(node.data.slice(0, offset)).length : starts?.[offset];
      found ??= text.length;
      for (let child = node; child !== this.root && child.parentNode; child = child.parentNode) {
        const parent = this.reading(child.parentNode);
        const index = this.ranks.get(child) ?? 0;
        found = parent.starts ? (parent.starts[index] ?? 0) + found : parent.text.length;
      }
      return found;
    }
    /** The point just before, or just after, the character at `index`. */
    pointBeside(index, side) {
      let node = this.root;
      while (node && !(node instanceof Text)) {
        const starts = this.reading(node).starts ?? [];
        const child = starts.findLastIndex((start) => start <= index);
        index -= starts[child] ?? 0;
        node = node.childNodes[child];
      }
      if (!node) return void 0;
      if (!FILLER.test(node.data))
        return index < node.length ? [node, index + Number(side === "after")] : void 0;
      for (let offset = 0; offset < node.length; offset++) {
        if (!FILLER.test(node.data.charAt(offset)) && index-- === 0)
          return [node, offset + Number(side === "after")];
      }
      return void 0;
    }
    reading(node) {
      let reading = this.readings.get(node);
      if (reading && !reading.stale) return reading;
      reading = (reading && this.mended(reading)) ?? this.read(node);
      this.readings.set(node, reading);
      return reading;
    }
    /** Puts one changed block's text in its place. Any other change may move line ends, and is read afresh. */
    mended({ text, isBlock, starts, stale }) {
      const [[child, old] = [], another] = stale ?? [];
      if (!child || !old?.isBlock || another || !starts) return void 0;
      const [now, rank = 0] = [this.reading(child), this.ranks.get(child)];
      if (!now.isBlock) return void 0;
      const [start = 0, growth2] = [starts[rank], now.text.length - old.text.length];
      return {
        text: text.slice(0, start) + now.text + text.slice(start + old.text.length),
        isBlock,
        starts: starts.map((place, index) => index > rank ? place + growth2 : place)
      };
    }
    read(node) {
      if (node instanceof Text) {
        const text = withoutFillers(node.data).replaceAll("\xA0", " ");
        const isWrapped = text.includes("\n") && !keepsLineEnds(node.parentElement ?? this.root);
        return { text: isWrapped ? text.replaceAll("\n", " ") : text, isBlock: false };
      }
      if (node === this.root) return this.readChildren(node, true);
      if (!(node instanceof Element) || node.matches(NOT_TEXT)) return { text: "", isBlock: false };
      if (node.localName === "br") return { text: "\n", isBlock: false };
      const { display } = getComputedStyle(node);
      if (display === "none") return { text: "", isBlock: false };
      const isBlock = !/^(inline|contents|ruby)/.test(display);
      const isHidden2 = node.matches(NOT_PROSE) || this.quotesSomeoneElse(node);
      return isHidden2 ? { text: MARK, isBlock } : this.readChildren(node, isBlock);
    }
    /** Mail and editors use the same bare tag. It is the user's own if they were in it when it was first seen. */
    quotesSomeoneElse(element) {
      if (element.localName !== "blockquote") return false;
      const isTheirs = this.quotations.get(element) ?? (element.textContent.trim() !== "" && !this.hasCaret(element));
      this.quotations.set(element, isTheirs);
      return isTheirs;
    }
    readChildren(parent, isBlock) {
      const starts = [];
      let text = "";
      let last;
      let hasBreak = false;
      for (let child = parent.firstChild; child; child = child.nextSibling) {
        const reading = this.reading(child);
        this.ranks.set(child, starts.length);
        if (!reading.text && !reading.isBlock) {
          starts.push(text.length);
          continue;
        }
        if (last && (hasBreak || last.isBlock || reading.isBlock)) text += "\n";
        starts.push(text.length);
        hasBreak = !reading.isBlock && reading.text === "\n" && child instanceof Element;
        if (!hasBreak) text += reading.text;
        last = reading;
      }
      return { text: hasBreak && !isBlock ? text + "\n" : text, isBlock, starts };
    }
  };
  function keepsLineEnds(element) {
    return !["normal", "nowrap"].includes(getComputedStyle(element).whiteSpace);
  }

  // src/content/highlights.ts
  var NAME = "aigu-doubt";
  var sheet;
  var owner;
  function adoptedSheets(root) {
    const holder = root.wrappedJSObject ?? root;
    return holder.adoptedStyleSheets;
  }
  function highlight(field, ranges) {
    if (!ranges.length) {
      if (owner === field) CSS.highlights.delete(NAME);
      return;
    }
    owner = field;
    if (!sheet) {
      sheet = new CSSStyleSheet();
      sheet.replaceSync(`::highlight(${NAME}) { text-decoration: ${UNDERLINE}; text-underline-offset: 3px; }`);
    }
    const sheets = adoptedSheets(field.getRootNode());
    if (!sheets.includes(sheet)) sheets.push(sheet);
    CSS.highlights.set(NAME, new Highlight(...ranges));
  }

  // src/content/rich.ts
  var RichSurface = class {
    constructor(element, onChange) {
      this.element = element;
      this.flat = new FlatText(element, (part) => part.contains(this.selection()?.focusNode ?? null));
      this.observer = new MutationObserver((records) => {
        this.flat.forget(records);
        onChange(records.some((record) => record.type === "childList"));
      });
      const attributeFilter = ["class", "href", "contenteditable", "spellcheck"];
      this.observer.observe(element, { subtree: true, childList: true, characterData: true, attributeFilter });
    }
    element;
    flat;
    observer;
    last = { text: "", anchor: 0, cursor: 0 };
    follow() {
      this.flat.forget(this.observer.takeRecords());
    }
    read() {
      this.follow();
      const { text } = this.flat;
      const [anchor, cursor] = this.selectedPoints()?.map((point) => this.flat.offsetOf(point)) ?? [];
      return this.last = {
        text,
        anchor: anchor ?? Math.min(this.last.anchor, text.length),
        cursor: cursor ?? Math.min(this.last.cursor, text.length)
      };
    }
    seemsToDiffer() {
      return false;
    }
    /** Editors that know this event change their model themselves. The others follow the document. */
    async replace(edit) {
      const range = this.rangeOf(edit);
      if (!range) return;
      this.select([range.startContainer, range.startOffset], [range.endContainer, range.endOffset]);
      const offer = new InputEvent("beforeinput", {
        bubbles: true,
        cancelable: true,
        composed: true,
        inputType: "insertReplacementText",
        // With `dataTransfer` instead, Quill and CKEditor delete the word in Firefox.
        data: edit.text,
        targetRanges: [new StaticRange(range)]
      });
      const { text } = this.last;
      if (this.element.dispatchEvent(offer)) {
        const now = this.read();
        if (now.text === text && now.anchor === edit.start && now.cursor === edit.end)
          replaceSelection(edit.text);
      }
      await letEditorReact();
    }
    keepSelection() {
      const { anchor, cursor } = this.read();
      const points = this.selectedPoints();
      return (edits) => {
        if (!points) return;
        this.follow();
        const from = this.findAgain(points[0], anchor, moved(anchor, edits));
        const to = this.findAgain(points[1], cursor, moved(cursor, edits));
        if (from && to) this.select(from, to);
      };
    }
    /** An offset alone does not tell on which side of a tag the caret was, so the old point comes first. */
    findAgain([node, within], was, offset) {
      const size = node instanceof Text ? node.length : node.childNodes.length;
      const tries = node instanceof Text ? [within + offset - was, within] : [within];
      const same = tries.find(
        (place) => this.element.contains(node) && place >= 0 && place <= size && this.flat.offsetOf([node, place]) === offset
      );
      if (same !== void 0) return [node, same];
      return this.flat.pointBeside(offset - 1, "after") ?? this.flat.pointBeside(offset, "before");
    }
    grouped(edits) {
      return edits;
    }
    underline(spans) {
      highlight(
        this.element,
        spans.flatMap((span) => this.rangeOf(span) ?? [])
      );
    }
    boxOf(span) {
      return (this.rangeOf(span) ?? this.element).getBoundingClientRect();
    }
    close() {
      this.observer.disconnect();
      this.underline([]);
    }
    rangeOf({ start, end }) {
      this.follow();
      const before = this.flat.pointBeside(start, "before");
      const after = this.flat.pointBeside(end - 1, "after");
      const [from, to] = start < end ? [before, after] : [after ?? before, after ?? before];
      if (!from || !to) return void 0;
      const range = new Range();
      range.setStart(...from);
      range.setEnd(...to);
      return range;
    }
    selection() {
      const root = this.element.getRootNode();
      return root.getSelection?.() ?? getSelection();
    }
    selectedPoints() {
      const { anchorNode, anchorOffset = 0, focusNode, focusOffset = 0 } = this.selection() ?? {};
      if (!anchorNode || !focusNode) return void 0;
      if (!this.element.contains(anchorNode) || !this.element.contains(focusNode)) return void 0;
      return [
        [anchorNode, anchorOffset],
        [focusNode, focusOffset]
      ];
    }
    select(anchor, cursor) {
      this.selection()?.setBaseAndExtent(...anchor, ...cursor);
      document.dispatchEvent(new Event("selectionchange"));
    }
  };

  // src/content/scrolling.ts
  function keepScrolling(element) {
    const places = Array.from(holdersOf(element), (box) => ({ box, top: box.scrollTop, left: box.scrollLeft }));
    return () => {
      for (const { box, top, left } of places) {
        if (box.scrollTop !== top || box.scrollLeft !== left) box.scrollTo({ top, left, behavior: "instant" });
      }
    };
  }
  function* holdersOf(element) {
    yield* ancestry(element);
    const frame = element.ownerDocument.defaultView?.frameElement;
    if (frame) yield* holdersOf(frame);
  }

  // src/content/writing.ts
  var LATE_EDIT_CHECKS = 100;
  async function write(surface, edits) {
    const restoreScrolling = keepScrolling(surface.element);
    const restoreSelection = surface.keepSelection();
    const changes = [];
    const canWrite = () => activeField() === surface.element;
    const restore = () => {
      if (canWrite()) restoreSelection(changes);
      restoreScrolling();
    };
    let { text } = surface.read();
    let [planned, shift] = [text, 0];
    for (const edit of surface.grouped(edits)) {
      const placed = { ...edit, start: edit.start + shift, end: edit.end + shift };
      if (!canWrite() || !isSameLine({ text, cursor: placed.start }, planned, edit.start)) break;
      await surface.replace(placed);
      const found = surface.read();
      const [expected, end] = [applied(text, [placed]), placed.start + placed.text.length];
      if (found.text !== expected && !isSameLine(found, expected, end)) {
        if (canWrite()) await takeBack(surface, found.text, text);
        restore();
        if (found.text === text && await isShownLate(surface, expected)) {
          changes.push(placed);
          restore();
        }
        return false;
      }
      const slide = found.text === expected ? 0 : found.cursor - end;
      changes.push(placed, { start: 0, end: Math.max(-slide, 0), text: " ".repeat(Math.max(slide, 0)) });
      [text, planned, shift] = [found.text, applied(planned, [edit]), shift + slide];
    }
    restore();
    return true;
  }
  function isSameLine(place, text, cursor) {
    return lineAround(place) === lineAround({ text, cursor });
  }
  async function takeBack(surface, found, text) {
    const repair = difference(found, text);
    const touched = found.slice(repair.start, repair.end) + repair.text;
    if (touched && !/[\n\ufffc]/.test(touched)) await surface.replace(repair);
  }
  async function isShownLate(surface, text) {
    for (let count = 0; count < LATE_EDIT_CHECKS; count++) {
      await new Promise((wake) => setTimeout(wake));
      if (surface.read().text === text) return true;
    }
    return false;
  }

  // src/content/field.ts
  var PAUSE = 1500;
  var UNASKED_FOR = [void 0, "pause", "leave", "settle"];
  var Field = class {
    constructor(element, surroundings) {
      this.element = element;
      this.surroundings = surroundings;
      const onChange = (isReshaped) => {
        if (isReshaped && !this.isWriting) this.history.noteReshaping();
        this.look();
      };
      this.surface = isControl(element) ? new ControlSurface(element, onChange) : new RichSurface(element, onChange);
      this.seen = this.surface.read();
      this.reportedCursor = this.seen.cursor;
      this.conversation = new Conversation({ ...this.seen, typed: false }, this);
    }
    element;
    surroundings;
    surface;
    gestures = new Gestures(() => void this.resume());
    conversation;
    history = new History();
    seen;
    reportedCursor;
    answer;
    /** Edits that came while none could be made. */
    owed;
    doubts = [];
    pause;
    wasHeld = false;
    isWriting = false;
    isClosed = false;
    /** The focus may be anywhere while a mail is being sent. */
    isBeingSent = false;
    /** Reports whatever has changed since the last look. */
    look(cause) {
      if (!this.isClosed && isMarkedPrivate(this.element)) this.surroundings.close(this);
      if (this.isWriting || this.isClosed || this.gestures.isComposing) return;
      const previous = this.seen;
      const now = this.seen = this.surface.read();
      if (now.text === previous.text) {
        const mayChange = this.conversation.isBusy || this.answer?.reply.waiting;
        if (now.cursor !== previous.cursor && mayChange) void this.tell({});
        return;
      }
      if (!cause) this.history.noteChange();
      cause ??= this.gestures.explain(previous.text, now.text);
      const typed = cause === "keys";
      const typesOn = typed && continues({ text: previous.text, cursor: this.reportedCursor }, now);
      void this.tell({ typed, typesOn, undo: cause === "undo", private: cause === "page" });
      if (this.doubts.length) this.moveDoubts(difference(previous.text, now.text));
    }
    /** Takes a real `keydown` or `beforeinput`, before the page does. */
    hear(event) {
      if (this.isWriting) return;
      if (!typedBy(event) || this.surface.seemsToDiffer(this.seen.text)) this.look();
      const step = historyStep(event);
      if (step && this.stepThroughHistory(step)) {
        event.preventDefault();
        event.stopImmediatePropagation();
        return;
      }
      if (event instanceof KeyboardEvent && !event.isComposing) {
        if (event.key === "Enter" || isShortcut(event) && event.key === "s") this.finish("settle");
        else if (event.key === "Tab") this.finish("leave");
        else if (isShortcut(event) && !step) this.expectFormatting();
      }
      this.gestures.note(event);
    }
    /** An edit would now cancel a style that has been chosen for the next letters. */
    expectFormatting() {
      clearTimeout(this.pause);
      this.history.expectFormatting();
    }
    /** Accents the last word with no delay, from what the server said ahead: the text may be sent next. */
    finish(action) {
      this.look();
      const { report, reply } = this.answer ?? {};
      const isKnown = report && (report.text === this.seen.text || isOnlyPunctuated(report, this.seen));
      const edits = isKnown && !this.gestures.isUnderWay && activeField() === this.element ? reply?.ahead : [];
      if (edits?.length) void this.make(edits).then(() => this.tell({ action }));
      else void this.tell({ action });
    }
    async settleForSending() {
      this.gestures.leave();
      this.isBeingSent = true;
      await this.ask("settle");
      this.isBeingSent = false;
    }
    /** Sends a command for the selection, or for the word that ends at `cursor`. */
    ask(action, cursor) {
      this.look();
      const ends = [this.seen.anchor, this.seen.cursor];
      const range = ends[0] === ends[1] ? void 0 : { start: Math.min(...ends), end: Math.max(...ends) };
      return this.tell({ action, range, cursor: cursor ?? this.seen.cursor });
    }
    /** Makes the edits, reports them, and keeps them for Ctrl+Z. */
    async make(edits) {
      this.history.add(this.seen.text, edits);
      const restoreScrolling = this.gestures.isRecent ? void 0 : keepScrolling(this.element);
      await this.alter(() => write(this.surface, edits), "choice");
      requestAnimationFrame(() => {
        if (!this.gestures.isRecent) restoreScrolling?.();
      });
    }
    get text() {
      return this.seen.text;
    }
    doubtAt(x, y) {
      this.look();
      const { anchor, cursor } = this.seen;
      const word = this.doubts.find(({ start, end }) => start <= cursor && cursor <= end);
      if (!word || anchor !== cursor) return void 0;
      const { left, right, top, bottom } = this.surface.boxOf(word);
      return left <= x && x <= right && top <= y && y <= bottom ? word : void 0;
    }
    /** Goes on with what had to wait for the focus, or for the end of a gesture. */
    async resume() {
      this.look();
      if (!this.canEdit()) return;
      if (this.owed?.text === this.seen.text) await this.make(this.owed.edits);
      else if (this.wasHeld) await this.tell({});
    }
    showDoubts() {
      this.surface.underline(activeField() === this.element ? this.doubts : []);
    }
    close() {
      this.isClosed = true;
      clearTimeout(this.pause);
      this.surface.close();
      this.conversation.close();
    }
    mustHold() {
      return this.wasHeld = !this.canEdit();
    }
    async answered(report, reply) {
      if (this.isClosed) return;
      this.look();
      this.answer = { report, reply };
      if (reply.message) this.surroundings.say(reply.message);
      const isCurrent = report.text === this.seen.text;
      if (isCurrent) {
        const hasDoubts = this.doubts.length + reply.doubts.length > 0;
        this.doubts = reply.doubts;
        if (hasDoubts) this.showDoubts();
        if (reply.spellings) this.surroundings.offerSpellings(this, reply.spellings, reply.spellings.spellings);
      }
      if (reply.edits.length && (isCurrent || this.hasOnlyTypedOn(report, reply.edits))) {
        if (this.canEdit()) return this.make(reply.edits);
        this.owed = { text: this.seen.text, edits: reply.edits };
      }
      if (reply.again && !this.conversation.backlog.length) void this.tell({});
    }
    unanswered({ action }, reason = chrome.i18n.getMessage("notConnected")) {
      if (!UNASKED_FOR.includes(action)) this.surroundings.say(reason);
    }
    canEdit() {
      const hasFocus = activeField() === this.element && (document.hasFocus() || this.isBeingSent);
      return hasFocus && !this.gestures.isUnderWay && !this.isWriting && !this.isClosed;
    }
    /** Whether the keys that came since `report` have left alone the words that `edits` are for. */
    hasOnlyTypedOn(report, [last]) {
      const isFinished = /\P{L}/u.test(report.text.slice(last?.end, report.cursor));
      return isFinished && this.conversation.backlog.every(({ typesOn }) => typesOn) && continues(report, this.seen);
    }
    tell(details) {
      if (this.isClosed) return Promise.resolve();
      const { text, cursor } = this.seen;
      this.reportedCursor = details.cursor ?? cursor;
      if (details.typed) this.awaitPause();
      return this.conversation.tell({ text, cursor, typed: false, ...details });
    }
    awaitPause() {
      clearTimeout(this.pause);
      this.pause = setTimeout(() => {
        if (this.conversation.isBusy || this.answer?.reply.waiting) void this.ask("pause");
      }, PAUSE);
    }
    /** Gives false if the step is the editor's own business. */
    stepThroughHistory(step) {
      if (!this.canEdit() || step === "undo" && this.history.takeFormatting()) return false;
      const edits = this.history.take(step, this.seen.text);
      if (edits) void this.alter(() => write(this.surface, edits), "undo");
      else if (step === "undo" && this.history.takeUndone(this.seen.text)) {
        void this.alter(() => undoPastAccents(this.surface).then(() => true), "undo");
      } else return false;
      return true;
    }
    async alter(change, cause) {
      this.owed = void 0;
      this.isWriting = true;
      const isDone = await change().catch(() => false);
      this.isWriting = false;
      if (isDone) this.look(cause);
      else this.surroundings.giveUp(this);
    }
    moveDoubts(change) {
      this.doubts = this.doubts.filter(({ start, end }) => end <= change.start || change.end <= start).map(({ start, end }) => {
        const shift = moved(start, [change]) - start;
        return { start: start + shift, end: end + shift };
      });
      this.showDoubts();
    }
  };
  function isOnlyPunctuated(report, now) {
    return continues(report, now) && /^[ .!?]+$/.test(now.text.slice(report.cursor, now.cursor));
  }

  // src/content/menu.ts
  var GAP = 4;
  var Menu = class {
    constructor(field, span, spellings, isByKeyboard) {
      this.field = field;
      const word = field.text.slice(span.start, span.end);
      const say2 = (key) => chrome.i18n.getMessage(key, word);
      this.element = create("div", { class: "menu", role: "menu", "aria-label": say2("spellingsOf") });
      for (const spelling of spellings) {
        const state = { role: "menuitemradio", "aria-checked": String(spelling === word) };
        this.add(create("div", state, spelling), () => {
          if (spelling !== word) void field.make(respelling(span.start, word, spelling));
        });
      }
      this.element.append(create("hr"));
      this.add(
        create("div", { role: "menuitem" }, say2("alwaysWrite")),
        () => void field.ask("always", span.end)
      );
      this.add(create("div", { role: "menuitem" }, say2("neverTouch")), () => void field.ask("never", span.end));
      this.element.append(this.spoken);
      this.element.addEventListener("mousedown", (event) => {
        event.preventDefault();
      });
      this.element.addEventListener("pointermove", () => {
        this.active?.element.classList.remove("active");
        this.active = void 0;
      });
      this.place(field.surface.boxOf(span));
      if (isByKeyboard) this.move(1);
    }
    field;
    element;
    spoken = create("div", { class: "spoken", role: "status" });
    items = [];
    active;
    isOpen = true;
    /** Gives true if the key was the menu's. Any other closes it, and goes to the field. */
    takeKey(event) {
      if (isModifier(event)) return false;
      if (event.key === "ArrowDown" || event.key === "ArrowUp") this.move(event.key === "ArrowDown" ? 1 : -1);
      else if (event.key === "Enter" && this.active) this.active.choose();
      else {
        this.close();
        return event.key === "Escape";
      }
      return true;
    }
    close() {
      this.isOpen = false;
      hide(this.element);
    }
    add(element, act) {
      const { field } = this;
      const { text } = field;
      const choose = () => {
        this.close();
        field.look();
        if (field.text === text) act();
      };
      element.addEventListener("click", (event) => {
        event.stopPropagation();
        if (event.isTrusted) choose();
      });
      this.items.push({ element, choose });
      this.element.append(element);
    }
    move(step) {
      const index = this.active ? this.items.indexOf(this.active) + step : Math.min(step, 0);
      this.active?.element.classList.remove("active");
      this.active = this.items.at(index % this.items.length);
      this.active?.element.classList.add("active");
      this.active?.element.scrollIntoView({ block: "nearest" });
      this.spoken.textContent = this.active?.element.textContent ?? "";
    }
    place(word) {
      show(this.element);
      const { width, height } = this.element.getBoundingClientRect();
      const fitsBelow = word.bottom + GAP + height <= innerHeight;
      const top = fitsBelow ? word.bottom + GAP : word.top - GAP - height;
      const left = Math.min(word.left - GAP, innerWidth - width - GAP);
      Object.assign(this.element.style, { top: `${Math.max(top, 0)}px`, left: `${Math.max(left, 0)}px` });
    }
  };

  // src/content/toast.ts
  var SHOWN_FOR = 6e3;
  var toast;
  var timer;
  function say(message) {
    if (document.designMode === "on") return;
    toast ??= create("div", { class: "toast", role: "status" });
    show(toast);
    toast.textContent = message;
    clearTimeout(timer);
    timer = setTimeout(hide, SHOWN_FOR, toast);
  }

  // src/content/fields.ts
  var MOST_FIELDS = 8;
  var REASONS = { protected: "fieldProtected", code: "fieldCode", unsupported: "fieldUnsupported" };
  var Fields = class {
    /** The one used last is last. */
    open = /* @__PURE__ */ new Map();
    last;
    site;
    asking;
    judged;
    isMenuByKeyboard = false;
    lastMenu;
    say = say;
    /** The field that has the focus, if Aigu follows it. */
    get active() {
      const element = this.open.size ? activeField() : void 0;
      return element && this.open.get(element);
    }
    get menu() {
      return this.lastMenu?.isOpen ? this.lastMenu : void 0;
    }
    /** As `active`, but it starts to follow the field if it may. Only a real key or command does that. */
    enter() {
      const element = activeField();
      if (!element || this.judge(element) !== "on" || this.site?.on === false) return void 0;
      if (this.last?.element === element) return this.last;
      const field = this.last = this.open.get(element) ?? new Field(element, this);
      this.open.delete(element);
      for (const other of this.open.values()) {
        if (this.open.size >= MOST_FIELDS || !other.element.isConnected) this.close(other);
      }
      this.open.set(element, field);
      return field;
    }
    focusMoved() {
      this.menu?.close();
      this.judged = void 0;
      const element = activeField();
      if (element && document.hasFocus()) this.judge(element);
      for (const field of this.open.values()) field.showDoubts();
    }
    async loadSite() {
      this.site = await askSite();
      this.judged = void 0;
      for (const field of this.open.values()) {
        if (!this.site.on || stateOf(field.element, this.site.codeEditors) !== "on") this.close(field);
      }
      this.focusMoved();
    }
    async siteChanged() {
      if (this.asking) await this.loadSite();
    }
    async obey(command) {
      this.menu?.close();
      if (command === "settle") return this.last?.settleForSending();
      const element = activeField();
      if (!element || !await focusReturns()) return;
      await (this.asking ??= this.loadSite());
      const state = this.judge(element);
      if (state !== "on") say(chrome.i18n.getMessage(REASONS[state]));
      this.isMenuByKeyboard = true;
      await this.enter()?.ask(command);
    }
    clicked({ clientX, clientY }) {
      const field = this.active;
      const word = field?.doubtAt(clientX, clientY);
      this.isMenuByKeyboard = false;
      if (word) void field?.ask("spellings", word.end);
    }
    offerSpellings(field, word, spellings) {
      this.menu?.close();
      if (field === this.active) this.lastMenu = new Menu(field, word, spellings, this.isMenuByKeyboard);
    }
    giveUp(field) {
      noteFailure(field.element);
      this.close(field);
      this.focusMoved();
      say(chrome.i18n.getMessage(REASONS.unsupported));
    }
    closeAll() {
      for (const field of this.open.values()) this.close(field);
    }
    /** Once for each focus, unless the field turns into a private one. */
    judge(element) {
      if (this.judged?.element === element && !(this.judged.state === "on" && isMarkedPrivate(element)))
        return this.judged.state;
      this.asking ??= this.loadSite();
      const state = stateOf(element, this.site?.codeEditors ?? false);
      this.judged = { element, state };
      reportState(state);
      const field = this.open.get(element);
      if (field && state !== "on") this.close(field);
      return state;
    }
    close(field) {
      this.menu?.close();
      field.close();
      this.open.delete(field.element);
      if (this.last === field) this.last = void 0;
    }
  };
  async function focusReturns() {
    for (let tries = 0; tries < 10 && !document.hasFocus(); tries++) {
      await new Promise((wake) => setTimeout(wake, 30));
    }
    return document.hasFocus();
  }

  // src/content/main.ts
  var fields = new Fields();
  function onKey(event) {
    (typedBy(event) || fields.active ? fields.enter() : void 0)?.hear(event);
  }
  var fromUser = {
    keydown(event) {
      if (fields.menu?.takeKey(event)) {
        event.preventDefault();
        event.stopImmediatePropagation();
      } else onKey(event);
    },
    beforeinput: onKey,
    compositionstart() {
      const field = fields.enter();
      field?.look();
      field?.gestures.startComposition();
    },
    pointerdown(event) {
      if (isOnLayer(event)) return;
      watchShadowRoots(event);
      fields.menu?.close();
      const field = fields.active;
      if (!field) return;
      if (event.composedPath().includes(field.element)) {
        field.gestures.isPointerDown = event.button === 0;
      } else {
        field.finish("settle");
        field.expectFormatting();
      }
    },
    pointerup: release,
    pointercancel: release,
    click(event) {
      if (!isOnLayer(event)) fields.clicked(event);
    },
    focus(event) {
      watchShadowRoots(event);
      fields.focusMoved();
      if (fields.active) setTimeout(() => void fields.active?.resume());
    },
    blur(event) {
      const field = fields.active;
      field?.gestures.leave();
      if (event.target === window) field?.finish("leave");
      fields.focusMoved();
    },
    wheel(event) {
      if (!isOnLayer(event)) fields.menu?.close();
    }
  };
  var fromAnyone = {
    input: () => fields.active?.look(),
    selectionchange() {
      const field = fields.active;
      if (!field?.gestures.hasJustTyped) field?.look();
    },
    keyup(event) {
      if (event.isTrusted && !typedBy(event)) fields.active?.look();
    },
    // Chromium does not mark this one as trusted.
    compositionend() {
      fields.active?.gestures.endComposition();
      fields.active?.look();
    }
  };
  function watchShadowRoots(event) {
    for (const holder of event.composedPath()) if (holder instanceof ShadowRoot) watchPasswords(holder);
  }
  function release() {
    const field = fields.active;
    if (!field) return;
    field.gestures.isPointerDown = false;
    setTimeout(() => void field.resume());
  }
  function dispatch(event) {
    const name = event.type;
    const listener = (event.isTrusted ? fromUser[name] : void 0) ?? fromAnyone[name];
    listener?.(event);
  }
  function onPageHide() {
    fields.closeAll();
  }
  function addListeners() {
    for (const name of Object.keys({ ...fromUser, ...fromAnyone })) {
      addEventListener(name, dispatch, { capture: true, passive: name === "wheel" });
    }
    addEventListener("pagehide", onPageHide);
  }
  watchPasswords(document);
  addListeners();
  new MutationObserver(addListeners).observe(document, { childList: true });
  listen((message) => {
    if (message.kind === "command") return fields.obey(message.command);
    if (message.kind === "siteChanged") return fields.siteChanged();
    say(message.text);
    return void 0;
  });
})();
