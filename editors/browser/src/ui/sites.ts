// How the popup and the options page show a site.
import { FILES, MAIL } from "../preferences";
import { text } from "./dom";

/** The server's name for each kind of document (docs/documents.md), and the user's. */
const LANGUAGES = {
  markdown: "Markdown",
  latex: "LaTeX",
  typst: "Typst",
  html: "HTML",
  rst: "reStructuredText",
  asciidoc: "AsciiDoc",
  org: "Org",
};

export function languageOptions(chosen: string): HTMLOptionElement[] {
  const labels = Object.entries({ "": text("plainText"), ...LANGUAGES });
  return labels.map(([language, label]) => new Option(label, language, false, language === chosen));
}

export function siteLabel(name: string): string {
  if (name === MAIL) return text("allMail");
  return name === FILES ? text("localFiles") : name;
}
