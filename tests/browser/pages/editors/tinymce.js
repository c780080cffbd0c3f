await new Promise((onload) => {
  document.head.append(
    Object.assign(document.createElement("script"), { src: "tinymce/tinymce.min.js", onload }),
  );
});

export default async function (parent, text) {
  for (const line of text.split("\n")) {
    parent.appendChild(document.createElement("p")).append(line.replace(/ $/, "\u00a0"));
  }
  const bare = { menubar: false, toolbar: false, statusbar: false, promotion: false, height: 200 };
  // TinyMCE sets spellcheck="false" unless a site asks for the browser's spell checker.
  const [editor] = await tinymce.init({
    target: parent,
    license_key: "gpl",
    browser_spellcheck: true,
    ...bare,
  });
  const line = (paragraph) => paragraph.textContent.replaceAll("\ufeff", "").replaceAll("\u00a0", " ");
  return {
    element: editor.getBody(),
    text: () => Array.from(editor.getBody().children, line).join("\n"),
    destroy: () => editor.remove(),
  };
}
