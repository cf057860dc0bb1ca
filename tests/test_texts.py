"""Any id or name comes back as typed from every output, or is refused before the solve."""

import csv
import json
import unicodedata
import warnings
from html.parser import HTMLParser
from pathlib import Path

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import rcpsp
from rcpsp import Activity, InputError, Project, Resource
from rcpsp.io.results import check_texts
from rcpsp.report.text import printable
from tests.cli.conftest import run

__all__ = ["run"]

# What some format, or the program that opens it, would take for more than text.
TRAPS = [
    *"\0\x01\t\n\r\x1a\x1b\x7f\x85\xa0\u2028\u202e\ufeff\uffff ,;|\"'\\=+-@#$%&<>[]{}",
    *("\r\n", "_x0041_", "_x000D_", "$x^2$", "[red]", ":smile:", "</script>", "<!--", "&amp;"),
    *("007", "3.0", "1e3", "TRUE", "nan", "#N/A", "2027-03-01", "ID", "Start", "sep=;"),
    *("é", "e\u0301", "漢", "🧱"),
]
TEXTS = st.lists(st.sampled_from(TRAPS) | st.characters(codec="utf-8"), min_size=1, max_size=3)
TEXTS = TEXTS.map("".join)
IDS = TEXTS.filter(str.strip)


def project_of(id, name, resource="crew"):
    return Project(
        [Resource(resource, 1)],
        [Activity(id, 2, {resource: 1}, name=name), Activity("other task", 1, after=[id])],
    )


def solved(project):
    return rcpsp.solve(project, max_schedules=5, workers=1)


@pytest.mark.parametrize("suffix", ["json", "csv", "xlsx"])
@settings(max_examples=60)
@given(id=IDS, name=TEXTS)
@example(id="a\x01b", name="a_x0041_b")
@example(id="a", name="x" * 40_000)
def test_a_result_file_gives_them_back(tmp_path, suffix, id, name):
    project, path = project_of(id, name), tmp_path / f"result.{suffix}"
    try:
        check_texts(project, path)
    except InputError:
        assert suffix != "json"
        assert len(name) > 30_000 or not (id + name).isprintable()
        return
    result = solved(project)
    rcpsp.write_result(result, path)
    assert rcpsp.read_schedule(path) == result.schedule
    if suffix != "json":  # which holds no names
        # An apostrophe in front is how a spreadsheet is told that a cell is text.
        assert first_name(path) in (name, f"'{name}")


def first_name(path):
    """As another program reads it."""
    if path.suffix == ".csv":
        with path.open(encoding="utf-8-sig", newline="") as stream:
            return list(csv.reader(stream))[1][1]
    from openpyxl import load_workbook
    from openpyxl.utils.escape import unescape

    return unescape(load_workbook(path)["Schedule"]["B2"].value)


@pytest.mark.parametrize("suffix", ["json", "csv", "xlsx"])
@settings(max_examples=60)
@given(id=IDS, name=TEXTS, resource=IDS)
@example(id="H", name="d", resource="w")
def test_a_project_file_gives_them_back(tmp_path, suffix, id, name, resource):
    project, path = project_of(id, name, resource), tmp_path / f"project.{suffix}"
    try:
        rcpsp.write(project, path)
    except InputError:
        assert suffix != "json"
        return
    assert rcpsp.read(path) == project


@given(TEXTS)
def test_only_what_has_no_shape_is_shown_as_an_escape(text):
    shapeless = [unicodedata.category(each) in ("Cc", "Cf", "Cn", "Zl", "Zp") for each in text]
    assert printable(text) == text or any(shapeless)
    assert "Cc" not in map(unicodedata.category, printable(text))


class PageText(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.texts = []
        self.feed(page)

    def handle_data(self, data):
        if not self.cdata_elem:  # a script or a style
            self.texts.append(data)


def shows(texts, *typed):
    return all(any(printable(each).strip() in text for text in texts) for each in typed)


@settings(max_examples=25)
@given(id=IDS, name=TEXTS, resource=IDS)
def test_the_page_and_the_terminal_show_them(run, id, name, resource):
    rcpsp.write(project_of(id, name, resource), "p.json")
    ran = run("solve p.json --max-schedules 5 --workers 1 -o p.html")
    label = id if name == id else f"{id} {name}"
    assert (ran.status, ran.err) == (0, "")
    assert shows(ran.out.split("\n"), label)
    assert "Cc" not in map(unicodedata.category, ran.out.replace("\n", ""))
    assert shows(PageText(Path("p.html").read_text(encoding="utf-8")).texts, label, resource)
    printed = json.loads(run("solve p.json --max-schedules 5 --workers 1 --json").out)
    assert printed["activities"][0]["id"] == id


@settings(max_examples=4)
@given(id=IDS, name=TEXTS, resource=IDS)
@example(id="$x^$", name="\\frac{", resource="_$\\bad$")
def test_a_picture_draws_them(tmp_path, id, name, resource):
    text = pytest.importorskip("matplotlib.text")
    figure = rcpsp.plot(solved(project_of(id, name, resource)), ["gantt", "resources"])
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(tmp_path / "p.png", dpi=20)
    literal = [each.get_text() for each in figure.findobj(text.Text) if not each.get_parse_math()]
    assert shows(literal, id, name, resource)


def test_the_command_refuses_a_name_that_is_too_long_before_it_solves(run, monkeypatch):
    rcpsp.write(project_of("a", "x" * 40_000), "p.json")
    monkeypatch.setattr("rcpsp.engine.run.Run.__init__", None)
    assert run("solve p.json -o r.xlsx").refused("40,000 characters")
