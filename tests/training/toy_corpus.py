"""A corpus of twenty words, on which training takes seconds."""

import lzma
import random

from aigu_train.recipe import Inputs

WORDS = {
    "PRON": {"il": ":G:Os:m:s", "elle": ":G:Os:f:s"},
    "AUX": {"a": ":V0ait____a:Ip:3s"},
    "VERB": {
        "marche": ":V1_i_____a:Ip:3s",
        "marché": ":V1_i_____a:Q:m:s",
        "va": ":V3_i_____e:Ip:3s",
    },
    "ADP": {"à": ":G:R"},
    "DET": {"la": ":G:D:f:s"},
    "NOUN": dict.fromkeys(["fenêtre", "gare", "fête", "rivière", "forêt", "boîte"], ":N:f:s"),
    "ADV": dict.fromkeys(["là", "déjà", "vite", "hier", "tôt"], ":W"),
}
PART_OF = {word: part for part, words in WORDS.items() for word in words}


def sentence(chance):
    words = [chance.choice(["il", "elle"]), *chance.choice(["a marché", "marche", "va"]).split()]
    for _ in range(chance.randint(1, 3)):
        words += chance.choice(
            [["à", "la", chance.choice([*WORDS["NOUN"]])], [chance.choice([*WORDS["ADV"]])]]
        )
    return words


def conllu(words, part_of):
    rows = [
        f"{n}\t{word}\t_\t{part_of.get(word, '_')}\t_\t_\t_\t_\t_\t_\n"
        for n, word in enumerate(words, 1)
    ]
    return "# text\n" + "".join(rows) + "\n"


def write_corpus(folder):
    chance = random.Random(11)
    text = "".join(" ".join(sentence(chance)).capitalize() + ".\n\n" for _ in range(3000))
    (folder / "toy.txt.xz").write_bytes(lzma.compress(text.encode()))
    (folder / "english.txt").write_text("This is a very good day.\n")
    (folder / "toy.conllu").write_text(
        "".join(conllu(sentence(chance), PART_OF | {"marché": "ADJ"}) for _ in range(60))
    )
    rows = [
        f"{word}\t{word}\t{codes}/*\n" for words in WORDS.values() for word, codes in words.items()
    ]
    (folder / "lexicon.tsv").write_text("".join(rows))
    return Inputs(
        [folder / "toy.txt.xz", folder / "english.txt"],
        [folder / "toy.conllu"],
        folder / "lexicon.tsv",
    )
