import io
import json
from dataclasses import dataclass

import pytest

from relco.cli import main


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def data(self):
        return json.loads(self.out)


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Runs `relco` in an empty folder. Only the first argument is split at spaces."""
    monkeypatch.chdir(tmp_path)

    def run(words, *more, stdin=""):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        return Outcome(main([*words.split(), *more]), *capsys.readouterr())

    return run
