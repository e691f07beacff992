import signal
import subprocess
import sys

from hypothesis import HealthCheck, settings

from relco.search.kernels import jit

# A shell starts a background job with SIGINT ignored, and child processes would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)

settings.register_profile(
    "relco",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=30,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("relco")


def pytest_sessionstart(session):
    """Compile all kernels first, so that no test waits for them or is told that it did."""
    # That takes a second even with a full cache, so a run of chosen files does without it.
    if hasattr(session.config, "workerinput") or session.config.option.file_or_dir:
        return
    program = "import sys; from relco.search.kernels import jit; jit.ready(sys.argv[1])"
    compilers = [subprocess.Popen([sys.executable, "-c", program, name]) for name in jit.GROUPS]
    for compiler in compilers:
        assert compiler.wait(timeout=600) == 0
