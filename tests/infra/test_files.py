"""Whatever goes wrong while saving, the last good file stays."""

import errno
import io
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from engine import limits
from engine.errors import InputError
from engine.formats import files

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX")


@pytest.fixture
def saved(tmp_path):
    path = tmp_path / "horário da escola.xlsx"
    path.write_bytes(b"good")
    return path


def assert_untouched(path):
    assert path.read_bytes() == b"good"
    assert list(path.parent.iterdir()) == [path]


def in_child(code, path):
    prelude = "import os, pathlib, sys; from engine.formats import files; path = pathlib.Path(sys.argv[1])\n"
    return subprocess.run([sys.executable, "-c", prelude + code, path], capture_output=True, text=True)


def test_a_file_is_replaced_and_nothing_is_left_beside_it(saved):
    files.check_writable(saved)
    assert_untouched(saved)
    files.write_bytes(saved, b"new")
    assert [path.read_bytes() for path in saved.parent.iterdir()] == [b"new"]


@pytest.mark.parametrize("moment", ["os.fsync", "pathlib.Path.replace"])
def test_dying_while_saving_keeps_the_old_file(saved, moment):
    child = in_child(f"{moment} = lambda *any: os._exit(9); files.write_bytes(path, b'new')", saved)
    assert child.returncode == 9
    assert saved.read_bytes() == b"good"


@posix_only
def test_running_out_of_room_keeps_the_old_file(saved):
    small_disk = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))"
    child = in_child(f"{small_disk}; files.write_bytes(path, bytes(100_000))", saved)
    assert "The disk is full" in child.stderr
    assert_untouched(saved)


def test_a_read_only_file_is_refused(saved):
    saved.chmod(0o444)
    with pytest.raises(InputError, match="file is read-only"):
        files.write_bytes(saved, b"new")
    assert_untouched(saved)


@pytest.mark.parametrize(
    ("step", "code", "complaint"),
    [
        ("replace", errno.EACCES, "open in another program"),
        ("open", errno.EACCES, "open in another program"),
        ("open", errno.EROFS, "folder is read-only"),
        ("replace", errno.EIO, "cannot be written"),
    ],
)
def test_a_refusal_by_the_system_is_explained(saved, monkeypatch, step, code, complaint):
    def refuse(*_arguments):
        raise OSError(code, os.strerror(code), str(saved))

    with monkeypatch.context() as patch:
        patch.setattr(Path, step, refuse)
        with pytest.raises(InputError, match=complaint):
            files.write_bytes(saved, b"new")
    assert_untouched(saved)


def test_a_folder_that_takes_no_new_file_is_called_read_only(tmp_path, monkeypatch):
    def refuse(path, *_arguments):
        raise PermissionError(errno.EACCES, "Permission denied", str(path))

    monkeypatch.setattr(Path, "open", refuse)
    with pytest.raises(InputError, match="folder is read-only"):
        files.check_writable(tmp_path / "new.xlsx")


def test_a_pair_is_written_whole_or_not_at_all(saved):
    with pytest.raises(InputError, match="folder does not exist"):
        files.write_files({saved: b"new", saved.parent / "absent" / "other": b"new"})
    assert_untouched(saved)


@posix_only
def test_a_link_and_the_permissions_survive(saved):
    saved.chmod(0o640)
    link = saved.with_name("link")
    link.symlink_to(saved)
    files.write_bytes(link, b"new")
    assert (link.is_symlink(), saved.read_bytes(), saved.stat().st_mode & 0o777) == (True, b"new", 0o640)


@pytest.mark.parametrize(
    ("text", "name"), [("6º A/B", "6º A-B"), ("..", "-"), ("con", "-con"), ("Ana. ", "Ana")]
)
def test_names_suit_every_system(text, name):
    assert files.safe_name(text) == name


def test_a_huge_file_is_refused_unread(saved):
    os.truncate(saved, (limits.FILE_SIZE.most + 1) * limits.MEGABYTE)
    with pytest.raises(InputError, match="200 megabytes"):
        files.read_bytes(saved)


def zipped(content):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sheet.xml", content)
    return buffer.getvalue()


def stating_size(archive, size):
    field = archive.index(b"PK\x01\x02") + 24
    return archive[:field] + size.to_bytes(4, "little") + archive[field + 4 :]


@pytest.mark.parametrize(
    ("archive", "complaint"),
    [
        (stating_size(zipped(bytes(10_000)), 2_000_000_000), "once unpacked"),
        (stating_size(zipped(bytes(10_000)), 10), "damaged"),
        (zipped(b"<a/>")[:-30], "damaged"),
        (zipped(b'<!DOCTYPE a [<!ENTITY b "bb">]><a>&b;</a>'), "entities"),
        (zipped('<!DOCTYPE a [<!ENTITY b "bb">]><a>&b;</a>'.encode("utf-16")), "entities"),
    ],
    ids=["swollen", "understated", "cut", "entities", "entities-utf-16"],
)
def test_a_bad_archive_is_refused(archive, complaint):
    with pytest.raises(InputError, match=complaint):
        files.check_zip(archive)
