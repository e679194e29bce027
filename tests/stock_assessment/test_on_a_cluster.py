import os
import subprocess
import sys
import time

import pytest
from assessing import small

from cluster import local_cluster
from support import Report, run
from wgfsa import tasks

pytest.importorskip("distributed")
RUNS = """
mcmc: {chains: 2, warmup: 20, draws: 20}
retrospective: 1
profiles: {parameter: natural_mortality, values: [0.1, 0.15]}
sensitivities: {name: Less, steepness: 0.5}
"""


@pytest.mark.long
def test_a_cluster_that_loses_a_worker_gives_the_results_of_a_local_run(tmp_path):
    (tmp_path / "client").mkdir()
    file = small(tmp_path / "client", RUNS)
    with local_cluster(tmp_path) as (address, workers), tasks.cluster(address) as client:
        pids = client.run(os.getpid)
        options = ["--out", tmp_path / "far", "--format", "html", "--scheduler", address]
        with subprocess.Popen([sys.executable, "-m", "wgfsa", "run", file, *options]) as command:
            busy = []
            while not busy and command.poll() is None:
                time.sleep(0.1)
                busy = [pids[worker] for worker, held in client.processing().items() if held]
            assert busy, "nothing was sent to the cluster"
            next(worker for worker in workers if worker.pid == busy[0]).kill()
            local = run(file, tmp_path / "near")
    assert command.returncode == 0
    assert Report(tmp_path / "far").read("results.json") == local.read("results.json")
