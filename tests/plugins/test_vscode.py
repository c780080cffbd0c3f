"""What VS Code's own ways of editing ask of the extension."""

import json
import os
import shutil
import signal
import subprocess
import time
from contextlib import suppress
from pathlib import Path

import pytest
from playwright.sync_api import TimeoutError as PlaywrightTimeout

from aigu_server import settings
from stumbles import learned_words
from support import ROOT, eventually
from vscode_editor import STATUS, VSCode, Workbench

in_vscode = pytest.mark.parametrize("launch", ["vscode"], indirect=True)
MANIFEST = json.loads((ROOT / "editors" / "vscode" / "package.json").read_text())
DOCUMENT = "vscode.window.activeTextEditor.document"
BOX = "vscode.workspace.textDocuments.find((d) => d.languageId === 'scminput')"
FIXES = ".action-widget .action .title"


def keys(code, *bursts):
    for burst in bursts:
        code.type(burst)
        code.rest()


def suggestions(code):
    return code.workbench.texts(".suggest-widget.visible .label-name")


def quick_fixes(code):
    """Open the menu. For a moment after the cursor moves, VS Code's light bulb may cancel that."""

    def is_open():
        if not code.workbench.texts(FIXES):
            keys(code, "<Control+Period>")
        return bool(code.workbench.on_page(lambda page: shows(page, FIXES)))

    eventually(is_open, True)
    return code.workbench.texts(FIXES)


def shows(page, selector):
    with suppress(PlaywrightTimeout):
        return page.wait_for_selector(selector, timeout=5000)


def take_fix(code, title):
    keys(code, "<ArrowDown>" * quick_fixes(code).index(title) + "<Enter>")


def cursors(code):
    ends = "[s.anchor, s.active].map((end) => editor.document.offsetAt(end))"
    return code.eval(f"""
        const editor = vscode.window.activeTextEditor;
        return editor.selections.map((s) => {ends})
    """)


def test_the_manifest_has_the_servers_settings():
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
def test_a_save_outruns_a_stopped_server_whose_late_accent_is_dropped(launch):
    code = launch(others={"timeout": 600_000})
    keys(code, "Il est tout pres")
    os.kill(code.server_id(), signal.SIGSTOP)
    code.type(code.SAVE)
    eventually(code.path.read_text, "Il est tout pres")
    code.type("que")
    code.expect("Il est tout presque")
    # It now answers the save, with "près".
    os.kill(code.server_id(), signal.SIGCONT)
    keys(code, "", " fini. ")
    code.expect_still("Il est tout presque fini. ")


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
    keys(code, "<Home>" + "<ArrowRight>" * 14)
    assert {"Always write “côté”", "Never touch “cote”"} < set(quick_fixes(code))
    take_fix(code, "Write “côte”")
    keys(code, "<End>et moi. ")
    code.expect_still("Il habite à côte de chez moi et moi. ")
    eventually(lambda: "côte" in code.underlined(), False)
    eventually(lambda: learned_words(dictionary), ("côte",))


@in_vscode
def test_never_touch_is_a_quick_fix_of_any_word_and_leaves_it_bare(launch, dictionary):
    code = launch("Il reste une tâche")
    code.rest()
    assert quick_fixes(code)[0] == "Write “tache”"
    take_fix(code, "Never touch “tache”")
    code.expect_still("Il reste une tache")
    eventually(lambda: dictionary.exists() and "never tache" in dictionary.read_text(), True)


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


@pytest.fixture
def committing(launch, tmp_path):
    """Open a file of a repository, and click in the commit box."""
    started = []

    def start(text, **options):
        code = launch(text, **options)
        git(code, "init")
        git(code, "config", "user.name", "test")
        git(code, "config", "user.email", "test@example.invalid")
        git(code, "add", "note.txt")
        code.run("git.openRepository", str(tmp_path))
        code.run("workbench.view.scm")
        code.click(".scm-editor")
        started.append(code)
        return code

    yield start
    for code in started:
        code.run("git.close")
        code.run("workbench.view.explorer")


def git(code, *arguments):
    command = ["git", *arguments]
    return subprocess.run(command, cwd=code.path.parent, capture_output=True, text=True).stdout


def commit_box(code):
    return code.eval(f"return {BOX}?.getText()")


def from_the_palette(code, title):
    code.type("<F1>")
    code.expect_keyboard(".quick-input-widget")
    code.type(title)
    first = ".quick-input-list .focused .label-name"
    eventually(lambda: code.workbench.texts(first), [f"Aigu: {title}"])
    code.type("<Enter>")


@in_vscode
def test_the_commit_message_box(committing):
    code = committing("un")
    keys(code, "fix(ete): l'ecran a ete mis a ")
    eventually(lambda: commit_box(code), "fix(ete): l'écran a été mis à ")
    for spelling in ("a", "à"):
        code.type(code.CYCLE)
        eventually(lambda: commit_box(code), f"fix(ete): l'écran a été mis {spelling} ")
    code.type("jour, deja<Control+Enter>")
    message = "fix(ete): l'écran a été mis à jour, déjà\n"
    eventually(lambda: git(code, "log", "--format=%s"), message)


@in_vscode
def test_the_last_word_of_a_commit_message_does_not_wait_for_a_whole_pause(committing):
    code = committing("un", pause=600)
    code.type("Corrige la duree")
    eventually(lambda: commit_box(code), "Corrige la durée")
    code.click(".scm-view .button-container .monaco-button")
    eventually(lambda: git(code, "log", "--format=%s"), "Corrige la durée\n")


@in_vscode
def test_commands_act_where_the_keyboard_is(committing):
    code = committing("déjà ete")
    # Nothing has been typed in the box, so no event has told of its focus.
    from_the_palette(code, "Strip Accents from Document")
    eventually(lambda: code.messages() != "", True)
    keys(code, "Un ete tres chaud ", "<Control+Shift+ArrowLeft><Control+Shift+ArrowLeft>")
    eventually(lambda: commit_box(code), "Un été très chaud ")
    from_the_palette(code, "Strip Accents from Selection or Paragraph")
    eventually(lambda: commit_box(code), "Un été tres chaud ")
    code.aigu("accent", "buffer")
    eventually(lambda: commit_box(code), "Un été très chaud ")
    assert code.text() == "déjà ete"
    code.run("workbench.action.focusActiveEditorGroup")
    code.aigu("strip", "buffer")
    code.expect_still("deja ete")
    assert commit_box(code) == "Un été très chaud "


@in_vscode
@pytest.mark.parametrize("by_click", [True, False])
def test_the_switch_in_the_commit_box_leaves_the_file_on(committing, by_click):
    code = committing("")
    keys(code, "Deja ")
    eventually(lambda: commit_box(code), "Déjà ")
    code.click(STATUS) if by_click else code.aigu("toggle")
    eventually(code.status, "")
    code.expect_keyboard(".scm-editor")
    keys(code, "ete ")
    assert commit_box(code) == "Déjà ete "
    code.click(".editor-instance .view-lines")
    keys(code, "Tres tot ")
    code.expect("Très tôt ")
    assert code.status() == "Aigu"


@in_vscode
def test_a_click_on_the_status_gives_the_keyboard_back(launch):
    code = launch()
    code.turn_off()
    keys(code, "deja ete ")
    code.aigu("accent")
    eventually(lambda: "off here: you turned it off" in code.messages(), True)
    code.click(STATUS)
    code.expect_keyboard(".editor-instance")
    code.type("tres tot ")
    code.expect_still("deja ete très tôt ")


@in_vscode
def test_a_field_and_its_mirror_get_the_same_accents(launch):
    code = launch(name="note.md")
    code.run("editor.action.insertSnippet", {"snippet": "Bonjour $1, $2 Merci $1"})
    keys(code, "la ", "societe<Tab>")
    code.expect_still("Bonjour la société,  Merci la société")


@in_vscode
def test_a_mirror_that_is_not_prose_stays_bare(launch):
    code = launch(name="paper.tex")
    code.run("editor.action.insertSnippet", {"snippet": r"\\section{$1}\\label{$1}$0"})
    keys(code, "la societe<Tab>")
    code.expect_still(r"\section{la société}\label{la societe}")


@in_vscode
def test_leaving_a_completed_word_finishes_it(launch):
    code = launch("fenetre\n")
    keys(code, "Une fen<Control+Space>")
    eventually(lambda: suggestions(code), ["fenetre"])
    keys(code, "<Tab>", "<Home>")
    code.expect_still("fenetre\nUne fenêtre")


@in_vscode
def test_completion_ignores_accents(launch):
    text = "Réunion : la réunion de ma sœur, en revue\n"
    code = launch(text)
    keys(code, "r<Control+Space>")
    eventually(lambda: sorted(suggestions(code)), ["Réunion", "revue", "réunion"])
    keys(code, "eun")
    eventually(lambda: suggestions(code), ["réunion", "Réunion"])
    keys(code, "<Tab>", " soe<Control+Space>")
    eventually(lambda: suggestions(code), ["sœur"])
    keys(code, "<Tab>")
    code.expect_still(text + "réunion sœur")


@in_vscode
def test_finding_ignores_accents(launch):
    text = "réunion reunion RÉUNION (sœur. (SOEUR. (sœurs Ça a été Ça a été ca a ete ça à été"
    code = launch(text, command=["no-such-aigu"])
    prompt, shown = ".quick-input-message", ".find-widget.visible .matchesCount"
    for sought, count in [("reunion", "3"), ("réunion", "2"), ("ca a ete", "4"), ("(soeur.", "2")]:
        code.eval("globalThis.finding = vscode.commands.executeCommand('aigu.find')")
        eventually(lambda: "accents (Press" in "".join(code.workbench.texts(prompt)), True)
        code.type(sought + "<Enter>")
        code.eval("await finding")
        eventually(lambda: "".join(code.workbench.texts(shown)).split()[-1:], [count])


@in_vscode
def test_the_server_is_asked_once_about_code_and_only_when_it_is_edited(launch, tmp_path):
    starts = tmp_path / "starts"
    code = launch(name="a.rb", command=["sh", "-c", f"echo >>{starts}; exec aigu serve"])
    code.rest()
    assert (code.status(), starts.exists()) == ("", False)
    keys(code, "# deja ete ")
    (tmp_path / "b.rb").write_text("")
    code.open(tmp_path / "b.rb")
    keys(code, "# tres tot ")
    code.aigu("accent")
    eventually(lambda: "off here: this is code" in code.messages(), True)
    assert (code.text(), code.server_id(), starts.read_text()) == ("# tres tot ", None, "\n")


@in_vscode
@pytest.mark.parametrize(("languages", "status"), [(None, ""), (["plaintext"], "Aigu")])
def test_the_server_tells_prose_from_data_unless_the_user_has(launch, languages, status):
    code = launch("a,b\n", "table.csv", others={"languages": languages})
    code.rest()
    eventually(code.status, status)


@in_vscode
def test_a_command_in_a_read_only_document_says_so(launch):
    code = launch("deja ete")
    code.run("workbench.action.files.setActiveEditorReadonlyInSession")
    code.aigu("accent")
    eventually(lambda: "read-only" in code.messages(), True)
    code.expect_still("deja ete")


@in_vscode
def test_a_wrong_command_is_named_with_its_setting(launch):
    code = launch(command=["no-such-aigu", "serve"])
    eventually(lambda: "“no-such-aigu”, from the setting aigu.command" in code.messages(), True)
    assert "install" not in code.messages()
    assert code.workbench.texts(".notification-list-item .monaco-button") == ["Open Setting"]


@in_vscode
def test_a_missing_default_program_is_to_be_installed(launch, workbench):
    folder = Path(
        workbench.eval("return vscode.extensions.getExtension('aigu.aigu').extensionPath")
    )
    (folder / "program.txt").rename(folder / "away.txt")
    try:
        code = launch(command=[])
        eventually(
            lambda: "“aigu”, the default of aigu.command: install it " in code.messages(), True
        )
    finally:
        (folder / "away.txt").rename(folder / "program.txt")


@in_vscode
def test_a_server_in_the_package_comes_first_even_if_it_lost_its_permission(launch, workbench):
    folder = Path(
        workbench.eval("return vscode.extensions.getExtension('aigu.aigu').extensionPath")
    )
    carried = folder / "server" / "aigu"
    carried.parent.mkdir()
    carried.write_text(f'#!/bin/sh\ntouch "$0.ran"\nexec {shutil.which("aigu")} "$@"\n')
    try:
        code = launch(command=[])
        code.type("Deja ")
        code.expect("Déjà ")
        assert carried.with_suffix(".ran").exists()
    finally:
        shutil.rmtree(carried.parent)


@in_vscode
def test_what_is_not_yet_sent_is_saved_before_the_extension_ends(launch, dictionary):
    code = launch()
    code.press("Je vois Therese ")
    code.eval("""
        const { typists, deactivate } = aigu();
        typists.get(vscode.window.activeTextEditor.document).act("never", { cursor: 12 });
        await deactivate();
    """)
    assert "therese" in dictionary.read_text().lower()


@in_vscode
def test_a_message_makes_no_link(launch):
    code = launch(others={"model": "/[here](command:workbench.action.quit)"})
    eventually(lambda: "[here] (command:" in code.messages(), True)
    assert code.workbench.texts(".notification-list-item-message a") == []
    code.type("Deja ")
    code.expect("Déjà ")


def test_an_untrusted_workspace_and_a_stopped_server_at_the_end(tmp_path):
    """Each needs a window of its own, and that is slow to start."""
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
        server = code.server_id()
        os.kill(server, signal.SIGSTOP)
        code.eval("void vscode.commands.executeCommand('workbench.action.reloadWindow')")
        eventually(lambda: is_running(server), False)


def is_running(process):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(process)], capture_output=True).stdout
    return state[:1] not in (b"", b"Z")
