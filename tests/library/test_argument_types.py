"""A wrong type is named, before anything deep in the library trips on it."""

import pytest

import aigu


@pytest.mark.parametrize("function", [aigu.restore, aigu.analyze, aigu.strip])
@pytest.mark.parametrize("text", [b"deja", None, ["deja"]])
def test_text_must_be_a_string(function, text):
    with pytest.raises(TypeError, match=f"^text must be a str, not {type(text).__name__}$"):
        function(text)


@pytest.mark.parametrize("function", [aigu.restore, aigu.analyze])
@pytest.mark.parametrize("option", ["language", "engine", "model", "spelling"])
def test_an_option_of_a_wrong_type_is_named(function, option):
    with pytest.raises(TypeError, match=f"^{option} must be .*, not int$"):
        function("deja", **{option: 1990})
