from pathlib import Path

import pytest

from csiloop.launcher import find_launcher


@pytest.fixture(autouse=True)
def working_folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    """Each test works in an empty folder of its own."""
    monkeypatch.setenv("CSILOOP", find_launcher())
    monkeypatch.chdir(tmp_path)
