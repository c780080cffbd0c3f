"""What VS Code's own ways of editing ask of the extension."""

import json
import subprocess
import time

import pytest

from aigu_server import VERSION, settings
from stumbles import learned_words
from support import ROOT, eventually
from vscode_editor import VSCode, Workbench

in_vscode = pytest.mark.parametrize("launch", ["vscode"], indirect=True)
MANIFEST = json.loads((ROOT / "editors" / "vscode" / "package.json").read_text())
DOCUMENT = "vscode.window.activeTextEditor.document"


def keys(code, *bursts):
    for burst in bursts:
        code.type(burst)
        code.rest()


def cursors(code):
    ends = "[s.anchor, s.active].map((end) => editor.document.offsetAt(end))"
    return code.eval(f"""
        const editor = vscode.window.activeTextEditor;
        return editor.selections.map((s) => {ends})
    """)


def test_the_manifest_has_the_servers_version_and_settings():
    assert MANIFEST["version"] == VERSION
    offered = MANIFEST["contributes"]["configuration"]["properties"]
    defaults = {name: offered[f"aigu.{name}"]["default"] for name in settings._CHECKS}
    expected = settings.Settings(engine="network", model="")
    assert settings.updated(settings.Settings(), defaults) == (expected, [])


@in_vscode
def test_one_undo_takes_an_accent_back_and_redo_still_works(launch):
    code = launch(pause=0.2)
    keys(code, "Un coeur ")
    code.expect("Un cœur ")
    assert cursors(code) == [[8, 8]]
    keys(code, code.UNDO)
    assert (code.text(), cursors(code)) == ("Un coeur ", [[9, 9]])
    keys(code, code.UNDO)
    time.sleep(0.4)
    keys(code, "<Control+y><Control+y>")
    code.expect_still("Un cœur ")


@in_vscode
def test_the_cursor_stays_when_the_letter_before_it_changes(launch):
    code = launch(pause=0.2)
    code.type("Le voeu a ete")
    code.expect("Le vœu a été")
    assert cursors(code) == [[12, 12]]
    code.type(" exauce. ")
    code.expect("Le vœu a été exaucé. ")


@in_vscode
def test_latex_with_closing_brackets_and_a_snippet(launch):
    code = launch(name="paper.tex")
    keys(code, "Le theoreme (deja ", "vu) ")
    body = r"\\emph{${1:mot}} et ${2:autre}, ou $2 \$${3:x}\$ $0"
    code.run("editor.action.insertSnippet", {"snippet": body})
    keys(code, "ete", "<Tab>", "la propriete ", "<Tab>", "ete<Tab>", "sont generaux. ")
    code.expect_still(
        r"Le théorème (déjà vu) \emph{été} et la propriété , ou la propriété  $ete$ sont généraux. "
    )


@in_vscode
def test_a_field_keeps_its_accented_first_and_last_letters(launch):
    code = launch(name="note.md")
    code.run("editor.action.insertSnippet", {"snippet": "${1:a}, ${2:b} fin"})
    keys(code, "ete", "<Tab>")
    code.expect("été, b fin")
    assert cursors(code) == [[5, 6]]
    keys(code, "<Shift+Tab>", "hiver")
    code.expect_still("hiver, b fin")


@in_vscode
def test_several_cursors(launch):
    code = launch("Un :\nDeux :\nDix :", "note.md")
    code.eval("""vscode.window.activeTextEditor.selections =
        [[0, 4], [1, 6], [2, 5]].map(([line, at]) => new vscode.Selection(line, at, line, at))""")
    keys(code, " ma soeur a deja ete la. ", "Oui")
    lines = [f"{name} : ma sœur a déjà été là. Oui" for name in ("Un", "Deux", "Dix")]
    code.expect_still("\n".join(lines))
    assert len(cursors(code)) == 3


@in_vscode
def test_a_completed_word_is_typed_and_a_snippet_or_a_paste_over_a_word_is_not(launch):
    code = launch("fenetre\n")
    keys(code, "Une fen<Control+Space>")
    eventually(lambda: code.workbench.texts(".suggest-widget .focused .label-name"), ["fenetre"])
    keys(code, "<Tab>", " ouverte, ")
    code.run("editor.action.insertSnippet", {"snippet": "deja ete"})
    keys(code, " ici, mot<Control+Shift+ArrowLeft>")
    code.paste("tres")
    keys(code, " tot. ")
    code.expect_still("fenetre\nUne fenêtre ouverte, deja ete ici, tres tôt. ")


@in_vscode
@pytest.mark.parametrize("edit_context", [True, False])
def test_an_input_method_is_undisturbed(launch, edit_context):
    code = launch(name="note.md", pause=0.2, vscode={"editor.editContext": edit_context})

    def compose(page, stages, result):
        browser = page.context.new_cdp_session(page)
        for text in stages:
            place = {"selectionStart": len(text), "selectionEnd": len(text)}
            browser.send("Input.imeSetComposition", {"text": text, **place})
            page.wait_for_timeout(400)
        browser.send("Input.insertText", {"text": result})

    # The server is still starting, so its first reply comes in the middle of the composition.
    code.type("Ma soeur ")
    code.workbench.on_page(lambda page: compose(page, ["e", "et", "ete", "ete oeuf"], "日本"))
    code.type(" est deja la. Il a un coeur")
    code.workbench.on_page(lambda page: compose(page, ['"'], '" '))
    code.type("de b")
    code.workbench.on_page(lambda page: compose(page, ["^"], "ê"))
    code.type("te. ")
    code.expect_still('Ma sœur 日本 est déjà là. Il a un cœur" de bête. ')


@in_vscode
def test_a_flash_an_underline_and_its_quick_fixes(launch, dictionary):
    code = launch(name="note.md", others={"settings": {"doubtThreshold": 1}})
    code.workbench.on_page(
        lambda page: page.evaluate("""() => new MutationObserver(() => {
            window.flashed ||= !!document.querySelector('.view-overlays [class*=ced-]')
        }).observe(document.body, { childList: true, subtree: true })""")
    )
    keys(code, "Il habite a cote de chez moi ")
    eventually(lambda: code.workbench.on_page(lambda page: page.evaluate("window.flashed")), True)
    eventually(lambda: "côté" in code.underlined(), True)
    eventually(lambda: "côté" in code.workbench.texts(".view-line [class*=ced-]"), True)
    keys(code, "<Home>" + "<ArrowRight>" * 14, "<Control+Period>")
    fixes = ".action-widget .action .title"
    eventually(lambda: "Write “côte”" in code.workbench.texts(fixes), True)
    assert {"Always write “côté”", "Never touch “cote”"} < set(code.workbench.texts(fixes))
    for _ in range(code.workbench.texts(fixes).index("Write “côte”")):
        code.type("<ArrowDown>")
    keys(code, "<Enter>", "<End>et moi. ")
    code.expect_still("Il habite à côte de chez moi et moi. ")
    eventually(lambda: "côte" in code.underlined(), False)
    eventually(lambda: learned_words(dictionary), ("côte",))


@in_vscode
def test_a_word_that_is_not_underlined_has_quick_fixes_on_request(launch):
    code = launch("Il reste une tâche")
    eventually(code.status, "Aigu")
    keys(code, "<ArrowLeft>", "<Control+Period>")
    eventually(lambda: code.workbench.texts(".action-widget .action .title")[:1], ["Write “tache”"])
    keys(code, "<Enter>")
    code.expect_still("Il reste une tache")


@in_vscode
def test_missing_accents_follow_the_setting_and_go_with_the_toggle(launch):
    code = launch("Une fenetre est ouverte.", others={"missingAccents": False})
    code.rest()
    assert code.underlined() == []
    code.workbench.configure({"aigu.missingAccents": True})
    eventually(code.underlined, ["fenetre"])
    code.turn_off()
    eventually(code.underlined, [])


@in_vscode
def test_commands_on_selections(launch):
    code = launch("ma soeur deja ete tres tot")
    code.eval("""vscode.window.activeTextEditor.selections =
        [new vscode.Selection(0, 3, 0, 8), new vscode.Selection(0, 18, 0, 22)]""")
    code.aigu("accent")
    code.expect_still("ma sœur deja ete très tot")
    assert cursors(code) == [[3, 7], [17, 21]]


@in_vscode
@pytest.mark.parametrize("by_setting", [True, False])
def test_comments_on_request(launch, by_setting):
    code = launch(name="code.py", others={"comments": by_setting})
    if not by_setting:
        assert code.status() == ""
        code.aigu("toggle")
    code.type("ete = 1  # deja ete ")
    code.expect_still("ete = 1  # déjà été ")


@in_vscode
def test_a_change_of_language_or_of_line_ends_is_followed(launch):
    code = launch("un\n")
    keys(code, "Deja ")
    code.eval(f"await vscode.languages.setTextDocumentLanguage({DOCUMENT}, 'latex')")
    code.eval("await vscode.window.activeTextEditor.edit((e) => e.setEndOfLine(2))")
    keys(code, "\\label{ete} tres tot ")
    code.expect_still("un\nDéjà \\label{ete} très tôt ")
    code.eval(f"await vscode.languages.setTextDocumentLanguage({DOCUMENT}, 'python')")
    eventually(code.status, "")


@in_vscode
def test_saving_by_itself_does_not_settle_half_a_word(launch):
    code = launch(vscode={"files.autoSave": "afterDelay", "files.autoSaveDelay": 50})
    code.type("Il est deja pres")
    eventually(code.path.read_text, "Il est déjà pres")
    keys(code, "<Backspace>", "sent. ")
    eventually(code.path.read_text, "Il est déjà présent. ")


@in_vscode
def test_a_notebooks_markdown_cell(launch):
    cells = [{"cell_type": "code", "source": [], "metadata": {}, "outputs": []}]
    notebook = {"cells": cells, "metadata": {}, "nbformat": 4, "nbformat_minor": 2}
    code = launch(json.dumps(notebook), "book.ipynb")
    code.run("notebook.cell.edit")
    eventually(lambda: code.eval("return !!vscode.window.activeTextEditor"), True)
    keys(code, "ete = deja ")
    code.run("notebook.cell.insertMarkdownCellBelow")
    eventually(code.status, "Aigu")
    code.type("Le resultat a ete verifie" + code.SAVE)

    def saved():
        return [cell["source"] for cell in json.loads(code.path.read_text() or "{}")["cells"]]

    eventually(saved, [["ete = deja "], ["Le résultat a été vérifié"]])


@in_vscode
def test_the_commit_message_box(launch, tmp_path):
    def git(*arguments):
        return subprocess.run(["git", *arguments], cwd=tmp_path, capture_output=True, text=True)

    code = launch("un")
    git("init")
    git("config", "user.name", "test")
    git("config", "user.email", "test@example.invalid")
    git("add", "note.txt")
    code.run("git.openRepository", str(tmp_path))
    code.run("workbench.view.scm")
    code.workbench.on_page(lambda page: page.click(".scm-editor"))
    box = "vscode.workspace.textDocuments.find((d) => d.languageId === 'scminput')?.getText()"
    keys(code, "fix(ete): l'ecran a ete mis a ")
    eventually(lambda: code.eval(f"return {box}"), "fix(ete): l'écran a été mis à ")
    keys(code, code.CYCLE, code.CYCLE, "jour, deja<Control+Enter>")
    message = "fix(ete): l'écran a été mis à jour, déjà\n"
    eventually(lambda: git("log", "--format=%s").stdout, message)
    code.run("git.close")
    code.run("workbench.view.explorer")


@in_vscode
def test_a_message_makes_no_link(launch):
    code = launch(others={"model": "/[here](command:workbench.action.quit)"})
    eventually(lambda: "[here] (command:" in code.messages(), True)
    assert code.workbench.texts(".notification-list-item-message a") == []
    code.type("Deja ")
    code.expect("Déjà ")


def test_an_untrusted_workspace_chooses_neither_command_nor_model(tmp_path):
    witness = tmp_path / "ran"
    chosen = {
        "aigu.command": ["touch", str(witness)],
        "aigu.model": "/none",
        "aigu.ligatures": False,
    }
    (tmp_path / "project" / ".vscode").mkdir(parents=True)
    (tmp_path / "project" / ".vscode" / "settings.json").write_text(json.dumps(chosen))
    (tmp_path / "project" / "note.md").write_text("")
    with Workbench(tmp_path, is_trusted=False) as workbench:
        code = VSCode(workbench, tmp_path / "project" / "note.md", command=[])
        assert code.eval("return vscode.workspace.isTrusted") is False
        code.type("Ma soeur a deja ete ")
        code.expect("Ma soeur a déjà été ")
        assert (witness.exists(), code.messages()) == (False, "")
