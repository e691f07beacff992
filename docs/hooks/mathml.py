"""A hook of MkDocs that turns formulas into MathML, so that the manual needs no network."""

import html
import logging
import re

from latex2mathml.converter import convert

_FORMULA = re.compile(r'<(span|div) class="arithmatex">\\[(\[](.*?)\\[)\]]</\1>', re.S)
_log = logging.getLogger("mkdocs.hooks.mathml")


def on_page_content(content, page, **_):
    def rendered(match):
        formula = html.unescape(match[2])
        formula = formula.replace(r"\begin{aligned}", r"\begin{array}{rl}")
        formula = formula.replace(r"\end{aligned}", r"\end{array}")
        markup = convert(formula, display="inline" if match[1] == "span" else "block")
        # As an operator, the name of a function gets space round it.
        markup = re.sub(
            r"<m[io]>(log|dim|deg)</m[io]>", r'<mo lspace="0.1em" rspace="0.17em">\1</mo>', markup
        )
        markup = markup.replace('<mtd columnalign="left">', '<mtd style="text-align: left">')
        if unknown := re.search(r">(\\[A-Za-z]+|&(?=<))", markup):
            _log.warning("%s: %s has no MathML form", page.file.src_uri, unknown[1])
        return markup

    return _FORMULA.sub(rendered, content)
