"""Benchmark sets in folders and archives."""

import shutil

import pytest

import rcpsp
from rcpsp.io.benchmarks.sets import Reference, open_set, read_references


@pytest.fixture
def folder(tmp_path):
    folder = tmp_path / "tiny"
    (folder / "__MACOSX").mkdir(parents=True)
    for name in ("p10.rcp", "p2.rcp", "__MACOSX/p2.rcp", "._p2.rcp", "other.csv", "README"):
        (folder / name).write_text(name)
    (folder / "best_known.csv").write_text("instance,lower_bound,best_known\np2.rcp,,7\n")
    return folder


def packed(folder, kind):
    return shutil.make_archive(folder, kind, folder.parent, folder.name) if kind else folder


@pytest.mark.parametrize("kind", [None, "zip", "tar", "gztar"])
def test_a_set_is_read_in_place(folder, kind):
    opened = open_set(packed(folder, kind))
    assert (opened.name, opened.instances) == ("tiny", ("p2.rcp", "p10.rcp"))
    assert opened.read("p10.rcp") == b"p10.rcp"
    assert opened.references == {"p2.rcp": Reference(best_known=7)}


def test_one_file_is_a_set(folder):
    opened = open_set(folder / "p2.rcp")
    assert (opened.instances, opened.references["p2.rcp"].best_known) == (("p2.rcp",), 7)


def test_instances_of_one_name_keep_their_folders(folder):
    (folder / "more").mkdir()
    (folder / "more" / "p2.rcp").touch()
    assert open_set(folder).instances == ("more/p2.rcp", "p2.rcp", "p10.rcp")


@pytest.mark.parametrize("kind", ["zip", "gztar"])
@pytest.mark.parametrize(
    "limit", ["benchmarks.sets.MAX_ARCHIVE_BYTES", "benchmarks.sets.MAX_ARCHIVE_FILES"]
)
def test_limits_apply_to_archives(folder, monkeypatch, kind, limit):
    monkeypatch.setattr(f"rcpsp.io.{limit}", 3)
    with pytest.raises(rcpsp.InputError, match="limit"):
        open_set(packed(folder, kind))


def test_what_is_no_set(tmp_path):
    (tmp_path / "x.zip").write_text("words")
    for name, message in {"x.zip": "damaged", "": "no project file", "y": "cannot be read"}.items():
        with pytest.raises(rcpsp.InputError, match=message):
            open_set(tmp_path / name)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("instance,best_known\na,x\n", "row 2, column B"),
        ("instance,best_known\na,1\na,2\n", "twice"),
        ("instance,makespan\na,1\n", "no column"),
    ],
)
def test_bad_references(tmp_path, text, message):
    (tmp_path / "x.csv").write_text(text)
    with pytest.raises(rcpsp.InputError, match=message):
        read_references(tmp_path / "x.csv")
