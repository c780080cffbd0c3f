"""The wheel, unpacked away from the checkout, holds all that Aigu needs."""

import re
import shutil
import subprocess
import sys
import sysconfig
import zipfile

import pytest

from editors import EMACSES, NEOVIMS, Emacs, Neovim
from support import ROOT, eventually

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
    paths = [str(unpacked), sysconfig.get_path("purelib")]
    program.write_text(f"#!{sys.executable} -S\nimport sys; sys.path[:0] = {paths!r}{MAIN}")
    program.chmod(0o755)

    def run(*arguments, stdin=""):
        return subprocess.check_output([program, *arguments], input=stdin, text=True, cwd=tmp_path)

    return run


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """What a plugin manager clones, without the model."""
    folder = tmp_path_factory.mktemp("remote") / "aigu"
    for name in ("editors", "lua", "plugin", "scripts"):
        shutil.copytree(ROOT / name, folder / name)
    shutil.copy(ROOT / ".elpaignore", folder)
    author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for command in (["init", "-q"], ["add", "."], [*author, "commit", "-qm", "All"]):
        subprocess.run(["git", *command], cwd=folder, check=True)
    return folder


def types_a_word(editor):
    try:
        editor.type("Il a deja ete ")
        editor.expect("Il a déjà été ")
        editor.run("aigu-strip-buffer" if isinstance(editor, Emacs) else "Aigu strip")
        editor.expect("Il a deja ete ")
        if isinstance(editor, Neovim):
            editor.type("<Esc>:set cmdheight=10 | help aigu-typing\n")
            eventually(lambda: editor.text().startswith("*aigu.txt*"), True)
            editor.vim.command("checkhealth aigu")
            eventually(lambda: "loads its model" in editor.text(), True)
    finally:
        editor.close()


def test_the_wheel_restores(installed, unpacked):
    assert installed("restore", stdin="l'eleve a deja pense a ca") == "l'élève a déjà pensé à ça"
    assert any(unpacked.glob("*.dist-info/licenses/NOTICE.md"))


@pytest.mark.parametrize("version", EMACSES)
def test_setup_emacs_prints_lines_that_work(installed, tmp_path, version):
    (tmp_path / ".emacs").write_text(";; mine\n")
    lines = installed("setup", "emacs").partition("\n\n")[2]
    types_a_word(Emacs(tmp_path / "note.txt", version=version, init=lines, turn_on=""))
    assert (tmp_path / ".emacs").read_text() == ";; mine\n"


def test_loading_the_main_file_alone(tmp_path):
    init = f'(load-file "{ROOT}/editors/emacs/aigu.el")'
    types_a_word(Emacs(tmp_path / "note.txt", init=init))


def test_the_manuals_package_vc_recipe(repository, tmp_path):
    manual = (ROOT / "docs" / "editors.md").read_text()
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
