import sys
from pathlib import Path

import pytest

from support import ROOT, require

sys.path.append(str(ROOT / "scripts"))

PROBE = Path(__file__).with_name("probe.js")


@pytest.fixture(scope="session")
def pages(tmp_path_factory):
    """The address of the page that holds the fields."""
    from browsers.builds import served_pages

    with served_pages(tmp_path_factory.mktemp("pages")) as address:
        yield address


@pytest.fixture(scope="session")
def chromium(tmp_path_factory):
    from browsers.chromium import Chromium, find_chromium

    require(find_chromium(), "Chromium")
    with Chromium(tmp_path_factory.mktemp("chromium"), PROBE) as browser:
        yield browser


@pytest.fixture(scope="session")
def firefox(tmp_path_factory):
    from browsers.firefox import Firefox, find_firefox

    require(find_firefox(), "Firefox")
    with Firefox(tmp_path_factory.mktemp("firefox"), PROBE) as browser:
        yield browser


@pytest.fixture
def browser(request):
    """The browser that the test's parameter names, or else Chromium."""
    return request.getfixturevalue(getattr(request, "param", "chromium"))


@pytest.fixture
def tab(browser, pages):
    from tab import Tab

    opened = Tab(browser, pages)
    yield opened
    opened.close()
