// Where Aigu draws: a closed shadow root, which the page can neither read nor style. It is in the
// document only while it holds something.
import { activeField, ancestry } from "./focus";
import css from "./layer.css";

/** One colour for light and dark, since the page's background is not known. Red is the spell checker's. */
export const UNDERLINE = "underline dotted 2px #4d8dff";

let layer: { host: HTMLElement; root: ShadowRoot; style: HTMLElement } | undefined;

export function create(tag: string, attributes: Record<string, string> = {}, text = ""): HTMLElement {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return element;
}

function makeLayer() {
  const host = create("aigu-layer", { contenteditable: "false" });
  const root = host.attachShadow({ mode: "closed" });
  return { host, root, style: root.appendChild(create("style", {}, css)) };
}

/** Shows `part` above everything in the page. */
export function show(part: HTMLElement): void {
  layer ??= makeLayer();
  const field = activeField();
  // All that is outside a modal dialog takes no click.
  const dialog = field && Array.from(ancestry(field)).find((holder) => holder.matches("dialog:modal"));
  const parent = dialog ?? document.documentElement;
  if (layer.host.parentNode !== parent) parent.append(layer.host);
  part.popover = "manual";
  if (part.parentNode !== layer.root) layer.root.append(part);
  part.togglePopover(true);
}

export function hide(part: HTMLElement): void {
  part.remove();
  if (layer && !layer.style.nextSibling) layer.host.remove();
}

export function isOnLayer(event: Event): boolean {
  return layer !== undefined && event.composedPath().includes(layer.host);
}
