import json
import sys
import threading

import psutil
import pytest

from relco.errors import RelcoError
from relco.lab import sweep
from relco.lab.sweeps import worker as workers
from relco.lab.sweeps.items import Item
from relco.lab.sweeps.options import Options
from tests.lab.sweeps.support import HARD, SHAPES, SQUARE

EASY = Item(0, 1, json.dumps(SQUARE))


@pytest.fixture
def worker():
    worker = workers.Worker()
    assert worker.solve(EASY, Options())["upper"] == 3
    yield worker
    worker.close()


def test_a_crash_costs_its_item_and_a_hang_is_ended(worker, monkeypatch):
    threading.Timer(0.1, worker._child.process.kill).start()
    record = worker.solve(Item(4, 7, json.dumps(HARD)), Options())
    assert (record["index"], record["error"]) == (4, "line 7: the worker crashed (SIGKILL)")
    assert worker.solve(EASY, Options())["upper"] == 3

    frozen = psutil.Process(worker._child.process.pid)
    frozen.suspend()
    monkeypatch.setattr(workers, "GRACE", 0)
    assert "overran the time limit" in worker.solve(EASY, Options(time_limit=0.05))["error"]
    assert not frozen.is_running()


def test_a_worker_that_dies_between_items_costs_nothing(worker):
    worker._child.process.kill()
    worker._child.process.wait()
    assert worker.solve(EASY, Options())["upper"] == 3


def test_workers_that_cannot_start_stop_the_sweep_and_blame_no_item(out, tmp_path, monkeypatch):
    broken = tmp_path / "python"
    broken.write_text("#!/bin/sh\necho 'No module named relco' >&2\nexit 1\n")
    broken.chmod(0o755)
    monkeypatch.setattr(sys, "executable", str(broken))
    with pytest.raises(RelcoError, match="cannot start a worker process: exit status 1: No module"):
        sweep(SHAPES, out, workers=2)
    assert out.read_text() == ""
