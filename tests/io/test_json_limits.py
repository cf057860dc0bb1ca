"""JSON past a limit is refused before the project is built."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rcpsp import InputError, Project
from rcpsp.io import jsonfile


def never(*arguments, **options):
    raise AssertionError("this is the costly step")


def entries(count, **fields):
    return [{"id": number, **fields} for number in range(count)]


@pytest.mark.parametrize(
    ("record", "message"),
    [
        ({"resources": entries(10_001)}, "the resource count, 10,001, is above"),
        ({"timetables": entries(10_001)}, "the timetable count, 10,001, is above"),
        ({"activities": entries(2, modes=[{}] * 1_001)}, "activity 0: the mode count, 1,001"),
        (
            {"resources": entries(10_000), "activities": entries(11, modes=[{}] * 1_000)},
            "11,000 modes.* too many for 10,000 resources",
        ),
    ],
)
def test_a_project_that_is_too_large_is_not_built(monkeypatch, record, message):
    monkeypatch.setattr(Project, "from_dict", never)
    with pytest.raises(InputError, match=message):
        jsonfile.parse(json.dumps(record))


def test_too_many_activities_are_not_even_parsed(monkeypatch):
    monkeypatch.setattr(jsonfile, "MAX_ACTIVITIES", 5)
    record = {"resources": entries(5), "activities": entries(5, after=[{}] * 6, name='"}{[\\')}
    assert jsonfile.load(json.dumps(record)) == record
    record["activities"].append({})
    monkeypatch.setattr(json, "loads", never)
    with pytest.raises(InputError, match="count, 6, is above the limit of 5"):
        jsonfile.load(json.dumps(record))


@given(st.lists(st.text('"\\[]{}a é', max_size=6), max_size=4), st.sampled_from([32, 33]))
def test_brackets_in_strings_do_not_count_as_nesting(texts, depth):
    value = texts
    for _ in range(depth - 1):
        value = [*texts, value]
    text = json.dumps(value, ensure_ascii=False)
    if depth == 32:
        assert jsonfile.load(text) == value
    else:
        with pytest.raises(InputError, match="nested deeper"):
            jsonfile.load(text)
