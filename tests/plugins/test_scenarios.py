import pytest

from editors import EDITORS
from neovim_editor import Neovim
from scenarios import COMMAND_SCENARIOS, SCENARIOS
from stumbles import learned_words
from support import eventually
from vim_editor import Vim

TABLE = SCENARIOS | COMMAND_SCENARIOS


@pytest.mark.parametrize("name", TABLE)
@pytest.mark.parametrize("launch", EDITORS, indirect=True)
def test_scenario(launch, dictionary, name):
    steps, text, learned, opens, text_in_vim = TABLE[name]
    editor = launch(opens, emacs={"setup": "(setq require-final-newline nil)"})
    eventually(editor.status, "Aigu")
    for step in steps:
        editor.press(step) if isinstance(step, str) else step(editor)
    editor.expect_still((isinstance(editor, Neovim | Vim) and text_in_vim) or text)
    eventually(lambda: learned_words(dictionary), learned)
    assert editor.messages().count("Aigu learned") == len(learned)
