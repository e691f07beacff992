"""The `relco` command. Each command is a thin layer over the library, which it imports late."""

from relco.cli.app import main, run

__all__ = ["main", "run"]
