"""Writes are all or nothing, and a path that cannot be used is an InputError."""

import errno
import os
import sys
import tempfile
from functools import partial

import pytest

import rcpsp
from rcpsp.io.files import FileAccessError, ensure_writable, write_atomically, write_elsewhere


def test_a_failed_write_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def disk_full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    (tmp_path / "plan").write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(rcpsp.InputError, match="No space left"):
        write_atomically(tmp_path / "plan", b"new")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"]


@pytest.mark.skipif(os.name == "nt", reason="links and modes are POSIX")
def test_a_write_keeps_links_and_permissions(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.touch(0o600)
    link.symlink_to(real)
    write_atomically(link, b"new")
    assert (link.is_symlink(), real.read_bytes(), real.stat().st_mode & 0o777) == (
        True,
        b"new",
        0o600,
    )


@pytest.mark.parametrize(
    ("name", "message"),
    [("missing/x", "no folder"), ("sub", "is a folder"), ("sub/../plan", "input file")],
)
def test_an_unusable_output_is_reported_early(tmp_path, name, message):
    (tmp_path / "sub").mkdir()
    (tmp_path / "plan").touch()
    with pytest.raises(rcpsp.InputError, match=message):
        ensure_writable(tmp_path / name, [tmp_path / "plan"])


def test_the_early_check_leaves_nothing_behind(tmp_path):
    ensure_writable(tmp_path / "new")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("path", ["missing.sm", ".", None, "a\0b", "\ud800"])
def test_an_unreadable_path(path):
    with pytest.raises(rcpsp.InputError, match=r"cannot be read|expected the path"):
        rcpsp.read(path)


def test_a_file_that_windows_has_locked_is_named_as_such(tmp_path, monkeypatch):
    def locked(source, target):
        raise PermissionError(errno.EACCES, "Access is denied")

    monkeypatch.setattr(os, "replace", locked)
    monkeypatch.setattr(sys, "platform", "win32")
    with pytest.raises(FileAccessError, match="Access is denied; if it is open in another program"):
        write_atomically(tmp_path / "plan.xlsx", b"new")


def test_a_spare_file_overwrites_nothing(tmp_path):
    (tmp_path / "plan-2.csv").write_bytes(b"old")
    spare = write_elsewhere(tmp_path / "plan.csv", partial(write_atomically, data=b"new"))
    assert (spare, spare.read_bytes()) == (tmp_path / "plan-3.csv", b"new")
    assert (tmp_path / "plan-2.csv").read_bytes() == b"old"


def test_a_spare_file_goes_to_a_temporary_folder_if_its_own_is_gone(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    spare = write_elsewhere(tmp_path / "gone/plan.csv", partial(write_atomically, data=b"new"))
    assert (spare.parents[1], spare.name, spare.read_bytes()) == (tmp_path, "plan.csv", b"new")
