import json

import pytest

from relco.lab.sweeps import running
from relco.lab.sweeps.records import solve_item


@pytest.fixture
def in_process(monkeypatch):
    """Sweeps solve in this process, which saves starting one. Yields the items solved."""
    solved = []

    def run(items, options, size):
        for item in items:
            solved.append(item.number)
            yield json.loads(json.dumps(solve_item(item, options)))

    monkeypatch.setattr(running, "run_locally", run)
    return solved


@pytest.fixture
def out(tmp_path):
    return tmp_path / "results.jsonl"
