// A line of news in the corner of the page.
import { create, hide, show } from "./layer";

const SHOWN_FOR = 6000;

let toast: HTMLElement | undefined;
let timer: number | undefined;

export function say(message: string): void {
  // There the whole document is the user's text, and could be saved with the line in it.
  if (document.designMode === "on") return;
  toast ??= create("div", { class: "toast", role: "status" });
  show(toast);
  toast.textContent = message;
  clearTimeout(timer);
  timer = setTimeout(hide, SHOWN_FOR, toast);
}
