import { createEmptyHistoryState, registerHistory } from "@lexical/history";
import { registerRichText } from "@lexical/rich-text";
import { $createParagraphNode, $createTextNode, $getRoot, createEditor } from "lexical";

export default function (parent, text) {
  parent.innerHTML = "<div class=plain contenteditable=true></div>";
  const editor = createEditor({ onError: reportError });
  editor.setRootElement(parent.firstChild);
  registerRichText(editor);
  registerHistory(editor, createEmptyHistoryState(), 300);
  const paragraph = (line) => $createParagraphNode().append($createTextNode(line));
  editor.update(() => $getRoot().append(...text.split("\n").map(paragraph)), { discrete: true });
  const lines = () =>
    $getRoot()
      .getChildren()
      .map((node) => node.getTextContent());
  return {
    element: parent.firstChild,
    text: () => editor.getEditorState().read(lines).join("\n"),
    destroy: () => editor.setRootElement(null),
  };
}
