"""A hook of MkDocs that writes the tutorial as a notebook too."""

import doctest
import json
import re
from pathlib import Path


def notebook(markdown):
    """The notebook's JSON data. Each example that has an output ends a cell."""
    cells = []
    for index, part in enumerate(re.split(r"(?s)```pycon\n(.*?)```\n", markdown)):
        if index % 2 == 0:
            text = re.sub(r"\]\(([^)]*)\.md", r"](\1.html", part.strip())
            cells += [{"cell_type": "markdown", "source": text}] * bool(text)
            continue
        source = ""
        for example in (examples := doctest.DocTestParser().get_examples(part)):
            source += example.source
            if example.want or example is examples[-1]:
                cells.append(
                    {
                        "cell_type": "code",
                        "source": source.strip(),
                        "outputs": [],
                        "execution_count": None,
                    }
                )
                source = ""
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    cells = [cell | {"metadata": {}} for cell in cells]
    return {"cells": cells, "metadata": {"kernelspec": kernel}, "nbformat": 4, "nbformat_minor": 4}


def on_post_build(config):
    markdown = Path(config["docs_dir"], "guides", "tutorial.md").read_text()
    Path(config["site_dir"], "guides", "tutorial.ipynb").write_text(
        json.dumps(notebook(markdown), indent=1)
    )
