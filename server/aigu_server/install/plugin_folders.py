"""Where the plugins of this version are."""

from pathlib import Path


def shipped(editor: str) -> Path:
    """Return the folder of a plugin: "emacs", "vim", "vscode" or "browser"."""
    package = Path(__file__).parents[1]
    in_wheel = package / "editors"
    return (in_wheel if in_wheel.is_dir() else package.parents[1] / "editors") / editor
