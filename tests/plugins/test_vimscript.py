"""What Vim and Neovim share: search, completion, default keys, and where Aigu is on."""

import os
import random
import signal
from pathlib import Path

import pytest

from editors import NEOVIMS
from stumbles import learned_words
from support import eventually

pytestmark = pytest.mark.parametrize("launch", [*NEOVIMS, "vim"], indirect=True)

MINUTES = "debut\nLa réunion, une reunion.\nSa sœur lit l'Œuvre de l'Élève.\nfin [e]"


def word(editor):
    return editor.eval("expand('<cword>')")


def test_a_search_without_accents_finds_accented_words(launch):
    editor = launch(MINUTES, first="gg")
    editor.rest()
    for keys, found in [
        ("/reunion\n", "réunion"),
        ("n", "reunion"),
        ("G?\\<lt>soeur\\>\n", "sœur"),
        ("gg/Oeuvre\n", "Œuvre"),
        ("gg/a so/e\n", "sœur"),
        (":set ignorecase smartcase\ngg/eleve\n", "Élève"),
        ("gg/r[e]union\n", "reunion"),
        ("gg/\\vreunion\n", "reunion"),
        (":let g:aigu_search = 0\ngg/reunion\n", "reunion"),
    ]:
        editor.keys(keys)
        assert (keys, word(editor)) == (keys, found)
    editor.keys(":unlet g:aigu_search\nggj0", "d/reunion\n")
    assert editor.eval("getline(2)") == "réunion, une reunion."


def test_a_search_is_left_as_typed_when_accents_hide_nothing(launch):
    editor = launch(MINUTES, first="gg")
    editor.keys("/debut\n")
    assert editor.eval("@/") == "debut"
    editor.keys("/reunion<Esc>", ":Aigu disable\n", "gg/reunion\n")
    assert (editor.eval("@/"), word(editor)) == ("reunion", "reunion")
    assert editor.eval("maparg('<CR>', 'c')") == ""


@pytest.mark.parametrize("options", ["menu", "menuone,noselect"])
def test_completion_without_accents(launch, options):
    editor = launch("réunion reussir réveil cœur premier\n\n", first="Go")
    editor.command(f"set completeopt={options}")
    for keys, found in [
        ("reu{n}", "réunion"),
        ("reu{n}<C-n>", "reussir"),
        ("re{p}", "réveil"),
        ("rev<C-x>{n}", "réveil"),
        ("co<C-x>{p}", "cœur"),
        ("pré{n}", "premier"),
        ("pre{n}", "premier"),
        ("reu{n}<C-e>", "reu"),
    ]:
        again = 2 if "noselect" in options else 1
        editor.keys(keys.format(n="<C-n>" * again, p="<C-p>" * again))
        assert (keys, editor.eval("getline('.')")) == (keys, found)
        editor.keys("<Esc>cc")
    editor.keys("Une reun" + "<C-n>" * again, " tres tot. ")
    assert editor.eval("getline('.')") == "Une réunion très tôt. "
    assert "Aigu learned" not in editor.messages()


def test_the_default_keys_are_only_those_still_free(launch):
    editor = launch(name="code.py", first="")
    editor.command("nnoremap <F2> x")
    editor.command("inoremap <C-n> mine")
    editor.command("unmap <F3>")
    editor.command("iunmap <F3>")
    editor.keys(":set filetype=text\n", "i<C-n>. Il va a ")
    editor.expect("mine. Il va à ")
    editor.keys("<F3>")
    editor.expect("mine. Il va a ")
    assert editor.eval("[maparg('<F2>', 'n'), maparg('<F2>', 'i')]") == ["x", ""]
    editor.keys("<Esc>:Aigu\n")
    assert "Aigu is on here; <F3> gives" in editor.messages()


def test_no_key_is_mapped_if_the_user_says_so(launch):
    editor = launch(keys=False)
    editor.keys("deja ")
    editor.expect("déjà ")
    assert editor.eval("maparg('<F2>', 'i') . maparg('<C-n>', 'i')") == ""


def test_the_server_tells_where_aigu_is_on(launch):
    editor = launch(name="NOTES")
    editor.type("Il a deja ete ")
    editor.expect("Il a déjà été ")
    for name in ["", "a.adoc", "a.qmd", "a.Rmd", "a.mdx"]:
        path = name and editor.path.with_name(name)
        editor.keys(f"<Esc>:set hidden | {'edit' if name else 'enew'} {path}\n", "iTres tot ")
        assert (name, editor.text(), editor.status()) == (name, "Très tôt ", "Aigu")


def test_it_says_why_it_is_off(launch):
    editor = launch("#!/bin/sh\n# ", "script")
    editor.keys("deja ete ", "<Esc>:Aigu\n")
    assert (editor.text(), editor.status()) == ("#!/bin/sh\n# deja ete ", "")
    assert "Aigu is off here: this is code" in editor.messages()
    editor.keys(f":edit! {editor.path.with_name('a.unheard-of')}\n", ":Aigu accent\n")
    eventually(lambda: "its type is unknown" in editor.messages(), True)
    editor.keys(":Aigu disable\n", ":Aigu cycle\n")
    assert "it was turned off in this buffer" in editor.messages()


def test_listed_file_types_outrank_the_server(launch):
    editor = launch(filetypes=["python"])
    editor.keys("deja ", "<Esc>:Aigu\n")
    assert (editor.text(), editor.server_id()) == ("deja ", None)
    assert "its file type is not among" in editor.messages()


def test_reading_code_starts_no_server(launch):
    editor = launch("x = 1", "code.py", first="G")
    editor.rest()
    assert (editor.status(), editor.server_id()) == ("", None)


def is_running(process):
    try:
        return Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


def test_a_stopped_server_is_waited_for_once_and_ends_with_the_editor(launch):
    editor = launch(timeout=600_000)
    editor.keys("Deja ", "<Esc>:set hidden shortmess+=at cmdheight=10\n")
    server = editor.server_id()
    os.kill(server, signal.SIGSTOP)
    paths = [editor.path.with_name(f"{number}.txt") for number in range(6)]
    editor.type("".join(f":edit {path}\nideja<Esc>" for path in paths))
    eventually(lambda: editor.eval("expand('%:t') . mode() . getline(1)"), "5.txtndeja")
    # During a write, a timer can run only if the plugin waits.
    editor.command("let [g:waits, g:Note] = [{}, {_ -> extend(g:waits, {g:written: 1})}]")
    editor.command("autocmd BufWritePost * let g:written += 1 | call timer_start(0, g:Note)")
    editor.type(
        ":let g:written = 0 | call timer_start(0, g:Note) | wall | let g:seen = len(g:waits)\n"
    )
    eventually(lambda: [path.exists() and path.read_text() for path in paths], ["deja\n"] * 6)
    eventually(lambda: editor.eval("get(g:, 'seen')"), 1)
    editor.quit()
    eventually(lambda: is_running(server), False)


def test_what_was_learned_is_saved_on_quitting(launch, dictionary):
    editor = launch()
    editor.keys("Je vois Therese ", "<F2>", "ici ")
    editor.quit()
    eventually(lambda: learned_words(dictionary), ("Therese",))


def test_the_log_follows_random_commands(launch):
    editor = launch("un deux\ntrois\n\nquatre cinq\nsix", first="gg")
    editor.command("set report=999 shortmess+=atT cmdheight=10 textwidth=20 autoindent")
    commands = [
        *("dd", "2dd", "yyp", "J", "x", "u", "u", "<C-r>", "gg", "G", "j", "w", "gqip", ">>", "."),
        *("odeja ete<Esc>", "A la fenetre\ntres tot <Esc>", "I<BS>a <Esc>", "ccete<Esc>", "ggdG"),
        *(":$copy 0\n", ":%s/ /\\r/e\n", ":sort\n", ":g/^/move 0\n", "ddA.<Esc>"),
    ]
    chance = random.Random(17)
    for _ in range(60):
        burst = "".join(chance.choices(commands, k=3))
        editor.keys(burst)
        known, lines = editor.eval("[aigu#buffers#current().log.lines, getline(1, '$')]")
        assert (burst, known) == (burst, lines)


def test_a_message_in_insert_mode_is_not_drawn_over_by_the_mode(launch):
    editor = launch()
    editor.command("set showmode | let g:modes = []")
    editor.command("autocmd OptionSet showmode call add(g:modes, &showmode ? 'shown' : 'hidden')")
    editor.keys("12 <F2>")
    assert "No word here has another spelling" in editor.messages()
    eventually(lambda: editor.eval("g:modes"), ["hidden", "shown"])


def test_any_key_that_leaves_a_word_finishes_it(launch):
    editor = launch("debut\n\n", first="Go")
    editor.command("inoremap <F4> <Cmd>call append('.', '- ')<Bar>call cursor(line('$'), 3)<CR>")
    editor.keys("- acheter du cafe", "<F4>")
    editor.expect("debut\n\n- acheter du café\n- ")
    editor.keys("laver la fenetre", "<Home>")
    editor.expect("debut\n\n- acheter du café\n- laver la fenêtre")
