"""Reads within the limits, and writes so that a failure never harms the file that was there."""

import contextlib
import errno
import io
import os
import re
import shutil
import stat
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from itertools import chain, count
from pathlib import Path

from engine import limits
from engine.errors import InputError
from engine.i18n import _

WINDOWS_IN_USE = (32, 33)
WINDOWS_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)
CHUNK = 1 << 20


def is_folder(path: Path) -> bool:
    return os.path.isdir(path)  # noqa: PTH112 (Path.is_dir raises on a name that is too long)


def refuse_folder(path: Path) -> None:
    if is_folder(path):
        raise InputError(_("This is a folder."), _("Give the name of a file."), str(path))


def read_bytes(path: Path) -> bytes:
    try:
        limits.FILE_SIZE.check(path.stat().st_size / limits.MEGABYTE)
        with path.open("rb") as file:
            # A pipe or a device has no size to check beforehand.
            data = b"".join(_chunks(file, limits.FILE_SIZE))
    except FileNotFoundError:
        raise InputError(_("There is no such file."), _("Check its name and folder.")) from None
    except OSError as error:
        if is_folder(path):
            raise InputError(_("This is a folder."), _("Choose a file inside it.")) from None
        raise InputError(
            _("The file cannot be read ({reason}).").format(reason=error.strerror),
            _("Close it in other programs, and check that you may open it."),
        ) from None
    return data


def _chunks(file: io.BufferedIOBase, limit: limits.Limit) -> Iterator[bytes]:
    size = 0
    while chunk := file.read(CHUNK):
        size += len(chunk)
        limit.check(size / limits.MEGABYTE)
        yield chunk


def check_zip(data: bytes) -> tuple[str, ...]:
    """The names in a zip archive that is whole, keeps the limits and defines no XML entities.

    Spreadsheet libraries unpack for themselves, so every part is tried here first.
    """
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.infolist()
            limits.ARCHIVE_MEMBERS.check(len(members))
            limits.UNPACKED_SIZE.check(sum(member.file_size for member in members) / limits.MEGABYTE)
            for member in members:
                if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    raise zipfile.BadZipFile
                with archive.open(member) as part:
                    if b"<!ENTITY" in part.read(CHUNK).replace(b"\0", b""):
                        raise entities_refused()
                    while part.read(CHUNK):  # A part that understates its size fails its checksum.
                        pass
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError, OverflowError):
        raise damaged() from None
    return tuple(member.filename for member in members)


def damaged(place: str = "") -> InputError:
    return InputError(
        _("The file is damaged or incomplete."), _("Use another copy of it, or save it again."), place=place
    )


def entities_refused() -> InputError:
    return InputError(
        _("The file defines XML entities or default values, which could swell it past every limit."),
        _("Remove its DOCTYPE declaration, or export it again."),
    )


def safe_name(text: str) -> str:
    """A user's text as a file name that every system accepts."""
    name = re.sub(r'[\x00-\x1f<>:"/\\|?*]', "-", text)[:60].strip(" .") or "-"
    return f"-{name}" if WINDOWS_DEVICES.fullmatch(name) else name


def unused_path(path: Path) -> Path:
    """The path itself, or the first like "name (2).ending" that no file has."""
    numbered = (path.with_stem(f"{path.stem} ({number})") for number in count(2))
    return next(free for free in chain([path], numbered) if not os.path.lexists(free))


def check_writable(path: Path) -> None:
    """Refuses now what `write_files` would refuse after a long search. It leaves nothing behind."""
    with _explained(path):
        if not _is_stream(path):
            _write_beside(_destination(path), b"").unlink()


def write_bytes(path: Path, data: bytes) -> None:
    write_files({path: data})


def write_files(contents: Mapping[Path, bytes]) -> None:
    """Writes every file in full under a temporary name before any of them takes its real one."""
    ready: list[tuple[Path, Path]] = []
    try:
        for path, data in contents.items():
            with _explained(path):
                if _is_stream(path):
                    path.write_bytes(data)
                else:
                    destination = _destination(path)
                    ready.append((_write_beside(destination, data), destination))
        for temporary, destination in ready:
            with _explained(destination):
                temporary.replace(destination)
    finally:
        for temporary, _destination_path in ready:
            with contextlib.suppress(OSError):
                temporary.unlink()


def make_folder(path: Path) -> None:
    with _explained(path):
        path.mkdir(exist_ok=True)


def _is_stream(path: Path) -> bool:
    """A pipe or a device is written to, never replaced."""
    return path.is_char_device() or path.is_fifo()


def _destination(path: Path) -> Path:
    """The file to replace, behind any link. Renaming would ignore that it is read-only or in use."""
    refuse_folder(path)
    destination = Path(os.path.realpath(path))
    if destination.exists():
        if not destination.stat().st_mode & (stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH):
            raise InputError(_("The file is read-only."), _("Save under another name."), str(path))
        destination.open("r+b").close()
    return destination


def _write_beside(destination: Path, data: bytes) -> Path:
    temporary = destination.with_name(f".{destination.name[:40]}.{os.urandom(4).hex()}.tmp")
    try:
        with temporary.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
    except BaseException:
        with contextlib.suppress(OSError):
            temporary.unlink()
        raise
    with contextlib.suppress(OSError):
        shutil.copymode(destination, temporary)
    return temporary


@contextlib.contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(*_explanation(path, error), str(path)) from None


def _explanation(path: Path, error: OSError) -> tuple[str, str]:
    elsewhere = _("Save in another folder.")
    if error.errno in (errno.ENOSPC, errno.EFBIG, getattr(errno, "EDQUOT", errno.ENOSPC)):
        return _("The disk is full, so nothing was saved."), _("Free some space, or save on another disk.")
    if error.errno in (errno.ENOENT, errno.ENOTDIR):
        return _("The folder does not exist."), elsewhere
    if isinstance(error, PermissionError) or error.errno == errno.EROFS:
        # Windows reports a file that another program holds as a plain denial of access.
        names = {Path(name).name for name in (error.filename, error.filename2) if name}
        if getattr(error, "winerror", 0) in WINDOWS_IN_USE or (
            path.name in names and error.errno != errno.EROFS
        ):
            return (
                _("The file is open in another program, such as Excel, or you may not change it."),
                _("Close it there and try again, or save under another name."),
            )
        return _("The folder is read-only."), elsewhere
    return _("The file cannot be written ({reason}).").format(reason=error.strerror), elsewhere
