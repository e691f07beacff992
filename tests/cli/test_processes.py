"""Signals, memory limits, child processes and the cache, with relco as a process of its own."""

import json
import os
import random
import resource
import signal
import subprocess
import sys
import time

import psutil
import pytest

RELCO = [sys.executable, "-m", "relco"]


def wait_for(condition):
    for _ in range(1200):
        if found := condition():
            return found
        time.sleep(0.05)
    pytest.fail("it never happened")


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGHUP])
def test_a_signal_keeps_the_best_result(tmp_path, number):
    arguments = ["solve", "tours:7", "--output", "best.lp", "--certificate", "best.json"]
    with subprocess.Popen(
        [*RELCO, *arguments], cwd=tmp_path, stdout=subprocess.PIPE, text=True
    ) as process:
        wait_for(lambda: psutil.Process(process.pid).cpu_times().user > 2.5)
        process.send_signal(number)
        assert "(interrupted)" in process.communicate()[0] and process.returncode == 130
    assert json.loads((tmp_path / "best.json").read_text())["format"] == "relco-certificate"


def test_normaliz_ends_with_relco():
    draw = random.Random(0)
    points = [[draw.randint(-9, 9) for _ in range(16)] for _ in range(200)]
    with subprocess.Popen(
        [sys.executable, "-c", f"import relco; relco.geometry.facets({points})"]
    ) as process:
        family = psutil.Process(process.pid)
        children = wait_for(lambda: len(found := family.children(recursive=True)) == 2 and found)
        process.kill()
    assert wait_for(lambda: all(not c.is_running() or c.status() == "zombie" for c in children))


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux limits the address space")
@pytest.mark.parametrize("megabytes", [100, 150, 200, 300])
def test_a_lack_of_memory_is_never_read_as_not_valid(megabytes):
    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20,) * 2)

    done = subprocess.run(
        [*RELCO, "solve", "cube:3", "--radius", "1"], preexec_fn=limit, capture_output=True
    )
    assert done.returncode not in (1, 70)


def test_a_damaged_cache_is_compiled_again(tmp_path):
    package = tmp_path / "loops.py"
    package.write_text(
        "from relco.search.kernels import jit\n"
        "@jit.kernel\ndef twice(x):\n    return 2 * x\n"
        "def warm_up():\n    twice(1)\n"
    )
    program = "from relco.search.kernels import jit; import loops as m\n"
    program += "jit.ready('loops'); print(m.twice(4))"
    environment = {
        **os.environ,
        "NUMBA_CACHE_DIR": str(tmp_path / "cache"),
        "PYTHONPATH": str(tmp_path),
    }
    for size in (None, 0, 20):
        files = [] if size is None else list((tmp_path / "cache").rglob("*.nb[ic]"))
        assert size is None or files
        for file in files:
            os.truncate(file, size)
        assert subprocess.check_output([sys.executable, "-c", program], env=environment) == b"8\n"
