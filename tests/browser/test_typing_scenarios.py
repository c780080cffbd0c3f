"""The scenarios that every editor passes, in each kind of field."""

import pytest
from tab import in_fields

from scenarios import SCENARIOS, cycles
from support import eventually

NEEDS_A_FILE = ("CRLF", "a save")


@pytest.mark.parametrize("name", [name for name in SCENARIOS if name not in NEEDS_A_FILE])
@in_fields()
def test_scenario(tab, kind, name):
    scenario = SCENARIOS[name]
    tab.mount(kind, scenario.opens)
    for step in scenario.steps:
        if step is cycles:
            tab.command("cycle")
        else:
            tab.press(step) if isinstance(step, str) else step(tab)
    # In a one-line field, Enter adds nothing.
    tab.expect_still(scenario.text.replace("\n", "") if kind == "input" else scenario.text)
    eventually(tab.learned, scenario.learned)
