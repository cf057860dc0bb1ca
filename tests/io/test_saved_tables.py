"""The example table, saved in each of the ways that people save one, gives one project."""

import csv
import re

import pandas as pd
import polars as pl
import pytest

import rcpsp
from rcpsp.io import parse
from tests.io.helpers import HOUSE, delimited, house_rows, refusal, workbook

TEXT = HOUSE.read_text(encoding="utf-8")
ROWS = house_rows()
HEADER, *TASKS = ROWS
CLEAN = rcpsp.read(HOUSE)


def with_column(position, change):
    rows = ([*row[:position], change(row[position]), *row[position + 1 :]] for row in TASKS)
    return delimited([HEADER, *rows])


def typed(cell):
    return float(cell) if re.fullmatch(r"\d+(\.\d)?", cell) else cell or None


WAYS = {
    "utf-8 with a mark": TEXT.encode("utf-8-sig"),
    "utf-16": TEXT.encode("utf-16"),
    "utf-16 big-endian": ("\ufeff" + TEXT).encode("utf-16-be"),
    "utf-16 with no mark": TEXT.encode("utf-16-le"),
    "utf-32": TEXT.encode("utf-32"),
    "Excel's Unicode text": delimited(ROWS, delimiter="\t", lineterminator="\r\n").encode("utf-16"),
    "Windows line ends": TEXT.replace("\n", "\r\n"),
    "doubled line ends": TEXT.replace("\n", "\r\r\n"),
    "old Mac line ends": TEXT.replace("\n", "\r"),
    "no last line end": TEXT.rstrip(),
    "semicolons": delimited(ROWS, delimiter=";"),
    "tabs": delimited(ROWS, delimiter="\t"),
    "a sep line": "sep=;\n" + delimited(ROWS, delimiter=";"),
    "every cell quoted": delimited(ROWS, quoting=csv.QUOTE_ALL),
    "title rows": "House, plot 7; first draft\nDuration,about 3 months\n,,,\n" + TEXT,
    "a title of numbers": "2027 03\n" + TEXT,
    "a row of units": TEXT.replace("\n", "\n,,-,[days],-,$\n", 1),
    "a Markdown fence": f"```csv\n{TEXT}```\n",
    "empty rows": TEXT.replace("\n", "\n\n,,,,,\n"),
    "empty columns": delimited([["", *row, ""] for row in ROWS]),
    "the headings repeated": delimited([*ROWS[:9], HEADER, *ROWS[9:]]),
    "stray spaces": delimited([[f" {cell}\xa0 " for cell in row] for row in ROWS]),
    "spaces before quotes": delimited(ROWS, quoting=csv.QUOTE_ALL).replace('","', '", "'),
    "upper-case headings": delimited([[cell.upper() for cell in HEADER], *TASKS]),
    "snake-case headings": delimited([[c.lower().replace(" ", "_") for c in HEADER], *TASKS]),
    "other headings": delimited(
        [["No.", "WBS", "Activity", "Dur", "Depends on", "Resources"], *TASKS]
    ),
    "another column order": delimited([row[::-1] for row in ROWS]),
    "no id column": delimited([row[1:] for row in ROWS]),
    "upper-case units": with_column(3, str.upper),
    "estimated durations": with_column(3, lambda cell: cell and f"{cell}?"),
    "lower-case links": with_column(4, str.lower),
    "commas between links": with_column(4, lambda cell: cell.replace(";", ",")),
    "ids as 3.0": with_column(0, lambda cell: f"{cell}.0"),
    "links as 3.0": with_column(4, lambda cell: f"{cell}.0" if cell.isdigit() else cell),
    "a workbook of text": workbook(Plan=ROWS),
    "a workbook of numbers": workbook(Plan=[["House"], [], *([*map(typed, r)] for r in ROWS)]),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("way", WAYS)
def test_each_way_gives_the_clean_project(way):
    data = WAYS[way]
    assert parse(data.encode() if isinstance(data, str) else data, "saved") == CLEAN


def test_the_example_needs_no_option():
    assert (len(CLEAN.activities), len(CLEAN.resources), CLEAN.periods_per_day) == (21, 6, 1)
    assert CLEAN.activities[4].after == (rcpsp.Link("5", "FS", 3),)


@pytest.mark.parametrize(
    ("code_page", "name"),
    [
        ("cp1252", "Façade für Señor Sørensen"),
        ("cp1250", "Układanie płytek"),
        ("cp1251", "Штукатурка фасада"),
        ("cp1250", "Zdění příček"),
        ("cp1254", "Çatı inşaatı"),  # noqa: RUF001
        ("cp932", "コンクリート打設"),
        ("cp936", "浇筑混凝土基础"),
        ("cp936", "供妇户耳 à"),
        ("cp949", "기초 공사"),
    ],
)
def test_a_windows_code_page_is_read_and_named(code_page, name):
    text = TEXT.replace("Render the façade", name)
    with pytest.warns(rcpsp.InputWarning, match=f"code page {code_page[2:]}"):
        assert parse(text.encode(code_page), "saved") == parse(text.encode(), "clean")


@pytest.mark.parametrize(
    ("encoding", "heading", "name"),
    [
        ("cp850", "Durée", "Façade"),
        ("mac_roman", "Duración", "Albañilería"),
        ("cp866", "Длительность", "Кровля"),
        ("gbk", "工期", "砌墙"),
        ("cp950", "持續時間", "砌牆"),
        ("euc_jp", "期間", "屋根"),
    ],
)
@pytest.mark.filterwarnings("ignore::rcpsp.InputWarning")
def test_a_known_heading_settles_the_encoding(encoding, heading, name):
    assert parse(f"Name,{heading}\n{name},2\n".encode(encoding), "x").activities[0].name == name


@pytest.mark.filterwarnings("error")
def test_an_encoding_can_be_given():
    data = "Name,Duration\nΨύξη,1\n".encode("cp1253")
    assert parse(data, "x", encoding="cp1253").activities[0].name == "Ψύξη"
    assert "unknown encoding" in refusal(data, encoding="klingon")


def test_a_bad_byte_in_utf8_is_located():
    assert "line 3" in refusal("Name,Duration\nDéjà vu,1\n".encode() + b"\xff,2\n")


def test_a_totals_row_is_no_task():
    with pytest.warns(rcpsp.InputWarning, match="no task.*27"):
        assert parse((TEXT + "Total,,,81 days,,\n").encode(), "saved") == CLEAN


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "load",
    [
        pd.read_csv,
        pl.read_csv,
        lambda path: pd.read_csv(path, index_col="ID"),
        lambda path: pd.read_csv(path).convert_dtypes(),
        lambda path: pd.read_csv(path).to_dict("records"),
        lambda path: pl.read_csv(path).to_dict(as_series=False),
    ],
)
def test_data_frames(load):
    assert rcpsp.Project.from_table(load(HOUSE)) == CLEAN


def test_frames_may_hold_lists_mappings_and_time_spans():
    frame = pd.DataFrame(
        {
            "id": ["a", "b", "c"],
            "duration": pd.to_timedelta(["2 days", "4h", "0h"]),
            "after": [[], ["a"], ["a", "b"]],
            "demands": [{"crew": 2}, {}, {}],
            "crane": pd.Series([0.1, None, 0], dtype="float32"),
        }
    )
    project = rcpsp.Project.from_table(frame, capacities={"crew": 2, "crane": 0.1})
    assert [activity.duration for activity in project.activities] == [4, 1, 0]
    assert project.activities[0].demands == {"crew": 2, "crane": 0.1}
    assert [link.id for link in project.activities[2].after] == ["a", "b"]


@pytest.mark.parametrize(
    ("frame", "message"),
    [
        ("plan.csv", "rcpsp.read opens a file"),
        ({"id": [1, 2], "duration": [1]}, "differ in length"),
        ({"id": [1, 2], "duration": [1, "soon"]}, "row 2, column B 'duration', value 'soon'"),
    ],
)
def test_bad_frames(frame, message):
    with pytest.raises(rcpsp.InputError, match=message):
        rcpsp.Project.from_table(frame)
