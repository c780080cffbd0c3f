// Puts one field on the page, and lets a test look at it.
//
// A kind of field is a function of a parent element and the opening text. It gives `element`, which takes
// the keys, and `text()`, which reads the editor's own model rather than the screen.
const main = document.querySelector("main");

function add(parent, html) {
  parent.insertAdjacentHTML("beforeend", html);
  return parent.lastElementChild;
}

function control(element, text) {
  element.value = text;
  return { element, text: () => element.value };
}

function editable(element, text) {
  element.innerText = text.replace(/ $/, "\u00a0");
  // Browsers keep a last space visible as a no-break one, and an empty line open with a <br>.
  const read = (node) => (node.nodeName === "BR" && node.nextSibling ? "\n" : (node.data ?? lines(node)));
  const lines = (parent) =>
    [...parent.childNodes]
      .map((node, index) => (index && node.nodeName === "DIV" ? "\n" : "") + read(node))
      .join("");
  return { element, text: () => lines(element).replaceAll("\u00a0", " ") };
}

const kinds = {
  input: (parent, text) => control(add(parent, "<input>"), text),
  textarea: (parent, text) => control(add(parent, "<textarea></textarea>"), text),
  contenteditable: (parent, text) => editable(add(parent, "<div class=plain contenteditable></div>"), text),
  shadow(parent, text) {
    const root = add(parent, "<div></div>").attachShadow({ mode: "open" });
    root.innerHTML = "<div contenteditable></div>";
    return editable(root.firstChild, text);
  },
  // As older webmail makes its editor.
  iframe(parent, text) {
    const inner = add(parent, "<iframe></iframe>").contentDocument;
    inner.write("<!doctype html><body></body>");
    inner.close();
    inner.designMode = "on";
    return editable(inner.body, text);
  },
  // Any markup, whose first field is the one.
  html(parent, html) {
    parent.innerHTML = html;
    const element = parent.querySelector("input, textarea, [contenteditable]");
    return { element, text: () => element.value ?? element.innerHTML };
  },
};

window.mount = async (kind, text = "") => {
  // As if the last field's page had been closed.
  window.field?.element.ownerDocument.defaultView?.dispatchEvent(new Event("pagehide"));
  await window.field?.destroy?.();
  main.replaceChildren();
  const make = kinds[kind] ?? (await import(`./editors/${kind}.js`)).default;
  window.field = await make(add(main, "<div></div>"), text);
  field.element.ownerDocument.defaultView.focus();
  field.element.focus();
  await rest();
};

const tick = () => new Promise((wake) => setTimeout(wake, 4));

/** What tests/browser/probe.js has seen in the field's document. */
window.probe = () => field.element.ownerDocument.documentElement.dataset;

/** Waits until the extension has had an answer to all that it asked. */
window.rest = async () => {
  for (let quiet = 0; quiet < 2; quiet = Number(probe().asking ?? 0) ? 0 : quiet + 1) await tick();
};

/** The middle of the first place where a rich field shows `word`, in the top page. */
window.pointOf = (word) => {
  const walker = document.createTreeWalker(field.element, NodeFilter.SHOW_TEXT);
  while (walker.nextNode() && !walker.currentNode.data.includes(word));
  const range = new Range();
  const start = walker.currentNode.data.indexOf(word);
  range.setStart(walker.currentNode, start);
  range.setEnd(walker.currentNode, start + word.length);
  const { x, y, width, height } = range.getBoundingClientRect();
  const frame = field.element.ownerDocument.defaultView.frameElement?.getBoundingClientRect();
  return [x + width / 2 + (frame?.x ?? 0), y + height / 2 + (frame?.y ?? 0)];
};

window.middleOf = (selector) => {
  const { x, y, width, height } = document.querySelector(selector).getBoundingClientRect();
  return [x + width / 2, y + height / 2];
};

const view = () => field.element.ownerDocument.defaultView;

/** What is on screen, which during a composition may not be in the editor's model. */
window.shown = () => field.element.value ?? field.element.textContent;

window.selected = () => {
  const { value, selectionStart, selectionEnd } = field.element;
  const root = field.element.getRootNode();
  return value?.slice(selectionStart, selectionEnd) ?? String(root.getSelection?.() ?? getSelection());
};

window.boldText = () =>
  Array.from(field.element.querySelectorAll("b, strong"), (b) => b.textContent)
    .join("")
    .replaceAll("\ufeff", "");

window.highlighted = () => Array.from(view().CSS.highlights.get("aigu-doubt") ?? [], String);

window.drawn = () => {
  view().dispatchEvent(new Event("probe"));
  return JSON.parse(probe().drawn);
};

/** The element that scrolls the field's text. */
window.scroller = () => {
  if (view() !== window) return view().document.scrollingElement;
  let box = field.element;
  while (box.scrollHeight <= box.clientHeight + 100 || getComputedStyle(box).overflowY === "visible")
    box = box.parentElement;
  return box;
};

window.afterFrames = async (count) => {
  while (count--) await new Promise(requestAnimationFrame);
};

/** From now on, Enter and the button add the editor's model to `sent`, as early as a page can. */
window.makeChatBox = () => {
  window.sent = [];
  window.onSend = (event) => {
    sent.push(field.text());
    event.preventDefault();
    event.stopImmediatePropagation();
  };
  view().addEventListener("keydown", sendOnEnter, { capture: true });
};

const sendOnEnter = (event) => event.key === "Enter" && window.onSend?.(event);
document.querySelector("#send").addEventListener("click", (event) => window.onSend?.(event));

/** Types as a page can: with events of its own making, and with edits that the browser vouches for. */
window.fakeTyping = async (keys) => {
  for (const key of keys) {
    const erases = key === "⌫";
    const common = { bubbles: true, composed: true };
    const press = { ...common, key: erases ? "Backspace" : key };
    const inputType = erases ? "deleteContentBackward" : "insertText";
    field.element.dispatchEvent(new KeyboardEvent("keydown", press));
    field.element.dispatchEvent(new InputEvent("beforeinput", { ...common, inputType, data: key }));
    document.execCommand(erases ? "delete" : "insertText", false, key);
    field.element.dispatchEvent(new KeyboardEvent("keyup", press));
    await rest();
  }
};

/** Makes the next Ctrl+C copy `text`. */
window.copy = (text) => {
  const fill = (event) => {
    event.clipboardData.setData("text/plain", text);
    event.preventDefault();
    event.stopImmediatePropagation();
  };
  view().addEventListener("copy", fill, { capture: true, once: true });
};

window.errors = [];
addEventListener("error", (event) => errors.push(event.message));
