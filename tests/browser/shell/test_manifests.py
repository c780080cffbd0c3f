"""The manifests and the translations."""

import json
import re

from support import ROOT

EXTENSION = ROOT / "editors" / "browser"


def test_the_manifests_ask_for_no_more_than_the_manual_says():
    manifests = {path.stem: json.loads(path.read_bytes()) for path in EXTENSION.glob("manifests/*")}
    asked = {name: set(manifest.get("permissions", ())) for name, manifest in manifests.items()}
    base = {"nativeMessaging", "storage"}
    assert asked == {
        "common": set(),
        "chromium": base | {"contextMenus"},
        "firefox": base | {"contextMenus"},
        "thunderbird": base | {"compose", "menus", "scripting"},
    }
    doors = {"host_permissions", "externally_connectable", "web_accessible_resources"}
    assert not any(doors & manifest.keys() for manifest in manifests.values())


def test_no_shortcut_takes_a_key_that_types_or_that_opens_a_menu():
    commands = json.loads((EXTENSION / "manifests/common.json").read_bytes())["commands"]
    for keys in (each["suggested_key"] for each in commands.values() if "suggested_key" in each):
        # Ctrl+Alt is AltGr, and Alt+Shift changes the layout. Most other letters open a menu in
        # English or French Firefox or Thunderbird.
        assert re.fullmatch(r"Alt\+[QWXZ]", keys["default"])
        # On a Mac, Option types, and Control+Shift with these letters selects text.
        assert re.fullmatch(r"MacCtrl\+Shift\+[^ABEFNPV]", keys["mac"])


def test_each_string_is_in_both_languages():
    english, french = (
        json.loads((EXTENSION / f"extension/_locales/{language}/messages.json").read_bytes())
        for language in ("en", "fr")
    )
    assert english.keys() == french.keys()
    for name, entry in english.items():
        assert ("$1" in entry["message"]) == ("$1" in french[name]["message"]), name
    named = r'(?:__MSG_|data-text="|data-placeholder="|\b(?:text|getMessage)\(")(\w+?)(?:__|")'
    for pattern in ("src/**/*.ts", "extension/*.html", "manifests/*"):
        for path in EXTENSION.glob(pattern):
            assert set(re.findall(named, path.read_text())) <= english.keys(), path
