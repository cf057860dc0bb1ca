"""PSPLIB, Patterson and JSON files, and the choice of a format."""

import io
import subprocess
import sys
import zipfile

import pytest

import rcpsp
from rcpsp import Activity, Link, Mode, Project, Resource
from rcpsp.io import file_sizes, parse
from tests.io.helpers import FIXTURES, refusal, table

MODES, WRAPPED, JSON = (
    (FIXTURES / name).read_text() for name in ("modes.mm", "wrapped.rcp", "project.json")
)


def test_psplib():
    project = parse(MODES.encode(), "no suffix")
    assert project.resources == (Resource("R1", 5), Resource("N1", 12, renewable=False))
    modes = [Mode(3, {"R1": 3, "N1": 8}), Mode(6, {"R1": 1})]
    assert project.activities[2:] == (
        Activity(3, modes=modes, after=[1]),
        Activity(4, 0, after=[2, 3]),
    )


def test_the_release_date_of_a_psplib_project_is_kept():
    text = MODES.replace("1      2      0  ", "1      2      7  ")
    assert parse(text.encode(), "x").activities[0].release == 7


def test_a_patterson_record_may_run_over_several_lines():
    project = parse(WRAPPED.encode(), "wrong.json")
    assert project.activities[2] == Activity(3, 2, {"R1": 3}, after=[1])
    assert project.activities[4].after == (Link(2), Link(3), Link(4))


def test_a_format_1_project_file_is_read_and_written_unchanged(tmp_path):
    project = rcpsp.read(FIXTURES / "project.json")
    wire = Activity("wire", (4, 6), work={"crew": 8}, after=[Link("pour", "SS", 1)])
    assert project.activities[2] == wire
    rcpsp.write(project, tmp_path / "copy.json")
    assert (tmp_path / "copy.json").read_text() == JSON


@pytest.mark.parametrize("text", [MODES, WRAPPED, JSON], ids=["psplib", "patterson", "json"])
@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("utf-16-be"),
        lambda text: text.replace("\n", "\r\n").encode() + b"\x1a",
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: ("\n" + text.replace("\n", " \n\n\t")).encode(),
    ],
)
def test_text_is_read_however_it_was_saved(text, save):
    assert parse(save(text), "saved") == parse(text.encode(), "clean")


@pytest.mark.parametrize("case", [str.lower, str.upper])
def test_psplib_in_other_letter_case(case):
    assert parse(case(MODES).encode(), "saved") == parse(MODES.encode(), "clean")


@pytest.mark.parametrize(
    ("text", "old", "new", "message"),
    [
        (MODES, "2     5       2", "2    -5       2", "line 26: a number cannot be negative"),
        (MODES, "2     5       2", "2   5.5       2", "line 26: expected a whole number"),
        (MODES, "2     5       2", f"2 {10**30} 2", "line 26: the number"),
        (MODES, "2     5       2", f"2 {10**13} 2", "activity '2': duration is too large"),
        (MODES, "2     5       2", "2     5", "line 26: expected activity 2, mode 2"),
        (MODES, "2   3\n", "2   9\n", "line 16: activity '1': unknown successor 9"),
        (MODES, "2   3\n", "2\n", "line 16: activity 1 should have 2 successors"),
        (MODES, "   3        2", "   2        2", "line 18: expected activity 3, not 2 again"),
        (MODES, "4        1          0", "4 1 1 1", "cycle: '1' -> '2' -> '4' -> '1'"),
        (MODES, "):  4", "):  5", "the header says 5"),
        (MODES, "0   D", "1   D", "line 8: doubly constrained"),
        (MODES, "duration  R 1  N 1", "duration  N 1  R 1", "line 22: expected the resource"),
        (MODES, "5   12", "5", "line 33: expected 2 capacities"),
        (WRAPPED, "4 2 1 1 5", "4 2 1 1 6", "line 5: activity '2': unknown successor 6"),
        (WRAPPED, "0 0 0 0\n", "0 0 0 0\n1", "line 10: there are more numbers"),
        (WRAPPED, "5 2\n", "999999999999 2\n", "ends too soon, in activity 6"),
        (JSON, '"format": 1', '"format": 2', "upgrade rcpsp"),
        (JSON, '"name"', "name", "line 9, column 58"),
        (JSON, '"name"', '"nmae"', "did you mean 'name'"),
        (JSON, '"name"', '"duration"', "'dig' has the field 'duration' twice"),
        (JSON, '"duration": 3', '"duration": NaN', "must be a number"),
        (JSON, '"duration": 3', '"duration": ' + "9" * 5000, "thousands of digits"),
        (JSON, '"duration": 3', '"duration": ' + "[" * 100_000, "nested deeper"),
    ],
    ids=lambda value: value[:20],
)
def test_a_fault_is_located(text, old, new, message):
    assert old in text
    found = refusal(text.replace(old, new), "file")
    assert found.startswith("file: ")
    assert message in found


@pytest.mark.parametrize("text", [MODES[: MODES.index("12\n") + 2], WRAPPED.strip(), JSON.strip()])
def test_a_file_cut_short_anywhere_is_refused(text):
    for length in range(len(text)):
        assert refusal(text[:length], "file").startswith("file: ")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \n", "empty"),
        (bytes(range(256)), "binary"),
        (b"Dear all", "not a PSPLIB"),
        ((FIXTURES / "result.json").read_bytes(), "result of a solve"),
    ],
)
def test_files_that_hold_no_project(data, message):
    assert message in refusal(data, "file")


def test_a_format_can_be_forced():
    assert "not valid JSON" in refusal(WRAPPED, format="json")
    assert "choose from" in refusal(WRAPPED, format="doc")


def test_capacities_replace_those_of_any_format():
    project = parse(MODES.encode(), "x", capacities={"N1": 2.5})
    assert project.resources == (Resource("R1", 5), Resource("N1", 2.5, renewable=False))
    assert "unknown resource 'R2'" in refusal(MODES, capacities={"R2": 1})


def test_what_a_format_cannot_hold_is_refused_by_name(tmp_path):
    with pytest.raises(rcpsp.InputError) as caught:
        rcpsp.write(rcpsp.read(FIXTURES / "project.json"), tmp_path / "x.rcp")
    for feature in (
        *("capacity windows (resource 'crew')", "decimal capacities", "nonrenewable", "modes"),
        *("duration ranges", "SS, FF or SF", "lags", "preemptive", "release", "deadlines", "fixed"),
    ):
        assert feature in str(caught.value)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("name", "file", "message"),
    [
        ("a\x07", "x.csv", "control characters"),
        ("a" * 40_000, "x.xlsx", "40,000"),
        ("", "x.mpp", "suffix"),
    ],
    ids=["control", "length", "suffix"],
)
def test_other_refusals_to_write(tmp_path, name, file, message):
    with pytest.raises(rcpsp.InputError, match=message):
        rcpsp.write(Project([], [Activity(1, 1, name=name)]), tmp_path / file)


def test_named_activities_are_numbered_between_dummies(tmp_path):
    activities = [Activity("a", 2, {"crew": 1}), Activity("b", 3, after=["a"])]
    with pytest.warns(rcpsp.InputWarning, match="leaves out activity ids.*resource ids"):
        rcpsp.write(Project([Resource("crew", 2)], activities), tmp_path / "x.rcp")
    lines = (tmp_path / "x.rcp").read_text().replace("\t", " ").splitlines()
    assert lines == ["4 1", "2", "0 0 1 2", "2 1 1 3", "3 0 1 4", "0 0 0"]


def test_a_large_file_is_refused_unread(tmp_path):
    with (tmp_path / "large").open("wb") as stream:
        stream.truncate(file_sizes.MAX_FILE_BYTES + 1)
    with pytest.raises(rcpsp.InputError, match="larger than the limit"):
        rcpsp.read(tmp_path / "large")


def test_a_workbook_that_unpacks_too_large_is_refused(monkeypatch):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as package:
        package.writestr("[Content_Types].xml", bytes(2**21))
    monkeypatch.setattr("rcpsp.io.files.MAX_FILE_BYTES", 2**20)
    assert "once unpacked: it is larger than the limit of 1 MiB" in refusal(stream.getvalue())


def test_the_limits_of_a_table():
    assert "more rows" in refusal("Duration\n" + "1\n" * file_sizes.MAX_ROWS)
    assert "longer than the limit" in refusal("Duration,Name\n1," + "a" * 200_000)
    assert "more modes" in refusal("Mode,Duration\n" + "".join(f"{i},1\n" for i in range(1100)))
    assert "deeper" in refusal("Outline Level,Duration\n" + "".join(f"{i},1\n" for i in range(200)))
    group = "2,1,\n" * 2500
    groups = f"Outline Level,Duration,After\n1,,\n{group}1,,1\n{group}"
    assert sum(len(activity.after) for activity in table(groups).activities) < 5002


def test_reading_text_loads_no_extra():
    code = (
        f"import rcpsp, sys; rcpsp.read({str(FIXTURES / 'modes.mm')!r}); "
        "sys.exit(bool({'openpyxl', 'python_calamine', 'pandas', 'polars'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
