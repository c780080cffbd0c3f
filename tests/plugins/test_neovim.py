import sys

import pytest

from support import eventually

pytestmark = pytest.mark.parametrize("launch", ["system", "0.11"], indirect=True)


def test_leaving_insert_mode_undo_and_dot_repeat(launch):
    neovim = launch("debut")
    neovim.type("<Esc>oIl a deja ")
    neovim.expect("debut\nIl a déjà ")
    neovim.type("ete<Esc>")
    neovim.expect("debut\nIl a déjà été")
    assert neovim.vim.funcs.charcol(".") == len("Il a déjà été")
    neovim.type("..")
    neovim.expect("debut" + "\nIl a déjà été" * 3)
    neovim.type("uuu")
    neovim.expect_still("debut")
    neovim.type("<C-r>")
    neovim.expect_still("debut\nIl a déjà été")


def test_a_macro_and_ctrl_c(launch):
    neovim = launch("un\ndeux\ntrois\nquatre")
    neovim.type("<Esc>ggqaA deja ete<Esc>jq2@aA tres tot")
    eventually(lambda: neovim.text().endswith("très tot"), True)
    neovim.type("<C-c>")
    neovim.expect("un déjà été\ndeux déjà été\ntrois déjà été\nquatre très tôt")


def test_registers_are_pastes(launch):
    neovim = launch()
    neovim.vim.funcs.setreg("a", "deja ete ")
    neovim.type('<C-r>atres <Esc>"apa<C-r>="fenetre "<CR>')
    neovim.expect("deja ete très deja ete fenetre ")
    neovim.type("tot ")
    neovim.expect_still("deja ete très deja ete fenetre tôt ")


def test_marks_wrapping_and_abbreviations_are_undisturbed(launch):
    neovim = launch("x deja ete")
    neovim.vim.command("set textwidth=20 | iabbrev bjr bonjour")
    neovim.type("<Esc>0mamAAmb <Esc>0ibjr a ma soeur qui a deja ete a la fenetre. ")
    eventually(
        lambda: neovim.text().split(),
        "bonjour à ma sœur qui a déjà été à la fenêtre. x deja etemb".split(),
    )
    assert neovim.text().count("\n") >= 2
    neovim.type("<Esc>Gomot <Esc>0mcmCAdeja ")
    eventually(lambda: neovim.text().endswith("mot déjà "), True)
    last = neovim.vim.funcs.line("$")
    assert [neovim.vim.funcs.line(mark) for mark in ("'c", "'C")] == [last, last]


def test_the_completion_menu_is_undisturbed(launch):
    neovim = launch("bonjour bonsoir\n\n")
    neovim.type("deja bon<C-n>")
    eventually(neovim.vim.funcs.pumvisible, 1)
    neovim.rest()
    assert neovim.vim.funcs.pumvisible()
    neovim.type("<C-n><C-y> ")
    neovim.expect("bonjour bonsoir\ndéjà bonsoir ")


def test_a_selection_a_range_and_completion_of_the_command(launch):
    neovim = launch("deja ete tres\nfenetre\ntot")
    neovim.vim.command("xmap <F4> <Plug>(aigu-accent)")
    neovim.type("<Esc>ggwve<F4>:2Aigu accent\n")
    neovim.expect("deja été tres\nfenêtre\ntot")
    assert neovim.vim.funcs.getcompletion("Aigu t", "cmdline") == ["toggle"]


def test_reloading_emptying_and_a_long_line(launch):
    neovim = launch("é " * 5000)
    neovim.keys("<Esc>:edit\n")
    neovim.type("5000|i. Deja ete. <Esc>")
    eventually(lambda: ". Déjà été. " in neovim.text(), True)
    neovim.type("ggdGiTres tot. ")
    neovim.expect("Très tôt. ")


def test_health_and_other_file_types(launch):
    neovim = launch(name="code.py")
    assert neovim.status() == ""
    neovim.run("Aigu toggle")
    neovim.type("ete = 1  # deja ete ")
    neovim.expect("ete = 1  # déjà été ")
    neovim.type("<Esc>")
    neovim.vim.command("checkhealth aigu")
    assert "loads its model" in neovim.text()


def test_beside_another_language_server(launch):
    neovim = launch(name="code.py", others={"filetypes": ["python"]})
    neovim.vim.exec_lua(
        "other = vim.lsp.start_client({ cmd = ... }); vim.lsp.buf_attach_client(0, other)",
        [sys.executable, "-m", "pylsp"],
    )
    eventually(
        lambda: neovim.vim.exec_lua("return vim.lsp.get_client_by_id(other).initialized"), True
    )
    neovim.type("ete = 1  # deja ete ")
    neovim.expect("ete = 1  # déjà été ")
    assert neovim.vim.exec_lua("return vim.lsp.buf_is_attached(0, other)")
