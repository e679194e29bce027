import sys
from pathlib import Path

import pytest

sys.path.append(str(Path(__file__).parent))


@pytest.fixture(scope="session")
def file(tmp_path_factory):
    """The small invented fishery, for tests that change none of its files."""
    from assessing import small

    return small(tmp_path_factory.mktemp("small"))
