"""The parts that every page is made of."""

from collections.abc import Iterable
from html import escape
from importlib.resources import files

from rcpsp.report.summary import Fact
from rcpsp.report.tables import Table
from rcpsp.report.text import printable
from rcpsp.report.view import COLOURS

_POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'"
# A browser would change the first and drop the second, and a line break would not fit a row.
_KEPT = str.maketrans({"\r": "&#13;", "\0": "\\x00", "\n": "<u>\n</u>"})


def document(title: str, body: Iterable[str], scripts: Iterable[str] = ()) -> str:
    colours = "".join(f"--{kind}:{colour};" for kind, colour in COLOURS.items())
    code = "\n".join(_asset(name) for name in ("tips.js", *scripts))
    return "\n".join(
        [
            '<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">',
            f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            f"<title>{one_line(title)}</title>",
            f"<style>:root{{{colours}}}\n{_asset('page.css')}</style></head><body>",
            f"<h1>{one_line(title)}</h1>",
            *body,
            '<div id="tip" role="tooltip" hidden></div>',
            f"<script>{code}</script></body></html>\n",
        ]
    )


def verbatim(text: str) -> str:
    """A user's text, as the whole content of a block, which keeps its direction to itself."""
    return escape(text).translate(_KEPT)


def one_line(text: str) -> str:
    return escape(printable(text))


def tip(*lines: str) -> str:
    return f'data-tip="{"&#10;".join(map(one_line, lines))}"'


def facts(listed: Iterable[Fact]) -> str:
    rows = (f"<div><dt>{name}</dt><dd>{one_line(text)}</dd></div>" for name, text in listed)
    return f"<dl>{''.join(rows)}</dl>"


def table(content: Table) -> str:
    def row(cells: Iterable[str], tag: str) -> str:
        return f"<tr>{''.join(f'<{tag}>{verbatim(cell)}</{tag}>' for cell in cells)}</tr>"

    rows = "".join(row(cells, "td") for cells in content.rows)
    return (
        f'<section><h2>{one_line(content.title)}</h2><div class="table" tabindex="0">'
        f"<table><thead>{row(content.headers, 'th')}</thead><tbody>{rows}</tbody></table>"
        "</div></section>"
    )


def _asset(name: str) -> str:
    return files("rcpsp.report.page").joinpath(name).read_text(encoding="utf-8")
