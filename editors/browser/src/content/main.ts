// The content script: it hears the user's keys and clicks before the page does.
import { listen } from "../messages";
import { Fields } from "./fields";
import { typedBy } from "./gestures";
import { isOnLayer } from "./layer";
import { watchPasswords } from "./passwords";
import { say } from "./toast";

const fields = new Fields();

type Listeners = { [Name in keyof DocumentEventMap]?: (event: DocumentEventMap[Name]) => void };

function onKey(event: KeyboardEvent | InputEvent): void {
  // Enter and Backspace in an untouched field are no reason to start the host.
  (typedBy(event) || fields.active ? fields.enter() : undefined)?.hear(event);
}

/** These act only on real events. */
const fromUser: Listeners = {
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
      // It may be on Send, or on Bold.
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
    // The Send button of an editor in a frame is in another document.
    if (event.target === window) field?.finish("leave");
    fields.focusMoved();
  },
  wheel(event) {
    if (!isOnLayer(event)) fields.menu?.close();
  },
};

/** These only make Aigu look at the field again. */
const fromAnyone: Listeners = {
  input: () => fields.active?.look(),
  selectionchange() {
    const field = fields.active;
    // A letter's own change has told where the caret is.
    if (!field?.gestures.hasJustTyped) field?.look();
  },
  keyup(event) {
    if (event.isTrusted && !typedBy(event)) fields.active?.look();
  },
  // Chromium does not mark this one as trusted.
  compositionend() {
    fields.active?.gestures.endComposition();
    fields.active?.look();
  },
};

function watchShadowRoots(event: Event): void {
  for (const holder of event.composedPath()) if (holder instanceof ShadowRoot) watchPasswords(holder);
}

function release(): void {
  const field = fields.active;
  if (!field) return;
  field.gestures.isPointerDown = false;
  setTimeout(() => void field.resume());
}

function dispatch(event: Event): void {
  const name = event.type as keyof Listeners;
  const listener = (event.isTrusted ? fromUser[name] : undefined) ?? fromAnyone[name];
  (listener as ((event: Event) => void) | undefined)?.(event);
}

function onPageHide(): void {
  fields.closeAll();
}

function addListeners(): void {
  for (const name of Object.keys({ ...fromUser, ...fromAnyone })) {
    addEventListener(name, dispatch, { capture: true, passive: name === "wheel" });
  }
  addEventListener("pagehide", onPageHide);
}

watchPasswords(document);
addListeners();
// An editor that writes its frame's document anew removes every listener.
new MutationObserver(addListeners).observe(document, { childList: true });

listen((message) => {
  if (message.kind === "command") return fields.obey(message.command);
  if (message.kind === "siteChanged") return fields.siteChanged();
  say(message.text);
  return undefined;
});
