"""The errors that a user can cause and mend. Any other exception is a fault of ours."""

from collections.abc import Iterable
from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Notice:
    """One thing to tell the user about their input, already translated."""

    message: str
    remedy: str = ""
    file: str = ""
    place: str = ""
    """Where in the file: a sheet and cell, a line or an element."""

    def __str__(self) -> str:
        where = ", ".join(part for part in (self.file, self.place) if part)
        what = f"{self.message} {self.remedy}".strip()
        return f"{where}: {what}" if where else what


class InputError(Exception):
    """A file, a value or a request that cannot be used, with everything found wrong with it."""

    def __init__(self, message: str, remedy: str = "", file: str = "", place: str = "") -> None:
        super().__init__(message)
        self.notices: tuple[Notice, ...] = (Notice(message, remedy, file, place),)

    @staticmethod
    def of(notices: Iterable[Notice]) -> "InputError":
        found = tuple(notices)
        error = InputError(found[0].message)
        error.notices = found
        return error

    def name_file(self, file: str) -> None:
        """Names the file in the notices that were raised where it was not known."""
        self.notices = tuple(notice if notice.file else replace(notice, file=file) for notice in self.notices)

    def __str__(self) -> str:
        return "\n".join(map(str, self.notices))
