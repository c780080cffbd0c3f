"""Neovim with snippets, completion and the rest of what people use while they write."""

import pytest

from editors import NEOVIMS
from support import eventually

both = pytest.mark.parametrize("launch", NEOVIMS, indirect=True)
with_snippets = pytest.mark.parametrize("launch", ["0.11"], indirect=True)


@with_snippets
def test_a_latex_paragraph_with_snippets(launch):
    neovim = launch(name="paper.tex")
    neovim.vim.exec_lua(
        "local body = ...; vim.keymap.set('i', '<F5>', function() vim.snippet.expand(body) end)",
        r"\\emph{${1:mot}} et ${2:autre} \$${3:x}\$ $0",
    )
    neovim.keys("Le theoreme <F5>", "deja ete<Tab>", "la propriete<Tab>", "ete<Tab>")
    neovim.keys("sont tres generaux.<Esc>")
    neovim.expect(r"Le théorème \emph{déjà été} et la propriété $ete$ sont très généraux.")


@with_snippets
def test_a_field_keeps_its_accented_first_and_last_letters(launch):
    neovim = launch()
    neovim.keys("<Cmd>lua vim.snippet.expand('${1:a}, ${2:b} fin')<CR>", "ete<Tab>")
    neovim.expect("été, b fin")
    neovim.keys("<S-Tab>", "hiver")
    neovim.expect_still("hiver, b fin")


@both
@pytest.mark.parametrize(("select", "replace"), [("<C-g>", ""), ("o<C-g>", ""), ("", "c")])
def test_a_field_selected_as_luasnip_does(launch, select, replace):
    neovim = launch(" champ fin")
    neovim.keys("<Home>")
    neovim.type("deja ete<Esc>wve" + select)
    neovim.expect("déjà été champ fin")
    neovim.keys(replace + "ici")
    neovim.expect_still("déjà été ici fin")


@both
def test_replace_mode_gives_back_every_character(launch):
    neovim = launch("abcdefghijklmnop")
    neovim.keys("<Esc>0Rcoeur deja ", "<BS>" * 11)
    neovim.expect_still("abcdefghijklmnop")
    neovim.keys("coeur deja ", "<Esc>")
    neovim.expect("cœur déjà lmnop")


@both
def test_words_finished_by_completion(launch):
    neovim = launch("fenetre\ndeja ete\n\n")
    neovim.keys("Une fen<C-n>", " et un pro")
    # As mini.completion does.
    neovim.keys("<Cmd>call complete(col('.') - 3, ['probleme', 'projet'])<CR>", "<C-y> ")
    neovim.expect("fenetre\ndeja ete\nUne fenêtre et un problème ")
    neovim.keys("\ndej<C-x><C-l>", " ici ")
    assert neovim.text().endswith("\ndeja ete ici ")


@both
@pytest.mark.parametrize(
    "paste", ["<C-r>a", "<C-r><C-r>a", "<C-r><C-o>a", "<C-r><C-p>a", "<C-r>=@a<CR>"]
)
def test_the_keys_after_a_register_are_typed(launch, paste):
    neovim = launch("Voici ")
    neovim.vim.funcs.setreg("a", "l'été deja la, ")
    neovim.type(paste + "tres tot <C-r>=''<CR>ete ")
    neovim.expect_still("Voici l'été deja la, très tôt été ")


@both
def test_a_space_mapped_through_an_expression_as_auto_pairs_does(launch):
    neovim = launch()
    neovim.vim.command("inoremap <Space> <C-r>=' '<CR>")
    neovim.type("Il a deja ete ")
    neovim.expect("Il a déjà été ")


@both
def test_a_block_insert(launch):
    neovim = launch("- un\n- deux\n- trois\n\n+ a\n+ b\n+ c")
    neovim.keys("<Esc>gg0l<C-v>jjI", " deja ", "ete<Esc>")
    neovim.expect("- déjà été un\n- déjà été deux\n- déjà été trois\n\n+ a\n+ b\n+ c")
    neovim.keys("4j.")
    eventually(lambda: neovim.text().count("+ déjà été "), 3)


@both
def test_a_word_mended_in_normal_mode(launch):
    neovim = launch(pause=0.2)
    neovim.keys("Une fenerte et un problxme ici<Esc>", "0frxp")
    neovim.expect("Une fenêtre et un problxme ici")
    neovim.keys("fxre")
    neovim.expect("Une fenêtre et un problème ici")


@both
def test_writing_and_quitting_at_once(launch):
    neovim = launch(name="COMMIT_EDITMSG")
    neovim.keys("<Cmd>split other<CR><C-o><C-w>pRepare la ")
    neovim.type("fenetre<Esc>ZZ")
    eventually(neovim.path.read_text, "Répare la fenêtre\n")


@both
def test_a_change_of_file_type_or_name_is_followed(launch):
    neovim = launch(name="code.py")
    neovim.keys("<Cmd>set filetype=markdown.pandoc<CR>", "Un ete")
    neovim.keys("<Cmd>set filetype=text<CR>", " tres chaud<Esc>")
    neovim.expect("Un été très chaud")
    neovim.keys(":set filetype=python\n")
    assert neovim.status() == ""
    neovim.keys(f":saveas {neovim.path.with_name('paper.tex')}\n", "o$ete$ deja <Esc>")
    neovim.expect("Un été très chaud\n$ete$ déjà ")
    neovim.keys(f":saveas {neovim.path.with_name('other.sh')}\n")
    assert neovim.status() == ""


@both
def test_the_last_insert_and_the_last_change_stay_on_their_letters(launch):
    neovim = launch("premier\n fin\ndernier")
    neovim.keys("<Esc>ggA.<Esc>", "j0i deja ete ", "tres tot<Esc>")
    neovim.expect("premier.\n déjà été très tôt fin\ndernier")
    neovim.keys("Gg;")
    assert neovim.vim.funcs.getcursorcharpos()[1:3] == [2, len(" déjà été très tôt")]
    assert neovim.vim.funcs.getreg(".") == " deja ete tres tot"
    neovim.keys("g;")
    assert neovim.vim.funcs.line(".") == 1
    neovim.keys("Ggi!<Esc>")
    neovim.expect("premier.\n déjà été très tôt! fin\ndernier")
    neovim.keys("Godeja ete<Esc>", "gggi!<Esc>")
    assert neovim.text().endswith("\ndéjà été!")
    neovim.keys("u", "u")
    assert neovim.text().endswith("\ndernier")
