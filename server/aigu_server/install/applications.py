"""Everything that `aigu setup` knows."""

from aigu_server.install import chromium, emacs, libreoffice, mozilla, neovim, vim, vscode
from aigu_server.install.common import Application

APPLICATIONS: dict[str, Application] = {
    "emacs": emacs,
    "neovim": neovim,
    "vim": vim,
    "vscode": vscode,
    "libreoffice": libreoffice,
    "chrome": chromium.CHROME,
    "chromium": chromium.CHROMIUM,
    "edge": chromium.EDGE,
    "brave": chromium.BRAVE,
    "firefox": mozilla.FIREFOX,
    "thunderbird": mozilla.THUNDERBIRD,
}
