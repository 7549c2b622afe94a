import zipfile
from dataclasses import replace

import pytest
from dateutil.rrule import rrulestr
from icalendar import Calendar

import engine
from engine.project import Details
from engine.weekly.model import Week
from tests.support.printed_school import AWKWARD, school, term, with_problem


@pytest.fixture
def events(tmp_path):
    def save(project, only, **options):
        options = {key.strip("_").replace("_", "-"): value for key, value in options.items()}
        engine.save(project, tmp_path / "out.ics", options={"only": only, **options})
        return Calendar.from_ical((tmp_path / "out.ics").read_bytes()).walk("VEVENT")

    return save


def dates(event):
    """As a calendar program would work them out."""
    start = event.decoded("dtstart")
    every = rrulestr(event["rrule"].to_ical().decode(), dtstart=start) if "rrule" in event else [start]
    return [f"{moment:%m-%d}" for moment in every if moment not in event.exdates]


def test_lessons_repeat_between_the_term_dates_and_a_double_is_one_event(events):
    double, single, french, _german = events(school(), "6A")
    assert (double["summary"], double["location"]) == ("Maths · Ana", "Lab")
    assert [f"{e.start:%H:%M}-{e.end:%H:%M}" for e in (double, single)] == ["07:00-08:40", "09:00-09:50"]
    assert dates(double) == ["02-08", "02-15", "02-22", "03-01"]
    assert dates(french) == ["02-02", "02-09", "02-16", "02-23"]


def test_holidays_are_skipped_and_the_clock_holds_when_summer_time_begins(events, tmp_path):
    options = {"from_": "2027-03-15", "until": "2027-04-12", "holidays": "2027-03-15,2027-03-28..2027-03-30"}
    double = events(school(), "6A", time_zone="Europe/Lisbon", **options)[0]
    assert dates(double) == ["03-22", "04-05", "04-12"]
    text = (tmp_path / "out.ics").read_text(encoding="utf-8")
    assert "BEGIN:DAYLIGHT" in text and "EXDATE;TZID=Europe/Lisbon:20270329T070000" in text


@pytest.mark.parametrize(
    ("days", "cycle"),
    [
        (("Seg A", "Ter A", "Seg B", "Ter B"), 2),
        (("Mon 1", "Mon 2", "Tue 1", "Tue 2"), 2),
        (("Mon1", "Tue1", "Mon2", "Tue2"), 1),
        (("Day 1", "Day 2", "Day 3", "Day 4"), 2),
    ],
)
def test_a_two_week_cycle_alternates(events, days, cycle):
    project = school(days=days, cycle=cycle)
    assert dates(events(project, "6A")[0]) == ["02-15", "03-01"]
    assert dates(events(project, "7B")[0]) == ["02-09", "02-23"]
    assert dates(events(project, "7B", first_week="2")[0]) == ["02-02", "02-16"]


def test_a_week_may_open_on_sunday(events):
    project = school(days=("Sun A", "Mon A", "Sun B", "Mon B"), cycle=2)
    sunday, _single, monday, _german = events(project, "6A", from_="2027-02-06")
    assert (dates(sunday), dates(monday)) == (["02-07", "02-21"], ["02-08", "02-22"])


def test_days_that_name_no_weekday_are_warned_of(tmp_path):
    project = school(days=("Luni", "Marti"))
    assert any("Monday" in each.message for each in engine.save(project, tmp_path / "out.zip"))
    assert len(engine.save(project, tmp_path / "out.zip", options={"weekdays": "mon,tue"})) == 1


def test_a_term_meets_only_in_its_weeks(events):
    found = [(event["summary"], dates(event)) for event in events(term(), "Logic")]
    assert [each for _summary, each in found] == [
        ["02-01", "02-15"],
        ["02-01", "02-08", "02-15"],
        ["02-03", "02-17"],
    ]


def test_everyone_gets_a_file_with_a_name_that_any_disk_takes(tmp_path):
    engine.save(school(AWKWARD), tmp_path / "folder", format="calendar")
    engine.save(school(AWKWARD), tmp_path / "all.zip")
    names = sorted(path.name for path in (tmp_path / "folder").iterdir())
    assert names == sorted(zipfile.ZipFile(tmp_path / "all.zip").namelist())
    assert len({name.casefold() for name in names}) == 4
    assert not set("".join(names)) & set('<>:"/\\|?*')
    teacher = Calendar.from_ical((tmp_path / "folder" / "Teacher =1+1.ics").read_bytes())
    assert [event["summary"] for event in teacher.walk("VEVENT")][2] == "Fran ces; END:VEVENT · G1"


def test_one_calendar_for_all_has_each_lesson_once_and_keeps_its_ids(events):
    first, again = ([event["uid"] for event in events(school(), "6A, 7B, Ana, Rui")] for _time in range(2))
    assert first == again and len(set(first)) == len(first) == 5


def test_missing_dates_and_bells_are_asked_for(events):
    with pytest.raises(engine.InputError, match="first and last day"):
        events(replace(school(), details=Details()), "6A")
    unclocked = with_problem(school(), week=Week.regular(("Monday", "Tuesday"), 5))
    with pytest.raises(engine.InputError, match="starts=07:30"):
        events(unclocked, "6A")
    (art,) = events(unclocked, "7B", starts="07:30", minutes="45")
    assert f"{art.start:%H:%M}-{art.end:%H:%M}" == "09:45-11:15"


@pytest.mark.parametrize(
    "options", [{"from_": "01/02/2027"}, {"until": "2026-01-01"}, {"time_zone": "Mars"}, {"starts": "25:00"}]
)
def test_bad_dates_are_refused(events, options, tmp_path):
    with pytest.raises(engine.InputError):
        events(school(), "6A", **options)
    assert list(tmp_path.iterdir()) == []
