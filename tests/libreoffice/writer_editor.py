"""Writer behind the interface of the other editors."""

import os
import re
import shlex
from xml.sax.saxutils import escape

from editors import Editor
from support import eventually
from writer import driver

NAMESPACES = {
    "office": "office",
    "text": "text",
    "table": "table",
    "style": "style",
    "draw": "drawing",
    "fo": "xsl-fo-compatible",
    "svg": "svg-compatible",
}
DOCUMENT = """<?xml version="1.0" encoding="UTF-8"?>
<office:document {namespaces} xmlns:dc="http://purl.org/dc/elements/1.1/"
    xmlns:xlink="http://www.w3.org/1999/xlink"
    office:version="1.2" office:mimetype="application/vnd.oasis.opendocument.text">
  <office:styles>
    <style:style style:name="Code" style:display-name="Source Text" style:family="text"/>
    <style:style style:name="Pre" style:display-name="Preformatted Text" style:family="paragraph"/>
    <style:style style:name="Listing" style:family="paragraph"/>
    <style:style style:name="Emphasis" style:family="text"/>
  </office:styles>
  <office:automatic-styles>
    <style:style style:name="B" style:family="text">
      <style:text-properties fo:font-weight="bold"/>
    </style:style>
  </office:automatic-styles>
  <office:body><office:text>{body}</office:text></office:body>
</office:document>"""
# A paragraph with its formatting: *bold*, <link>, _style_, [+inserted+], [-deleted-], {Kind}.
DRAW = """
def drawn(paragraph):
    text = ""
    for portion in paragraph:
        kind, words = portion.TextPortionType, portion.String
        if kind == "Redline":
            sign = "+" if portion.RedlineType == "Insert" else "-"
            text += f"[{sign}" if portion.IsStart else f"{sign}]"
        elif kind != "Text":
            text += "{" + kind + "}"
        elif words:
            words = f"*{words}*" if portion.CharWeight > 100 else words
            is_styled = portion.CharStyleName == "Emphasis"
            text += f"<{words}>" if portion.HyperLinkURL else f"_{words}_" if is_styled else words
    for joint in ("**", "><", "__", "+][+"):
        text = text.replace(joint, "")
    return text
"\\n".join(map(drawn, doc.Text))
"""


class WriterEditor(driver.Writer, Editor):
    KEYS = "⌫⌦⌧←→⇤⇥"
    UNDO, CYCLE, SAVE = driver.UNDO, driver.CYCLE, driver.SAVE

    def type(self, keys, gap=0):
        """An emoji comes in by another way than letters, and in a burst it overtakes them."""
        *earlier, last = re.split("([\U0001f300-\U0001faff])", keys)
        for burst in earlier:
            super().type(burst, gap)
            self.rest()
        super().type(last, gap)

    def begin(self, folder):
        self.folder = folder
        self.log.write_text("")
        self._is_configured = False
        self.open()

    def end(self):
        """A server is slow to start, so the next test gets a new one only if it must."""
        if self._is_configured or self.learned():
            self.run("process = aigu._server._process\nNone")
            self.configure(On=True, Program="", Server="{}")
            self.run("aigu._start_afresh()")
            has_ended = "not (process and process._child) or process._child.poll() is not None"
            eventually(lambda: self.run(has_ended), True)
            self.dictionary.unlink(missing_ok=True)
        assert "Aigu failed" not in self.log.read_text()

    def learned(self):
        """The server learns what is left to learn from a field as that closes."""
        self.rest()
        self.run("""
            for document in aigu._documents: document.reset()
            replies = []
            aigu._server._request("aigu/words", {}, replies.append, may_take_long=True)
        """)
        self.rest()
        entries = (entry["word"] for reply in self.run("replies") for entry in reply["words"])
        # A word is also listed with its neighbours.
        return tuple(entry for entry in entries if " " not in entry)

    def configure(self, **settings):
        self._is_configured = True
        self.run(f"""
            for setting in {settings!r}.items(): aigu._settings._node.replaceByName(*setting)
            aigu._settings._node.commitChanges()
        """)
        self.run("None")

    def use_server(self, *command):
        script = self.folder / "server"
        script.write_text(f"#!/bin/sh\nexec {shlex.join(command)}\n")
        os.chmod(script, 0o755)
        self.configure(Program=str(script))

    def open_xml(self, body):
        """Open a document with this body, and put the caret at its end."""
        namespaces = " ".join(
            f'xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
            for prefix, name in NAMESPACES.items()
        )
        body = body if body.startswith(("<text:p", "<text:tr", "<text:sec", "<table:")) else p(body)
        self.path = self.folder / "note.fodt"
        self.path.write_text(DOCUMENT.format(namespaces=namespaces, body=body), "utf-8")
        self.open(self.path.as_uri())
        self.run("view.ViewCursor.gotoRange(doc.Text.End, False)")

    def put(self, text):
        self.run(f"doc.Text.String = {text!r}; doc.UndoManager.clear()\nview.select(doc.Text.End)")

    def drawn(self):
        self.rest()
        return self.run(DRAW)

    def paste(self, text):
        self.run(f"""
            flavor = struct("datatransfer.DataFlavor", MimeType="text/plain;charset=utf-16")
            flavor.DataType = uno.getTypeByName("string")
            contents = implement(
                "datatransfer.XTransferable",
                getTransferData=lambda _: {text!r},
                getTransferDataFlavors=lambda: (flavor,),
                isDataFlavorSupported=lambda other: other.MimeType == flavor.MimeType,
            )
            clipboard = service("datatransfer.clipboard.SystemClipboard")
            clipboard.setContents(contents, None)
        """)
        count = self.text().count(text)
        self.type(driver.PASTE)
        eventually(lambda: self.text().count(text), count + 1)

    def undo_all(self):
        while self.run("doc.UndoManager.isUndoPossible()"):
            self.type(self.UNDO)
            self.rest()

    def aigu(self, action, _extent):
        self.command(f"org.aigu:{action}")

    def status(self):
        """What the status bar shows, read from its window."""
        return self.run("""
            bar = view.Frame.LayoutManager.getElement("private:resource/statusbar/statusbar")
            items = bar.RealInterface.AccessibleContext
            texts = map(items.getAccessibleChild, range(items.AccessibleChildCount))
            next(text.Text for text in texts if text.Text.startswith("Aigu"))
        """)

    def has_bar(self):
        return self.run("view.hasInfobar('aigu')")


def p(xml, style="Standard"):
    return f'<text:p text:style-name="{style}">{xml}</text:p>'


def span(style, text):
    return f'<text:span text:style-name="{style}">{escape(text)}</text:span>'


def table(*rows):
    cell = "<table:table-cell>{}</table:table-cell>"
    cells = ("".join(cell.format(p(text)) for text in row) for row in rows)
    return (
        f'<table:table><table:table-column table:number-columns-repeated="{len(rows[0])}"/>'
        + "".join(f"<table:table-row>{row}</table:table-row>" for row in cells)
        + "</table:table>"
    )
