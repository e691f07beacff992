import json
import signal
import subprocess
import sys

import psutil

from relco.cli import main
from tests.lab.sweeps.support import HARD, RC, SHAPES, is_gone, records, wait_for, write_list


def start(*arguments):
    command = [sys.executable, "-m", "relco", "sweep", *map(str, arguments)]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


def lines(path):
    return path.read_bytes().count(b"\n") if path.exists() else 0


def test_after_a_kill_the_workers_end_and_the_same_command_resumes(tmp_path, capsys):
    source, out = write_list(tmp_path / "list", SHAPES * 100), tmp_path / "out"
    arguments = [str(source), "--output", str(out), "--workers", "2", "--json"]
    with start(*arguments) as process:
        wait_for(lambda: lines(out) >= 5)
        workers = psutil.Process(process.pid).children()
        process.kill()
    wait_for(lambda: all(map(is_gone, workers)))
    out.write_bytes(out.read_bytes()[:-30])
    kept = lines(out)

    assert main(["sweep", *arguments]) == 0
    summary = json.loads(capsys.readouterr().out)
    assert (summary["resumed"], summary["solved"]) == (kept, 300)
    assert [(r["index"], r["upper"]) for r in records(out)] == list(enumerate(RC * 100))

    assert main(["sweep", *arguments, "--radius", "2"]) == 2
    assert "other options" in capsys.readouterr().err


def test_ctrl_c_prints_the_summary_and_records_no_half_result(tmp_path):
    source, out = write_list(tmp_path / "list", [SHAPES[0], HARD]), tmp_path / "out"
    with start(source, "--output", out, "--workers", "1") as process:
        wait_for(lambda: lines(out))
        process.send_signal(signal.SIGINT)
        printed, noted = process.communicate()
    assert process.returncode == 130
    assert "1 of 2 items: 1 solved, 0 open, 0 errors" in printed
    assert noted == "relco: note: stopped; the same command resumes\n"
    assert lines(out) == 1
