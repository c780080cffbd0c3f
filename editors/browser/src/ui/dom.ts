// Small helpers for the extension's pages. Text only ever goes in as text.

export function text(name: string, ...substitutions: string[]): string {
  return chrome.i18n.getMessage(name, substitutions);
}

export function find<Kind extends Element>(
  kind: new () => Kind,
  selector: string,
  root: ParentNode = document,
): Kind {
  const found = root.querySelector(selector);
  if (!(found instanceof kind)) throw new Error(`The page has no ${selector}.`);
  return found;
}

export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** Fills in each `data-text` and `data-placeholder` with the message that it names. */
export function translatePage(): void {
  document.documentElement.lang = text("locale");
  for (const element of document.querySelectorAll<HTMLElement>("[data-text]")) {
    element.textContent = text(element.dataset.text ?? "");
  }
  for (const element of document.querySelectorAll<HTMLInputElement>("[data-placeholder]")) {
    element.placeholder = text(element.dataset.placeholder ?? "");
  }
}

/** Replaces a list's rows, and leaves the focus on the same control, or else on the nearest row's. */
export function replaceRows(list: HTMLElement, rows: HTMLElement[], fallback: HTMLElement): void {
  const controls = (row?: Element) => [
    ...(row?.querySelectorAll<HTMLElement>("input, select, button") ?? []),
  ];
  const focused = document.activeElement as HTMLElement;
  const place = [...list.children].findIndex((row) => row.contains(focused));
  const column = controls(list.children[place]).indexOf(focused);
  list.replaceChildren(...rows);
  if (place >= 0) (controls(rows[place] ?? rows.at(-1))[column] ?? fallback).focus();
}

export function removeButton(name: string, onclick: () => void): HTMLButtonElement {
  return make(
    "button",
    { className: "quiet", ariaLabel: text("removeNamed", name), onclick },
    text("remove"),
  );
}
