// The list of sites for which the user has made a choice.
import type { Site } from "../messages";
import { changeSite, forgetSite, type Preferences, setOnByDefault, siteIn, siteName } from "../preferences";
import { find, make, removeButton, replaceRows, text } from "../ui/dom";
import { languageOptions, siteLabel } from "../ui/sites";

const onByDefault = find(HTMLInputElement, "#onByDefault");
const address = find(HTMLInputElement, "#address");
const list = find(HTMLElement, "#sites tbody");

function row(name: string, site: Site): HTMLElement {
  const label = siteLabel(name);
  const named = (column: string) => `${text(column)}, ${label}`;
  const toggle = (choice: "on" | "codeEditors", column: string) => {
    const control = make("input", { type: "checkbox", role: "switch", ariaLabel: named(column) });
    control.checked = site[choice];
    control.onchange = () => changeSite(name, { [choice]: control.checked });
    return control;
  };
  const language = make("select", { ariaLabel: named("language") }, ...languageOptions(site.language));
  language.onchange = () => changeSite(name, { language: language.value });
  const controls = [
    toggle("on", "state_on"),
    language,
    toggle("codeEditors", "codeEditorsColumn"),
    removeButton(label, () => void forgetSite(name)),
  ];
  return make(
    "tr",
    {},
    make("th", { scope: "row" }, label),
    ...controls.map((control) => make("td", {}, control)),
  );
}

export function showSites(preferences: Preferences): void {
  onByDefault.checked = preferences.onByDefault;
  const names = Object.keys(preferences.sites).sort();
  find(HTMLElement, "#sites").hidden = names.length === 0;
  replaceRows(
    list,
    names.map((name) => row(name, siteIn(preferences, name))),
    address,
  );
}

/** Takes a site's name or a whole address. Empty if it is neither. */
function typedSite(typed: string): string {
  const name = siteName(typed.includes("://") ? typed : `https://${typed}`);
  // Chromium escapes what no name can hold, such as a space, where Firefox refuses it.
  return /[%*]/.test(name) ? "" : name;
}

export function startSites(): void {
  onByDefault.onchange = () => setOnByDefault(onByDefault.checked);
  find(HTMLFormElement, "#addSite").onsubmit = async (event) => {
    event.preventDefault();
    const name = typedSite(address.value.trim());
    find(HTMLElement, "#siteError").textContent = name ? "" : text("notASite", address.value);
    if (!name) return;
    address.value = "";
    // A site is added to be an exception.
    await changeSite(name, { on: !onByDefault.checked });
  };
}
