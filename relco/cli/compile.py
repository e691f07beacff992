"""`relco compile`: fill the cache of compiled inner loops."""

from __future__ import annotations

from relco.cli.common.output import say


def compile() -> None:
    """Compile the inner loops of the search now, so that no later search waits for that."""
    from rich.console import Console
    from rich.progress import track

    from relco.search.kernels import jit

    console = Console(stderr=True)
    options = {"transient": True, "disable": not console.is_terminal}
    for group in jit.GROUPS:
        jit.load(group)  # This starts all compilers at once.
    for group in track(jit.GROUPS, "compiling", console=console, **options):  # type: ignore[arg-type]
        jit.ready(group)
    say("the inner loops are compiled")
