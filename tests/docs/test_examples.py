"""What the manual shows is what the product does."""

import doctest
import re

from support import ROOT


def test_the_librarys_examples():
    page = ROOT / "docs" / "dev" / "library.md"
    failed, attempted = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert attempted and not failed


def test_both_readmes_give_the_same_commands():
    def commands(name):
        blocks = re.findall(r"```\w+\n(.*?)```", (ROOT / name).read_text("utf-8"), re.S)
        return [line.partition("#")[0].strip() for block in blocks for line in block.splitlines()]

    assert commands("README.fr.md") == commands("README.md") != []
