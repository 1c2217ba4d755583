import os
from pathlib import Path

import pytest
from hypothesis import settings

from rectvis.support import kernel

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(params=["python", "compiled"])
def both_kernel_paths(request):
    """Runs a test once with plain kernels and once with compiled ones."""
    with kernel.kernels(request.param):
        yield request.param


@pytest.fixture(scope="session")
def data():
    """The folder of real data sets, which is not part of the project."""
    folder = Path(os.environ.get("RECTVIS_DATA", Path(__file__).parents[2] / "shared" / "data"))
    if not folder.is_dir():
        pytest.skip("the real data sets are absent; set RECTVIS_DATA to their folder")
    return folder
