"""A long text costs in proportion to its length, and its end is read without scanning the rest."""

import pytest

from aigu.markup import code, scanner_for
from aigu.markup.links import is_target
from aigu_server.editing.document import Document
from aigu_server.editing.prose_view import ProseView
from aigu_server.files import streaming

SIZE = 300_000
C_LIKE = "int a = f('\"', \"/* l'ete\"); // l'ete /* \"\n/* un \"mot\n * c'est */\n"
# A language, its comment mark, code that could mislead a skim, and what opens a long string.
PROGRAMS = [
    ("python", "#", "def f():\n    '''Un \"\"\" mot.'''\n    return '#', \"'''\"  # l'ete '''\n",
     ['a = """', "a = rb'''", 'f(\n    """', 'f(\n    r"""']),
    ("toml", "#", "a = \"'''\" # l'ete\nb = '''\n\"\n'''\n", ['a = """', "a = '''"]),
    ("javascript", "//", "f(/[`\"]/g, a / b, `${a}\n'`); // l'ete `\n",
     ["a = `", "a = `${f(`b`)}"]),
    ("typescript", "//", "let a: string = '`'; /* ` */\n", ["a = `"]),
    ("cpp", "//", C_LIKE, ['a = R"x( )"']),
    ("java", "//", C_LIKE, ['a = """']),
    ("csharp", "//", C_LIKE + 'a = @"c:\\";\n', ['a = @"', 'a = """']),
    ("go", "//", C_LIKE + "a := `\\`\n", ["a := `"]),
    ("rust", "//", "fn f<'a>(a: &'a str) { g('\"', r#\"\"\"#); } // l'ete \"\n",
     ['let a = "', 'let a = r#" "']),
    ("kotlin", "//", C_LIKE, ['val a = """']),
    ("php", "//", "$a = 'l\\'ete'; # l'ete\n$b = <<<FIN\n\"\nFIN;\n",
     ['$a = "', "$a = <<<'AUTRE'"]),
    ("bash", "#", "echo $# \\' \"$(ls \"$a\")\" # l'ete\ncat <<FIN\nl'ete\nFIN\n",
     ['a="', "a='", "cat << AUTRE"]),
    ("ruby", "#", "a = %w(b c) # l'ete\nb = <<~FIN\n  l'ete\nFIN\n",
     ["a = %q(", 'a = "', "<<~AUTRE"]),
    ("perl", "#", "my $a = $#b + q{'}; # l'ete\n", ["$a = q{", "print <<'FIN';"]),
    ("lua", "--", "a = [==[\n]]\n]==] -- l'ete [[\n", ["a = [[", "a = [=[ ]]"]),
    ("r", "#", "a <- 'un\nmot' # l'ete\n", ['a <- "']),
    ("yaml", "#", "a: l'ete # \"\nb: |\n  \"\nc: 'l''ete'\n", ["a: |", "a: >-", 'a: "']),
    ("emacs-lisp", ";;", '(defun f () "Un\nmot." ?\\") ; "\n', ['(setq a "']),
]  # fmt: skip


def words(view):
    return "".join(filter(str.isalpha, view))


def last_word(text, scanner):
    return words(ProseView(Document(text), scanner).prose(len(text) - 4, len(text)))


@pytest.fixture
def lexed(monkeypatch):
    """The length of each text given to a lexer."""
    lengths, lex = [], code.CodeScanner._lex

    def counted(self, source, start, stop):
        lengths.append(stop - start)
        return lex(self, source, start, stop)

    monkeypatch.setattr(code.CodeScanner, "_lex", counted)
    return lengths


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize(
    ("language", "mark", "block", "openers"), PROGRAMS, ids=[row[0] for row in PROGRAMS]
)
def test_the_end_of_a_program(lexed, language, mark, block, openers, line_end):
    scanner, long = scanner_for(language, ""), block * (SIZE // len(block))
    comments = f"  {mark} Un mot.\n" * 250 + f"  {mark} deja"
    switches = {f"{mark} aigu: off\n{block}": "", f"{mark} aigu: off\n{mark} aigu: on": "deja"}
    for opener, expected in ({"": "deja"} | switches | dict.fromkeys(openers, "")).items():
        text = f"{long}{opener}\n{comments}".replace("\n", line_end)
        lexed.clear()
        assert last_word(text, scanner) == expected, opener
        assert sum(lexed) < SIZE / 5


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize(
    ("language", "mark", "opener", "closer"),
    [
        ("go", "//", "a := `", "`"),
        ("cpp", "//", 'a = R"js(', ')js";'),
        ("php", "//", "$a = <<<FIN", "FIN;"),
        ("bash", "#", "cat <<'FIN'", "FIN"),
        ("r", "#", 'a <- "', '"'),
        ("lua", "--", "a = [==[", "]==]"),
    ],
)
def test_a_string_longer_than_the_lexers_window(language, mark, opener, closer, line_end):
    text = f"{opener}\n" + f"{mark} Un mot.\n" * 1000 + f"{closer}\n{mark} deja"
    text, scanner = text.replace("\n", line_end), scanner_for(language, "")
    assert words(scanner.scan(text, 0, len(text), scanner.initial)[0]) == "deja"


def test_a_program_of_nothing_but_comments(lexed):
    assert last_word("# Un mot.\n" * (SIZE // 10) + "# deja", scanner_for("python", "")) == "deja"
    assert sum(lexed) < SIZE / 5


def test_a_switch_at_the_top_holds_at_the_end():
    scanner, long = scanner_for("python", ""), "a = 1\n" * (SIZE // 6) + "# deja"
    assert last_word("# aigu: off\n" + long, scanner) == ""
    assert last_word("a = '# aigu: off'\n" + long, scanner) == "deja"


def test_what_no_skim_can_tell_is_left_alone_until_the_scan_gets_there(lexed, monkeypatch):
    monkeypatch.setattr(code, "_MOST_LEXED_IN_A_SKIM", 10_000)
    text = "a = 1 # Un mot.\n" * 2000 + "# deja"
    view = ProseView(Document(text), scanner_for("elixir", ""))
    assert (words(view.prose(len(text) - 4, len(text))), lexed) == ("", [])
    while view.advance(len(text)):
        pass
    assert words(view.prose(len(text) - 4, len(text))) == "deja"


def finished_view(name, text):
    scanner = scanner_for("", name).for_finished([text])
    return "".join(view for _, view in streaming.passages([text], scanner))


def test_many_radio_targets():
    """One pattern for them all would run until the time limit."""
    lines = (f"<<<la cote n{number}>>> ete, La\n Cote N{number + 1}.\n" for number in range(30_000))
    view = finished_view("a.org", "".join(lines) + "<<<la cote n30000>>> la cote n")
    assert words(view) == "ete" * 30_000 + "lacoten"


@pytest.mark.parametrize(
    ("name", "opener", "unit"),
    [
        ("a.adoc", "", "xref:"),
        ("a.adoc", "xref:", "a"),
        ("a.adoc", "", "link:#"),
        ("a.org", "[[", "::"),
        ("a.org", "", "<<<a"),
        ("a.md", "", "](#"),
        ("a.md", "[", "\\]"),
        ("a.rst", "`", "a-"),
    ],
)
def test_links_are_surveyed_in_linear_time(name, opener, unit):
    """A pattern that tries every end for every start would run until the time limit."""
    link = {"a.adoc": "xref:b.adoc#ete[]", "a.org": "[[b::*ete]]", "a.rst": "`b` ete_"}
    text = f"{opener}{unit * (500_000 // len(unit))}\n{link.get(name, '[a](#ete)')}"
    assert is_target("ete", scanner_for("", name).for_finished([text]).facts)
