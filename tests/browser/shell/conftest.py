import pytest

pytest.register_assert_rewrite("browsing")


@pytest.fixture(scope="session")
def own_chromium(tmp_path_factory):
    """Not the shared one, as these tests break its set-up."""
    from browsing import started

    with started(tmp_path_factory.mktemp("own")) as (browser, welcome):
        welcome.close()
        yield browser


@pytest.fixture
def user(own_chromium):
    yield own_chromium
    for page in own_chromium.context.pages[1:]:
        own_chromium.run(page.close())
    own_chromium.store(settings={}, sites={}, onByDefault=True)
    own_chromium.dictionary.unlink(missing_ok=True)
