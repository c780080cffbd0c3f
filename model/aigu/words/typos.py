"""The slips of a finger: a letter dropped, doubled, swapped or replaced."""

from string import ascii_lowercase


def typos_of(word: str) -> list[list[str]]:
    """Return what each of the four kinds of slip can make of a bare lower-case word."""
    cuts = [(word[:at], word[at], word[at + 1 :]) for at in range(len(word))]
    return [
        [head + tail for head, _, tail in cuts],
        [head + 2 * letter + tail for head, letter, tail in cuts],
        [head + tail[0] + letter + tail[1:] for head, letter, tail in cuts[:-1]],
        [head + other + tail for head, _, tail in cuts for other in ascii_lowercase],
    ]


def intended_by(typo: str) -> list[list[str]]:
    """Return the words that `typo` could be a slip for: by a replaced letter, and otherwise."""
    shorter, _, swapped, replaced = typos_of(typo)
    longer = [
        typo[:at] + letter + typo[at:] for at in range(len(typo) + 1) for letter in ascii_lowercase
    ]
    return [
        [word for word in words if word != typo] for words in (replaced, shorter + swapped + longer)
    ]
