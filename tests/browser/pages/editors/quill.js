import Quill from "quill";
import css from "quill/dist/quill.core.css";

document.head.appendChild(document.createElement("style")).append(css);

export default function (parent, text) {
  const quill = new Quill(parent);
  quill.setText(text);
  quill.history.clear();
  return { element: quill.root, text: () => quill.getText().slice(0, -1) };
}
