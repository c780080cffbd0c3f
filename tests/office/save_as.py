"""Have one LibreOffice open files, recalculate them, and save them in other formats.

Usage, with the Python that has UNO: save_as.py PROFILE SOURCE TARGET [SOURCE TARGET]...
"""

import contextlib
import os
import subprocess
import sys
import time
from pathlib import Path

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException
from com.sun.star.lang import DisposedException

FILTERS = {
    ".docx": "MS Word 2007 XML",
    ".odt": "writer8",
    ".epub": "EPUB",
    ".fodt": "OpenDocument Text Flat XML",
    ".xlsx": "Calc MS Excel 2007 XML",
    ".ods": "calc8",
    ".fods": "OpenDocument Spreadsheet Flat XML",
    ".pptx": "Impress MS PowerPoint 2007 XML",
    ".odp": "impress8",
    ".fodp": "OpenDocument Presentation Flat XML",
}


def option(name, value):
    return (PropertyValue(Name=name, Value=value),)


def connect(address, process):
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
    while process.poll() is None:
        with contextlib.suppress(NoConnectException):
            context = resolver.resolve(f"uno:{address}StarOffice.ComponentContext")
            return context.ServiceManager.createInstance("com.sun.star.frame.Desktop")
        time.sleep(0.2)
    sys.exit("LibreOffice stopped as it started")


def main(profile, *paths):
    address = f"pipe,name=aigu-office-{os.getpid()};urp;"
    options = ["--headless", "--norestore", f"-env:UserInstallation={profile.as_uri()}"]
    with subprocess.Popen(["soffice", *options, f"--accept={address}"]) as process:
        desktop = connect(address, process)
        try:
            for source, target in zip(paths[::2], paths[1::2], strict=True):
                hidden = option("Hidden", True)
                document = desktop.loadComponentFromURL(source.as_uri(), "_blank", 0, hidden)
                assert document, f"LibreOffice cannot open {source.name}"
                if hasattr(document, "calculateAll"):
                    document.calculateAll()
                document.storeToURL(target.as_uri(), option("FilterName", FILTERS[target.suffix]))
                document.close(True)
        finally:
            with contextlib.suppress(DisposedException):
                desktop.terminate()


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
