"""The Windows registry. Only the user's part of it is ever written."""

from importlib import import_module
from typing import Any


def _winreg() -> Any:
    return import_module("winreg")


def read(key: str, name: str = "", *, of_machine: bool = False) -> str | None:
    """Return a key's text value, with its variables expanded, or None if there is none."""
    winreg = _winreg()
    root = winreg.HKEY_LOCAL_MACHINE if of_machine else winreg.HKEY_CURRENT_USER
    try:
        with winreg.OpenKey(root, key) as opened:
            value, kind = winreg.QueryValueEx(opened, name)
    except OSError:
        return None
    if kind == winreg.REG_EXPAND_SZ:
        value = winreg.ExpandEnvironmentStrings(value)
    return value if value and isinstance(value, str) else None


def write(key: str, value: str) -> None:
    """Create a key, and set its default value."""
    winreg = _winreg()
    winreg.SetValue(winreg.HKEY_CURRENT_USER, key, winreg.REG_SZ, value)


def delete(key: str) -> None:
    """Delete a key that has no keys under it."""
    winreg = _winreg()
    winreg.DeleteKey(winreg.HKEY_CURRENT_USER, key)
