// Finding the text field that has the focus.

export type Control = HTMLInputElement | HTMLTextAreaElement;

export function isControl(element: Element): element is Control {
  return element instanceof HTMLInputElement || element instanceof HTMLTextAreaElement;
}

/** An element and all that hold it, through shadow roots too. */
export function* ancestry(element: Element): Generator<Element> {
  for (
    let node: Node | null = element;
    node;
    node = node instanceof ShadowRoot ? node.host : node.parentNode
  ) {
    // Not `instanceof`, which fails for an element of another frame.
    if (node.nodeType === Node.ELEMENT_NODE) yield node as Element;
  }
}

/** The field that this document's keys go to, whether or not the document has the focus. */
export function activeField(): HTMLElement | undefined {
  let element = document.activeElement;
  while (element?.shadowRoot?.activeElement) element = element.shadowRoot.activeElement;
  if (!(element instanceof HTMLElement)) return undefined;
  if (isControl(element)) return element;
  if (element.isContentEditable) return element === document.documentElement ? document.body : element;
  return drawsItsOwnText(element) ? element : undefined;
}

/** With an `EditContext`, keys go to the page's script and never into the document. */
export function drawsItsOwnText(element: HTMLElement): boolean {
  return "editContext" in element && Boolean(element.editContext);
}
