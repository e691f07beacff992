"""`python -m relco` is the `relco` command."""

import sys

from relco.cli import main

if __name__ == "__main__":
    sys.exit(main())
