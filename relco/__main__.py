"""`python -m relco` is the `relco` command."""

import sys

from relco.cli import run

if __name__ == "__main__":
    status = run()
    # After a Ctrl-C inside generated code, even one that was handled, `python -m` ends by the
    # signal and not with the status. Running an empty program clears that mark.
    exec("")
    sys.exit(status)
