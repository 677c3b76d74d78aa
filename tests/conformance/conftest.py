import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def data():
    folder = Path(os.environ.get("WL_DATA", "")).resolve()
    if not (folder / "brec").is_dir():
        pytest.exit(f"no test data in {folder}: run make conformance DATA=FOLDER", 2)
    return folder
