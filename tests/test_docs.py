"""The shell examples of the README and the manual. Their Python examples run as doctests."""

import doctest
import os
import re
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
MARK = "-- end of command --"


def examples(page):
    """The commands of a page's console blocks, each with its expected output."""
    found = []
    for block in re.findall(r"^```console\n(.*?)^```", page.read_text(), re.M | re.S):
        lines = block.splitlines()
        while lines:
            command = lines.pop(0)
            assert command.startswith("$ "), f"{page.name}: output before any command: {command}"
            command = command[2:]
            while command.endswith(("\\", "|")):
                command += "\n" + lines.pop(0).removeprefix("> ")
            if document := re.search(r"<<-?\s*['\"]?(\w+)", command):
                while not command.endswith("\n" + document[1]):
                    command += "\n" + lines.pop(0)
            output = []
            while lines and not lines[0].startswith("$ "):
                output.append(lines.pop(0))
            found.append((command, "\n".join(output)))
    return found


def name(page):
    return str(page.relative_to(ROOT))


@pytest.mark.parametrize("page", [page for page in PAGES if examples(page)], ids=name)
def test_commands_print_what_the_page_shows(page, tmp_path):
    commands = examples(page)
    # The mark leaves the exit status as it was, for examples that show it.
    script = "".join(f"{text}\ns=$?; echo '{MARK}'; (exit $s)\n" for text, _ in commands)
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    outputs = subprocess.run(
        ["bash", "-c", script],
        cwd=tmp_path,
        env={**os.environ, "PATH": path, "COLUMNS": "100"},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=500,
    ).stdout.split(MARK + "\n")
    assert len(outputs) == len(commands) + 1
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    for (command, expected), output in zip(commands, outputs):
        assert "Traceback" not in output, f"$ {command}\n{output}"
        # The pages leave out the line that says what was read from a file.
        output = re.sub(
            r"(?m)^relco: note: \S+: (?:[0-9,]+ (?:point|row|player)|an S-box).*\n", "", output
        )
        same = doctest.OutputChecker().check_output(expected.strip(), output.strip(), flags)
        assert same, f"$ {command}\n{output}\n-- but the page shows --\n{expected}"


def anchors(page):
    text = re.sub(r"^```.*?^```", "", page.read_text(), flags=re.M | re.S)
    headings = re.findall(r"^#+ (.*)", text, re.M)
    return {re.sub(r"[ -]+", "-", re.sub(r"[^\w -]", "", text.lower())) for text in headings}


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_links_lead_somewhere(page):
    text = re.sub(r"^```.*?^```|`[^`]*`|\$[^$]*\$", "", page.read_text(), flags=re.M | re.S)
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text):
        other = page.parent / target if target else page
        assert other.exists(), target
        assert not anchor or anchor in anchors(other), f"{target}#{anchor}"


def test_the_index_has_every_numbered_item_of_the_paper():
    items = re.findall(
        r"\[([A-Z][a-z]+) (\d+)\]\((?:paper|beyond)/", (ROOT / "docs/results.md").read_text()
    )
    for kind, last in (("Figure", 2), ("Table", 4)):
        assert [int(number) for word, number in items if word == kind] == [*range(1, last + 1)]
    results = [int(number) for word, number in items if word not in ("Figure", "Table")]
    assert results == [*range(1, 27)]


def test_the_notebook_of_the_tutorial_runs():
    hook, scope = runpy.run_path(str(ROOT / "docs/hooks/notebook.py")), {}
    for cell in hook["notebook"]((ROOT / "docs/guides/tutorial.md").read_text())["cells"]:
        if cell["cell_type"] == "code":
            exec(cell["source"], scope)
    assert scope["result"].value == 6 and len(scope["guess"](3).at(d=9)) == 10
