import atexit
import gc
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
os.environ["JAX_PERSISTENT_CACHE_MIN_COMPILE_TIME_SECS"] = "0.1"
# Otherwise each of some hundreds of commands and kernels would compile the library afresh.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
# Every core already has a worker, and idle threads would spin on them.
os.environ["OPENBLAS_NUM_THREADS"] = "1"
# The tests read the commands' output as UTF-8, which on Windows it would not be.
os.environ["PYTHONIOENCODING"] = "utf-8"
skip_slow_import()
gc.set_threshold(50_000)  # as the command does

settings.register_profile("quick", derandomize=True, max_examples=150, deadline=None, database=None)
settings.load_profile("quick")


def pytest_collection_modifyitems(items):
    """The files with long trials go first, so that no core waits for one of them at the end."""
    with_long_trials = {item.path for item in items if item.get_closest_marker("long")}
    items.sort(key=lambda item: item.path not in with_long_trials)


@pytest.fixture(scope="module")
def said(request):
    """Hears each form of the wording that the module's tests reach. See `forms.py`."""
    listener = Said(request)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(wording, "filled", listener.hear(wording.filled))
        yield listener
