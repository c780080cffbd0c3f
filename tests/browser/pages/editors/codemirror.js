import { basicSetup, EditorView } from "codemirror";

export default function (parent, doc) {
  const view = new EditorView({ parent, doc, extensions: [basicSetup, EditorView.lineWrapping] });
  return { element: view.contentDOM, text: () => view.state.doc.toString(), destroy: () => view.destroy() };
}
