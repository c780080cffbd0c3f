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

/** Makes the next Ctrl+C copy `text`. */
window.copy = (text) => {
  const fill = (event) => {
    event.clipboardData.setData("text/plain", text);
    event.preventDefault();
    event.stopImmediatePropagation();
  };
  field.element.ownerDocument.defaultView.addEventListener("copy", fill, { capture: true, once: true });
};

window.errors = [];
addEventListener("error", (event) => errors.push(event.message));
