"""Everything that `aigu setup` knows."""

from aigu_server.install import emacs, neovim, vim, vscode
from aigu_server.install.common import Application

APPLICATIONS: dict[str, Application] = {
    "emacs": emacs,
    "neovim": neovim,
    "vim": vim,
    "vscode": vscode,
}
