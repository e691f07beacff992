"""A hook of MkDocs that gives each source file to which the manual links a page of its own.

The links are relative paths, so they work in a clone too, where the manual is read as plain files.
"""

import posixpath
import re
from pathlib import Path

from mkdocs.structure.files import File, InclusionLevel

ROOT = Path(__file__).parents[2]
_LINK = re.compile(r"\]\(((?:\.\./)+[\w/]+\.(?:py|lean))\)")


def _source(page, link):
    return posixpath.normpath(posixpath.join("docs", posixpath.dirname(page.src_uri), link))


def on_files(files, config):
    pages = files.documentation_pages()
    linked = {_source(page, link) for page in pages for link in _LINK.findall(page.content_string)}
    for path in sorted(linked):
        code = (ROOT / path).read_text()
        language = "python" if str(path).endswith(".py") else "lean"
        text = f"---\nsearch: {{exclude: true}}\n---\n# `{path}`\n\n`````{language}\n{code}`````\n"
        hidden = InclusionLevel.NOT_IN_NAV
        files.append(File.generated(config, f"source/{path}.md", content=text, inclusion=hidden))


def on_page_markdown(markdown, page, **_):
    def to_page(match):
        target = f"source/{_source(page.file, match[1])}.md"
        return f"]({posixpath.relpath(target, posixpath.dirname(page.file.src_uri) or '.')})"

    return markdown if page.file.generated_by else _LINK.sub(to_page, markdown)
