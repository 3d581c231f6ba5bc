import os
from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def checkout():
    return Path(os.environ.get("FIBERSIM_CHECKOUT", Path(__file__).parents[2]))


@pytest.fixture
def stored(checkout):
    """The files of the first release."""
    return checkout / "tests/fixtures/format-1"
