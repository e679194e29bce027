import atexit
import os
import shutil
import tempfile

import pytest
from hypothesis import settings

from forms import Said
from wgfsa.paper import wording
from wgfsa.runs.runner import skip_slow_import

os.environ["WGFSA_CACHE"] = "off"
# No result is kept, but all the processes of one run share the models that they compile.
if "JAX_COMPILATION_CACHE_DIR" not in os.environ:
    atexit.register(shutil.rmtree, compiled := tempfile.mkdtemp(), ignore_errors=True)
    os.environ["JAX_COMPILATION_CACHE_DIR"] = compiled
    os.environ["JAX_COMPILATION_CACHE_MAX_SIZE"] = "1000000000"  # which also makes JAX lock it
    os.environ["JAX_LOGGING_LEVEL"] = "CRITICAL"
# The tests read the commands' output as UTF-8, which on Windows it would not be.
os.environ["PYTHONIOENCODING"] = "utf-8"
skip_slow_import()

settings.register_profile("quick", derandomize=True, max_examples=150, deadline=None, database=None)
settings.load_profile("quick")


@pytest.fixture(scope="module")
def said(request):
    """Hears each form of the wording that the module's tests reach. See `forms.py`."""
    listener = Said(request)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(wording, "filled", listener.hear(wording.filled))
        yield listener
