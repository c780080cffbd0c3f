"""What Vim's own ways of editing ask of the plugin."""

import pytest

from support import eventually
from vim_editor import VIMRC

pytestmark = pytest.mark.parametrize("launch", ["vim"], indirect=True)


def test_leaving_insert_mode_undo_dot_repeat_and_a_count(launch):
    vim = launch("debut")
    vim.keys("<Esc>oIl a deja ", "ete<Esc>")
    vim.expect("debut\nIl a déjà été")
    assert vim.eval("charcol('.')") == len("Il a déjà été")
    vim.type("..")
    vim.expect("debut" + "\nIl a déjà été" * 3)
    vim.type("uuu")
    vim.expect_still("debut")
    vim.type("<C-r>")
    vim.expect_still("debut\nIl a déjà été")
    vim.type("G2A, tres tot<Esc>")
    vim.expect("debut\nIl a déjà été, très tôt, très tôt")


def test_a_macro_normal_and_ctrl_c(launch):
    vim = launch("un\ndeux\ntrois\nquatre")
    vim.type("<Esc>ggqaA deja ete<Esc>jq2@aA tres tot")
    eventually(lambda: vim.text().endswith("très tot"), True)
    vim.type("<C-c>")
    vim.expect("un déjà été\ndeux déjà été\ntrois déjà été\nquatre très tôt")
    assert vim.eval("@a") == "A deja ete\x1bj"
    vim.type(":1,2normal A ferme\n")
    eventually(lambda: vim.text().count("été fermé"), 2)


@pytest.mark.parametrize("paste", ["<C-r>a", "<C-r><C-r>a", "<C-r><C-o>a", "<C-r>=@a<CR>", "<F4>"])
@pytest.mark.parametrize("register", ["deja ete la, ", "fenetre\ndeja\n"])
def test_a_register_is_pasted_and_the_keys_around_are_typed(launch, paste, register):
    vim = launch()
    vim.command(f"call setreg('a', {register.split(chr(10))}, 'v') | inoremap <F4> <C-r>a")
    vim.type(f"Voila {paste}tres tot ")
    vim.expect_still(f"Voilà {register}très tôt ")


def test_put_and_the_option_paste(launch):
    vim = launch()
    vim.keys("<Esc>:set paste\nadeja ete <Esc>", ":set nopaste\nyiw0y$$patres tot ")
    vim.expect_still("deja ete deja ete très tôt ")


def test_mappings_abbreviations_and_wrapping_are_undisturbed(launch):
    vim = launch("x deja ete")
    vim.command("set textwidth=20 | iabbrev bjr bonjour")
    vim.command("inoremap jk <Esc>")
    vim.command("inoremap ( ()<C-g>U<Left>")
    vim.command("inoremap , <C-r>=','<CR>")
    vim.type("<Esc>0ibjr a ma soeur, qui a deja ete (a la fenetre<C-g>U<Right>. jk")
    expected = "bonjour à ma sœur, qui a déjà été (à la fenêtre). x deja ete"
    eventually(lambda: vim.text().split(), expected.split())
    assert vim.text().count("\n") >= 2
    vim.type("u")
    vim.expect_still("x deja ete")


def test_marks_windows_and_text_properties_stay_on_their_letters(launch):
    vim = launch(" champ fin")
    vim.command(
        "call prop_type_add('other', {}) | call prop_add(1, 2, #{type: 'other', length: 5})"
    )
    vim.keys("<Esc>0i", "deja ete<Esc>wma$:split\n")
    vim.expect("déjà été champ fin")
    assert vim.eval("[charcol(\"'a\"), charcol('.'), getcursorcharpos(1000)[2]]") == [10, 18, 18]
    [other] = vim.eval("prop_list(1, #{types: ['other']})")
    assert (other["col"], other["length"]) == (len("déjà été c".encode()), 5)
    assert vim.eval("@.") == "deja ete"
    vim.type("gi!<Esc>")
    vim.expect("déjà été! champ fin")


def test_accents_wait_for_a_selection_as_of_a_snippet(launch):
    vim = launch(" champ fin")
    vim.keys("<Home>", "deja ete<Esc>wve<C-g>", "ici ")
    vim.expect_still("déjà été ici  fin")


def test_completion(launch):
    vim = launch("bonjour bonsoir fenetre\ndeja ete\n\n")
    vim.type("Voila bon<C-n>")
    eventually(lambda: vim.eval("pumvisible()"), 1)
    vim.rest()
    assert vim.eval("pumvisible()")
    vim.keys("<C-n><C-y> la fen<C-n>", " \ndej<C-x><C-l>", " ici ")
    vim.expect_still("bonjour bonsoir fenetre\ndeja ete\nVoilà bonsoir la fenêtre \ndeja ete ici ")


def test_replace_mode_gives_back_every_character(launch):
    vim = launch("abcdefghijklmnop")
    vim.keys("<Esc>0Rcoeur deja ", "<BS>" * 11)
    vim.expect_still("abcdefghijklmnop")
    vim.keys("coeur deja ", "<Esc>")
    vim.expect("cœur déjà lmnop")


def test_a_block_insert(launch):
    vim = launch("- un\n- deux\n- trois\n\n+ a\n+ b\n+ c")
    vim.keys("<Esc>gg0l<C-v>jjI", " deja ", "ete<Esc>")
    vim.expect("- déjà été un\n- déjà été deux\n- déjà été trois\n\n+ a\n+ b\n+ c")
    vim.keys("4j.")
    eventually(lambda: vim.text().count("+ déjà été "), 3)


def test_a_word_mended_in_normal_mode(launch):
    vim = launch(pause=0.2)
    vim.keys("Une fenerte et un problxme ici<Esc>", "0frxp")
    vim.expect("Une fenêtre et un problxme ici")
    vim.keys("fxre")
    vim.expect("Une fenêtre et un problème ici")


def test_a_selection_a_range_a_count_and_completion_of_the_command(launch):
    vim = launch("deja ete tres\nfenetre\ntot")
    vim.command("xmap <F4> <Plug>(aigu-accent)")
    vim.type("<Esc>ggwve<F4>:2Aigu accent\n")
    vim.expect("deja été tres\nfenêtre\ntot")
    vim.keys("Goil va a la<Esc>", "2<F2>")
    assert vim.text().split()[-2] == "a"
    assert vim.eval("getcompletion('Aigu t', 'cmdline')") == ["toggle"]


def test_the_server_follows_every_kind_of_change(launch):
    vim = launch("un\n```\ndeux\n```\ntrois\n" + "Il dort là. " * 1000, "note.md")
    vim.keys(" Deja <Esc>", ":1move 4\n", "ggjyyP:g/deux/t.\n", "GkJu<C-r>:%s/x/x\\rx/\n")
    before = vim.text()
    vim.keys("ggodeja ete <Esc>", "Gotres tot <Esc>")
    vim.expect_still(before.replace("\n", "\ndeja ete \n", 1) + "\ntrès tôt ")
    vim.keys("ggdGiTres tot. ")
    vim.expect("Très tôt. ")


def test_bytes_that_are_no_text(launch):
    vim = launch(b"a\x00b\rc\n\xff\xfe\nfin")
    vim.keys("<Esc>:edit ++enc=utf-8 ++bad=keep\n", ":set noreadonly\n", "GA deja ete<Esc>:w\n")
    eventually(vim.path.read_bytes, b"a\x00b\rc\n\xff\xfe\nfin " + "déjà été\n".encode())


def test_writing_and_quitting_at_once(launch):
    vim = launch(name="COMMIT_EDITMSG")
    vim.keys("<Cmd>split other<CR><C-o><C-w>pRepare la ")
    vim.type("fenetre<Esc>ZZ")
    eventually(vim.path.read_text, "Répare la fenêtre\n")


def test_a_hidden_buffer_is_settled_before_it_is_written(launch):
    vim = launch()
    vim.keys("<Esc>:set hidden\n", "iIl a ", "deja ete<Esc>:enew\n", ":wall\n")
    eventually(vim.path.read_text, "Il a déjà été\n")


def test_a_change_of_file_type_or_name_is_followed(launch):
    vim = launch(name="code.py")
    assert vim.status() == ""
    vim.keys("<Cmd>set filetype=markdown.pandoc<CR>", "Un ete tres chaud<Esc>")
    vim.expect("Un été très chaud")
    vim.keys(f":saveas {vim.path.with_name('paper.tex')}\n", "o\\label{ete} deja <Esc>")
    vim.expect("Un été très chaud\n\\label{ete} déjà ")
    vim.keys(":set filetype=python\n")
    assert (vim.status(), vim.server_id()) == ("", None)
    vim.keys(":Aigu toggle\n", "oete = 1  # deja ete ")
    eventually(lambda: vim.text().splitlines()[-1], "ete = 1  # déjà été ")


def test_options_apply_at_once_and_a_wrong_one_is_named(launch):
    vim = launch()
    vim.keys("<Cmd>let g:aigu_settings = {'ligatures': v:false}<CR>", "Ma soeur. ")
    vim.keys("<Cmd>let g:aigu_settings = 'none'<CR>", "Mon coeur. ")
    vim.expect_still("Ma soeur. Mon cœur. ")
    assert vim.messages().count("g:aigu_settings must be a dictionary") == 1


def test_another_encoding_than_utf_8_keeps_it_off(launch):
    vim = launch(others={"vimrc": VIMRC + "set encoding=latin1"})
    vim.keys("deja ete ")
    assert (vim.text(), vim.status()) == ("deja ete ", "")
    assert "set encoding=utf-8" in vim.messages()
