import { baseKeymap, toggleMark } from "prosemirror-commands";
import { history, redo, undo } from "prosemirror-history";
import { keymap } from "prosemirror-keymap";
import { schema } from "prosemirror-schema-basic";
import { EditorState } from "prosemirror-state";
import { EditorView } from "prosemirror-view";

export default function (parent, text) {
  const lines = text.split("\n").map((line) => schema.node("paragraph", null, line ? schema.text(line) : []));
  const keys = { "Mod-z": undo, "Shift-Mod-z": redo, "Mod-b": toggleMark(schema.marks.strong) };
  const plugins = [history(), keymap(keys), keymap(baseKeymap)];
  const state = EditorState.create({ doc: schema.node("doc", null, lines), plugins });
  const view = new EditorView(parent, { state });
  return {
    element: view.dom,
    text: () => view.state.doc.textBetween(0, view.state.doc.content.size, "\n"),
    destroy: () => view.destroy(),
  };
}
