from aigu_server.editing.life_cycle import MOVES, Event, State
from support import ROOT


def test_the_manual_has_the_servers_table():
    page = (ROOT / "docs/dev/typing-rules.md").read_text()
    table = page[page.index("| State |") :].split("\n\n")[0]
    head, _, *rows = ([cell.strip() for cell in row.split("|")[1:-1]] for row in table.splitlines())
    events = [Event[name.upper()] for name in head[2:]]
    assert {
        State[state.upper()]: {
            event: State[to.upper()] for event, to in zip(events, moves, strict=True) if to
        }
        for state, _, *moves in rows
    } == MOVES
