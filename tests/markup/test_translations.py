"""The French values of a translation file get accents; keys, placeholders and escapes do not."""

import json

import pytest
from reading import check, check_typed, read_with, restored, warning

from aigu.markup import scanner_named

MESSAGES = [
    "Fenêtre",
    "La fenêtre {annee} de {{ eleve }} et %{duree} est très grande",
    "Déjà %(annee)s, %1$s, %annee%, :annee, $annee$, ${annee}, $t(cle ete) et @:cle.ete",
    "{annee, plural, =0 {Aucun élève} one {# fenêtre} other {# fenêtres}}",
    "{genre, select, eleve {Un élève} other {{annee, plural, one {très tôt} other {# fenêtres}}}}",
    "Le {annee, date, ete} et {0,choice,0#aucun élève|1#un élève} déjà vus",
    'Voir <a href="ete deja">la fenêtre</a>, <eleve>très tôt</eleve> et <code>ete deja</code>',
    "/resume : voir la fenêtre <nom de l eleve>",
    "Un élève | {annee} fenêtres",
    'Il a dit "déjà"\nTrès tôt\tpar la fenêtre',
    "Un problème { ete deja",
    "Voir [la fenêtre](ete) et `ete deja`",
]
SAMPLES = {
    "fr.json": json.dumps(
        {
            "Fermer la fenetre": "Fermer la fenêtre",
            "ete " * 120: "Déjà",
            "eleve": {"liste": MESSAGES, "ete": {"deja": "très tôt"}},
            "@eleve": {"description": "Un ete deja", "placeholders": {"annee": {"a": "ete"}}},
            "lignes": [{"id": "Un ete", "icon": "fenetre", "key": "Clé", "b": "/mon ete/deja"}],
        },
        ensure_ascii=False,
        indent=1,
    ),
    "locales/fr-CA/pages/a.json5": "{\n // Déjà relu.\n ete: 'Déjà', /* a: 'ete' */\n}\n",
    "config/locales/devise.fr.yml": """\
# Un fichier déjà relu.
fr:
  fenetre: &ete Fermer la fenêtre # déjà relue ici
  copie: *ete
  "Un ete": 'L''élève %{annee} a déjà répondu'
  eleve: "Un \\"problème\\" très
    grand\\nDéjà"
  resume: >-
    Il a déjà été vu : très tôt.

    La fenêtre est grande.
  suite:
    Il a déjà
    été vu.
  mois: [~, février, "décembre", :annee]
  duree: {eleve: un élève, ete: 'très tôt'}
  liste:
    - fenêtre
    - cle: Déjà
      ete: Fenêtre
  # aigu: off
  a: deja
  # aigu: on
  b: déjà
en:
  a: Il a deja ete vu.
""",
    "fr.yaml": "{fr: {une fenetre: Déjà,\n  un eleve: très tôt, une annee: 'Fenêtre'}}\n",
    "messages_fr_FR.properties": """\
# Un fichier déjà relu.
fenetre.ete=Fermer la fenêtre
Un\\ ete : L''élève {0} a déjà \\
    été vu\\npar la fenêtre
eleve Un \\u00e9leve très âgé
vide=
deja
""",
    "fr.toml": '[eleve]\nete = "Déjà"\n"a = ete" = \'Déjà\'\nb = """\nTrès tôt\nété = déjà"""\n',
    "fr-FR.com_ete.ini": '; Déjà relu ici.\n[eleve]\nete="La fenêtre"\ndeja = Très tôt\n',
    "fr.lproj/Main.strings": '/* ete = "deja" */\n"Un ete" = "L\'élève %@ déjà %1$@";\n',
    "locales/fr/main.ftl": """\
fenetre = La fenêtre { $annee } { -ete }
    .resume = Déjà
eleve =
    { $annee ->
        [ete] Un élève
       *[deja] Des élèves
    }
""",
    "res/values-fr/strings.xml": """\
<resources>
  <string name="ete">L\\'élève <xliff:g id="a">ete</xliff:g> déjà %1$s</string>
  <string name="a" translatable="false">ete deja</string>
  <!-- <string name="a">ete</string> -->
  <plurals name="ete"><item quantity="one">&lt;a href="ete"&gt;fenêtre&lt;/a&gt;</item></plurals>
</resources>
""",
    "a.fr.resx": '<data name="ete">\n<value>Déjà</value><comment>ete</comment></data>',
    "a.xlf": '<file target-language="fr"><source>Un ete</source><target>Un élève</target></file>',
    "a.ts": '<TS language="fr_FR"><source>Un ete</source><translation>Déjà</translation></TS>',
    "a.po": 'msgid "ete"\nmsgstr "{annee, plural, one {un élève} other {des élèves}} [%s] déjà"\n',
}
BARE = '{"a": "Il a deja ete vu."}\n'


@pytest.mark.parametrize("name", SAMPLES)
def test_restored(name):
    check(name, SAMPLES[name])
    assert not warning(name, SAMPLES[name])


@pytest.mark.parametrize(
    ("name", "text"),
    [
        (
            "fr.json",
            '{\n  "une fenetre": "La fenêtre {annee} est très grande",\n  "ete": "Déjà"\n}\n',
        ),
        ("fr.yml", "fr:\n  une fenetre: La fenêtre %{annee} est très grande\n  ete: 'Déjà'\n"),
        ("fr.properties", "fenetre = La fenêtre {0} est très grande\nete=Déjà\n"),
    ],
)
def test_typed(name, text):
    check_typed(name, text)


@pytest.mark.parametrize(
    "path",
    ["FR.json", "fr_CA.json", "app_fr.arb", "app.fr-BE.json", "fr.default.json", "french.json",
     "fr/a.json", "/a/_locales/fr/messages.json", "/home/de/i18n/fr_FR/a/b.json"],
)  # fmt: skip
def test_a_path_says_french(path):
    assert restored(path, BARE) == '{"a": "Il a déjà été vu."}\n'


@pytest.mark.parametrize(
    "path",
    ["en.json", "en-FR.json", "en_FR.json", "locales/fr/de.json", "/home/fr/site/a.json", "a.json",
     "fr/package.json", "frais.json", "fr/locales/es/a.json", "de.yml", "a.yml", "a.properties",
     "values-de/strings.xml", "lang/fr/a.php", "fr.js"],
)  # fmt: skip
def test_any_other_file_stays_with_a_warning(path):
    text = "<resources><string>deja ete</string>" if path.endswith("xml") else BARE
    assert restored(path, text) == text
    assert warning(path, text)


def test_the_warning_names_a_language_that_reads_the_values():
    language = warning("a.json", BARE).rpartition("--language ")[2]
    assert read_with(scanner_named(language), BARE) == '{"a": "Il a déjà été vu."}\n'


def test_a_root_key_says_french():
    check("devise.yml", "---\nfr:\n  ete: Déjà\n")


@pytest.mark.parametrize(
    ("language", "is_french"),
    [("FR", True), ("French", True), ("Français", True), ("fr_CA", True), ("", True),
     ("frr", False), ("de", False), ("German", False)],
)  # fmt: skip
def test_a_catalogues_language(language, is_french):
    text = f'msgid ""\nmsgstr ""\n"Language: {language}\\n"\n\nmsgid "ete"\nmsgstr "Deja"\n'
    assert ("Déjà" in restored("a.po", text)) == is_french
    assert bool(warning("a.po", text)) != is_french
