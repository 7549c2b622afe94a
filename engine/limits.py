"""How much input is accepted. Each limit is far above real use and keeps a bad file from using up memory."""

from dataclasses import dataclass

from engine.errors import InputError
from engine.i18n import N_, _

MEGABYTE = 1_000_000


@dataclass(frozen=True)
class Limit:
    most: int
    what: str
    """What is counted, marked with `N_`."""

    def check(self, amount: float, place: str = "") -> None:
        """Call this before building anything of that size."""
        if amount > self.most:
            raise self.refusal(place)

    def refusal(self, place: str = "") -> InputError:
        return InputError(
            _("This is past the limit of {most} {what}.").format(most=self.most, what=_(self.what)),
            _("Look for a mistyped number or a damaged file, or split the data into smaller parts."),
            place=place,
        )


FILE_SIZE = Limit(200, N_("megabytes in a file"))
UNPACKED_SIZE = Limit(400, N_("megabytes in a file once unpacked"))
ARCHIVE_MEMBERS = Limit(20_000, N_("parts in a packed file"))
NESTING = Limit(64, N_("levels of nesting"))
ELEMENTS = Limit(10_000_000, N_("tags in an XML file"))
VALUES = Limit(20_000_000, N_("values in a project"))
WORDS = Limit(20_000_000, N_("values in a text file"))
VERSIONS = Limit(1_000, N_("versions of a timetable"))
ROWS = Limit(1_048_576, N_("rows"))
"""As in Excel, so that a sheet formatted down to its last row is read."""
LESSON_ROWS = Limit(60_000, N_("rows in a sheet of lessons"))
COLUMNS = Limit(5_000, N_("columns"))
CELLS = Limit(20_000_000, N_("cells"))
DAYS = Limit(400, N_("days"))
PERIODS = Limit(4_096, N_("periods in a timetable"))
LESSONS = Limit(200_000, N_("lessons"))
RESOURCES = Limit(200_000, N_("teachers, classes, rooms and students"))
