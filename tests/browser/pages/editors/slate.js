import { createElement } from "react";
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";
import { createEditor, Node } from "slate";
import { withHistory } from "slate-history";
import { Editable, Slate, withReact } from "slate-react";

export default function (parent, text) {
  const editor = withReact(withHistory(createEditor()));
  const initialValue = text.split("\n").map((line) => ({ children: [{ text: line }] }));
  const root = createRoot(parent);
  const editable = createElement(Editable, { className: "plain" });
  flushSync(() => root.render(createElement(Slate, { editor, initialValue }, editable)));
  return {
    element: parent.firstChild,
    text: () => editor.children.map(Node.string).join("\n"),
    destroy: () => root.unmount(),
  };
}
