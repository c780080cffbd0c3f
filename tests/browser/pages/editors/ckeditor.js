import { Bold, Essentials, InlineEditor, Paragraph } from "ckeditor5";
import css from "ckeditor5/ckeditor5.css";

document.head.appendChild(document.createElement("style")).append(css);

export default async function (parent, text) {
  for (const line of text.split("\n")) {
    parent.appendChild(document.createElement("p")).append(line.replace(/ $/, "\u00a0"));
  }
  const plugins = [Essentials, Paragraph, Bold];
  const editor = await InlineEditor.create(parent, { licenseKey: "GPL", plugins });
  const line = (paragraph) => Array.from(paragraph.getChildren(), (node) => node.data).join("");
  return {
    element: editor.ui.getEditableElement(),
    text: () =>
      Array.from(editor.model.document.getRoot().getChildren(), line).join("\n").replaceAll("\u00a0", " "),
    destroy: () => editor.destroy(),
  };
}
