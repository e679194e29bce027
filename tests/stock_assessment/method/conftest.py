import pytest
from assessing import prepared

from wgfsa.stock_assessment.method.fitting.mode import find_mode


@pytest.fixture(scope="session")
def fit(file):
    return find_mode(prepared(file).data.model)
