# PyInstaller's recipe for the stand-alone folder. It freezes the Aigu that is installed beside
# PyInstaller, which supplies the names that this file does not import.

import os
import re
import shutil
import subprocess
import sys
from importlib import metadata
from pathlib import Path

here = Path(SPECPATH)
sys.path.insert(0, str(here.parent))
from releasing import notices

# The commands and the scanners are imported by name, so PyInstaller is told of every module. The
# rest of the wheel is data: the model, and the plugins, of which one is written in Python.
modules, data = [], []
for file in metadata.files("aigu"):
    if not file.parts[0].isidentifier() or "__pycache__" in file.parts:
        continue
    if file.suffix == ".py" and file.parts[1] != "editors":
        modules.append(".".join(file.with_suffix("").parts).removesuffix(".__init__"))
    else:
        data.append((str(file.locate()), str(file.parent)))

# Optional imports of the libraries. Aigu uses no network, and Readline is under the GPL.
UNUSED = ["_hashlib", "_ssl", "curses", "readline", "setuptools", "sqlite3", "ssl", "tkinter"]
# Part of every Linux, and of Windows since version 10.
OF_THE_SYSTEM = re.compile(r"(libgcc_s\.|libstdc\+\+\.|libz\.so|ucrtbase\.|api-ms-win-)", re.I)

if sys.platform == "win32":
    # conda's Python keeps libraries there, and PyInstaller would go on without them.
    os.environ["PATH"] = os.pathsep.join([rf"{sys.base_prefix}\Library\bin", os.environ["PATH"]])

start = metadata.distribution("aigu").locate_file("aigu_server/__main__.py")
analysis = Analysis([str(start)], hiddenimports=modules, datas=data, excludes=UNUSED)
files = [
    (name, source, kind)
    for name, source, kind in analysis.binaries + analysis.datas
    # A VS Code package cannot hold links, and only macOS needs them.
    if not OF_THE_SYSTEM.match(name) and (kind != "SYMLINK" or sys.platform == "darwin")
]
program = EXE(PYZ(analysis.pure), analysis.scripts, exclude_binaries=True, name="aigu", upx=False)
folder = Path(COLLECT(program, files, name="aigu", upx=False).name)
if sys.platform == "linux":
    # A Python built from source keeps 25 MB of debugging symbols. PyInstaller's own option would
    # strip NumPy's libraries too, which can break them.
    python = [*folder.glob("_internal/libpython*"), *folder.glob("_internal/*/lib-dynload/*.so")]
    subprocess.run(["strip", "--strip-debug", *python], check=True)

# What PyInstaller generates, in `workpath`, is made of the other files.
sources = [
    source
    for _, source, kind in analysis.pure + analysis.scripts + files
    if kind != "SYMLINK" and source != "-" and not Path(source).is_relative_to(workpath)
]
notices.write(folder / "licenses", sources)
# Aigu's own go at the top, where a reader looks and where the links of NOTICE.md work.
shutil.copytree(folder / "licenses" / "aigu", folder, dirs_exist_ok=True)
shutil.rmtree(folder / "licenses" / "aigu")
shutil.copy(here / "README.txt", folder)
