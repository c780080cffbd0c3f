import sys

import pytest

from support import ROOT, require

sys.path.append(str(ROOT / "scripts"))


@pytest.fixture(scope="session")
def office(tmp_path_factory):
    """One Writer for all tests, as it is slow to start."""
    from writer_editor import WriterEditor

    from writer.driver import missing_program

    require(not missing_program(), missing_program())
    with WriterEditor(tmp_path_factory.mktemp("writer")) as started:
        yield started


@pytest.fixture
def writer(office, tmp_path):
    """Writer on a new document. Each test starts with an empty dictionary."""
    office.begin(tmp_path)
    yield office
    office.end()
