"""How a report is put on paper. Lengths are in points."""

from dataclasses import dataclass

PAPERS = {
    "a4": (595, 842),
    "letter": (612, 792),
    "a3": (842, 1191),
    "a2": (1191, 1684),
    "a1": (1684, 2384),
    "a0": (2384, 3370),
}
LAYOUTS = ("page", "several", "poster")
ORIENTATIONS = ("auto", "portrait", "landscape")
MOST_PER_PAGE = 12


@dataclass(frozen=True)
class Setup:
    layout: str = "page"
    per_page: int = 4
    """For the layout `several`."""
    paper: str = "auto"
    """Which is A4, but for a poster the smallest sheet that holds it."""
    orientation: str = "auto"
