"""The scenarios that every editor passes, by real keys in Writer."""

import pytest

from scenarios import COMMAND_SCENARIOS, SCENARIOS

TABLE = SCENARIOS | COMMAND_SCENARIOS
NEEDS_A_TEXT_FILE = ("CRLF", "a save")


@pytest.mark.parametrize("name", [name for name in TABLE if name not in NEEDS_A_TEXT_FILE])
def test_scenario(writer, name):
    scenario = TABLE[name]
    writer.put(scenario.opens)
    for step in scenario.steps:
        writer.press(step) if isinstance(step, str) else step(writer)
    writer.expect_still(scenario.text)
    assert writer.learned() == scenario.learned
