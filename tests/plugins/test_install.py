"""The wheel, unpacked away from the checkout, holds all that Aigu needs."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
import zipfile
from contextlib import closing

import pytest

from editors import EMACSES, NEOVIMS
from emacs_editor import Emacs
from neovim_editor import Neovim
from support import ROOT, eventually
from vim_editor import Vim
from vscode_editor import VSCode, Workbench

MAIN = """
import sys, aigu, aigu_server.cli
assert "unpacked" in aigu.__file__
sys.exit(aigu_server.cli.main())
"""


@pytest.fixture(scope="module")
def unpacked(tmp_path_factory):
    folder = tmp_path_factory.mktemp("unpacked")
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder],
        cwd=ROOT,
        check=True,
    )
    zipfile.ZipFile(next(folder.glob("*.whl"))).extractall(folder)
    return folder


@pytest.fixture
def installed(unpacked, tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.delenv("XDG_CONFIG_HOME", raising=False)
    program = tmp_path / "bin dir" / "aigu"
    program.parent.mkdir()
    # Aigu's dependencies, but not the checkout.
    paths = [str(unpacked), *(path for path in sys.path if path.endswith("-packages"))]
    program.write_text(f"#!{sys.executable} -S\nimport sys; sys.path[:0] = {paths!r}{MAIN}")
    program.chmod(0o755)

    def run(*arguments, stdin=""):
        return subprocess.check_output([program, *arguments], input=stdin, text=True, cwd=tmp_path)

    run.program = str(program)
    return run


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """What a plugin manager clones, without the model."""
    folder = tmp_path_factory.mktemp("remote") / "aigu"
    for name in ("editors", "lua", "plugin", "scripts"):
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("node_modules"))
    shutil.copy(ROOT / ".elpaignore", folder)
    author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for command in (["init", "-q"], ["add", "."], [*author, "commit", "-qm", "All"]):
        subprocess.run(["git", *command], cwd=folder, check=True)
    return folder


def types_a_word(editor):
    try:
        editor.type("Il a deja ete ")
        editor.expect("Il a déjà été ")
        editor.aigu("strip", "buffer")
        editor.expect("Il a deja ete ")
        if isinstance(editor, Neovim | Vim):
            editor.type("<Esc>:set cmdheight=10 | help aigu-typing\n")
            eventually(lambda: editor.text().startswith("*aigu.txt*"), True)
        if isinstance(editor, Neovim):
            editor.vim.command("checkhealth aigu")
            eventually(lambda: "loads its model" in editor.text(), True)
    finally:
        editor.close()


def test_the_wheel_restores(installed, unpacked):
    assert installed("restore", stdin="l'eleve a deja pense a ca") == "l'élève a déjà pensé à ça"
    assert any(unpacked.glob("*.dist-info/licenses/NOTICE.md"))
    assert not any(unpacked.rglob("node_modules"))


@pytest.mark.parametrize("kind", [*EMACSES, *NEOVIMS, "vim"])
def test_setup_alone_is_enough(installed, tmp_path, monkeypatch, kind):
    note = tmp_path / "note.txt"
    installed("setup", "emacs" if kind in EMACSES else "neovim" if kind in NEOVIMS else kind)
    monkeypatch.setenv("PATH", os.environ["PATH"].replace(sysconfig.get_path("scripts"), "/none"))
    if kind in EMACSES:
        types_a_word(Emacs(note, version=kind, turn_on="", as_installed=True))
    else:
        types_a_word(
            Vim(note, vimrc=None) if kind == "vim" else Neovim(note, version=kind, init="")
        )


@pytest.mark.extra
def test_setup_vscode_alone_is_enough(installed, tmp_path):
    (tmp_path / "note.md").write_text("")
    with Workbench(tmp_path, aigu=installed.program) as workbench:
        types_a_word(VSCode(workbench, tmp_path / "note.md", command=[]))


def test_setup_leaves_a_configuration_that_names_aigu_in_charge(installed, tmp_path):
    lines = installed("setup", "emacs").partition("\n\n")[2]
    (tmp_path / ".emacs").write_text(lines.replace("(global-aigu-mode)", ""))
    installed("setup", "neovim")
    only_markdown = 'require("aigu").setup({ filetypes = { "markdown" }, cmd = { "mine" } })'
    emacs = Emacs(tmp_path / "note.txt", turn_on="", as_installed=True)
    neovim = Neovim(tmp_path / "note.txt", version="system", init=only_markdown)
    with closing(emacs), closing(neovim):
        assert (emacs.status(), neovim.status()) == ("", "")
        neovim.run("Aigu enable")
        eventually(neovim.status, "Aigu[missing]")


@pytest.mark.extra
def test_setup_vim_prints_lines_that_work(installed, tmp_path):
    lines = installed("setup", "vim").partition("\n\n")[2]
    types_a_word(Vim(tmp_path / "note.txt", vimrc="set ttimeoutlen=10\n" + lines))


@pytest.mark.parametrize("place", ["plugged", "pack/mine/start"])
@pytest.mark.extra
def test_the_repository_is_a_vim_plugin(repository, tmp_path, place):
    clone = tmp_path / ".vim" / place / "aigu"
    subprocess.run(["git", "clone", "-q", repository, clone], check=True)
    as_vim_plug = f"set runtimepath^={clone}\n" if place == "plugged" else ""
    types_a_word(Vim(tmp_path / "note.txt", vimrc=as_vim_plug + "set ttimeoutlen=10\nfiletype on"))


@pytest.mark.parametrize("version", EMACSES)
def test_setup_emacs_prints_lines_that_work(installed, tmp_path, version):
    (tmp_path / ".emacs").write_text(";; mine\n")
    lines = installed("setup", "emacs").partition("\n\n")[2]
    types_a_word(Emacs(tmp_path / "note.txt", version=version, init=lines, turn_on=""))
    assert (tmp_path / ".emacs").read_text() == ";; mine\n"


def test_loading_the_main_file_alone(tmp_path):
    init = f'(load-file "{ROOT}/editors/emacs/aigu.el")'
    types_a_word(Emacs(tmp_path / "note.txt", init=init))


@pytest.mark.extra
def test_the_manuals_package_vc_recipe(repository, tmp_path):
    manual = (ROOT / "docs" / "emacs.md").read_text()
    recipe = re.search(r"^\(package-vc-install.*?```", manual, re.M | re.S)[0].strip("`")
    offline = '(require \'package-vc) (setq package-archives nil custom-file "~/custom.el")'
    init = offline + recipe.replace("GIT_URL", f"file://{repository}")
    init += "(delete-other-windows)"
    types_a_word(Emacs(tmp_path / "note.txt", version="emacs-30", init=init, turn_on=""))


# What lazy.nvim's setup() does to the paths, and to the loading of plugins.
LAZY_RESET = """
vim.go.packpath = vim.env.VIMRUNTIME
vim.opt.runtimepath = vim.tbl_filter(function(folder)
  return folder == vim.env.VIMRUNTIME or folder:find("/lib.*/nvim$")
end, vim.opt.runtimepath:get())
vim.go.loadplugins = false
"""
SETUP = 'require("aigu").setup({})'


@pytest.mark.parametrize("version", NEOVIMS)
@pytest.mark.parametrize("around", ["{}", "{}" + LAZY_RESET, LAZY_RESET + "{}"], ids=range(3))
def test_setup_neovim_prints_lines_that_work(installed, tmp_path, version, around):
    init = around.replace("{}", installed("setup", "neovim").partition("\n\n")[2])
    types_a_word(Neovim(tmp_path / "note.txt", version=version, init=init))


@pytest.mark.parametrize("version", NEOVIMS)
@pytest.mark.parametrize("manager", ["lazy.nvim", "vim-plug", "packages"])
def test_the_repository_is_a_neovim_plugin(repository, tmp_path, version, manager):
    place = "site/pack/mine/start" if manager == "packages" else "managed"
    clone = tmp_path / "data" / "nvim" / place / "aigu"
    subprocess.run(["git", "clone", "-q", repository, clone], check=True)
    add = f'vim.opt.runtimepath:prepend("{clone}")\n'
    loading = {
        "lazy.nvim": f'{LAZY_RESET}{add}vim.cmd("source {clone}/plugin/aigu.lua")\n',
        "vim-plug": add,
        "packages": "",
    }
    types_a_word(Neovim(tmp_path / "note.txt", version=version, init=loading[manager] + SETUP))


def test_the_help_tags_are_current():
    folder = ROOT / "editors" / "vim" / "doc"
    tags = sorted(re.findall(r"\*(\S+)\*", (folder / "aigu.txt").read_text()))
    assert [line.split()[0] for line in (folder / "tags").read_text().splitlines()] == tags
