from dataclasses import replace

import pytest

from engine.errors import InputError
from engine.weekly.edits import Draft, availability, courses, groups, rules, week
from engine.weekly.edits.availability import Mark
from engine.weekly.edits.loads import Load, loads
from engine.weekly.edits.names import Names, split_names
from engine.weekly.edits.week import Shift
from engine.weekly.model import Kind, Resource, Slot
from engine.weekly.rules.catalogue import RULES
from engine.weekly.rules.presets import PRESETS
from engine.weekly.rules.selection import Selection
from tests.support.entering import small_school

DAYS = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday"]


def draft_with(*entries):
    project = small_school()
    return Draft(replace(project.problem, rules=entries), project.timetable)


def again(draft):
    edited = draft.finish()
    return Draft(edited.problem, edited.timetable)


def placed(edited):
    return {lesson.course: lesson for lesson in edited.timetable.lessons if lesson.start}


def test_a_rule_goes_with_the_last_teacher_it_names_instead_of_binding_everyone():
    days = RULES["teacher-max-days"]
    draft = draft_with(days(who=Selection(("ana",))), days(who=Selection(("ana", "rui"))), days())
    draft.remove_resources(["ana"])
    edited = draft.finish()
    assert [rule.who.resources for rule in edited.problem.rules] == [("rui",), ()]
    assert "1 rule had nothing left" in edited.notes[0]
    assert edited.problem.course["maths"].resources == ("9a",)
    assert placed(edited)["maths"].locked


def test_a_rule_goes_when_a_setting_loses_all_that_it_names():
    draft = draft_with(
        RULES["preferred-rooms"](rooms=("lab",)),
        RULES["preferred-rooms"](rooms=("lab", "gym")),
        RULES["not-same-day"](first=Selection(courses=("art",)), second=Selection(subjects=("Maths",))),
    )
    draft.remove_resources(["lab"])
    draft.remove_courses(["art"])
    assert [rule.rooms for rule in draft.finish().problem.rules] == [("gym",)]


def test_a_class_takes_its_groups_and_own_lessons_but_leaves_a_joint_one():
    draft = draft_with()
    groups.divide(draft, "9a", "", ["Girls", "Boys"])
    draft.add_course("Sport", 2, ("class:9A Girls",))
    draft.put_resource(Resource("year", Kind.CLASS, "Year 9", members=("9a",)))
    draft = again(draft)
    draft.remove_resources(["9a"])
    edited = draft.finish()
    assert [r.name for r in edited.problem.of_kind(Kind.CLASS)] == ["10A"]
    assert {c.id: c.resources for c in edited.problem.courses} == {
        "science": ("10a", "rui"),
        "art": ("10a", "joao"),
    }
    assert edited.notes == ("2 rows of lessons were removed as well.",)


def test_planning_hours_go_with_their_teacher():
    draft = draft_with()
    draft.add_course("Planning", 2, ("rui",))
    draft.remove_resources(["rui"])
    assert [course.subject for course in draft.finish().problem.courses] == ["Maths", "Science", "Art"]


def test_a_chosen_room_follows_its_role_when_another_comes_before_it():
    draft = draft_with()
    science = courses.with_candidates(draft.courses["science"], Kind.TEACHER, [["rui", "ana"]])
    draft.put_course(replace(science, roles=science.roles[::-1]))
    assert placed(draft.finish())["science"].chosen == ("rui", "gym")


def test_a_role_goes_with_its_last_candidate():
    draft = draft_with()
    draft.remove_resources(["lab", "gym"])
    edited = draft.finish()
    assert edited.problem.course["science"].roles == placed(edited)["science"].chosen == ()


@pytest.mark.parametrize(("name", "followed"), [("Mathematics", "Mathematics"), ("Art", "Maths")])
def test_rules_follow_a_renamed_subject_but_never_spread_to_another(name, followed):
    draft = draft_with(RULES["not-last"](who=Selection(subjects=("Maths",))))
    draft.put_course(replace(draft.courses["maths"], subject=name))
    assert draft.finish().problem.rules[0].who.subjects == (followed,)


def test_removing_a_day_moves_everything_after_it():
    avoid = RULES["teacher-avoid-periods"]
    draft = draft_with(avoid(slots=frozenset({Slot(2, 0)})), avoid(slots=frozenset({Slot(2, 0), Slot(3, 1)})))
    week.arrange_days(draft, [0, 1, 3, 4])
    edited = draft.finish()
    assert edited.problem.resource["ana"].unavailable == {Slot(3, 4)}
    assert [rule.slots for rule in edited.problem.rules] == [{Slot(2, 1)}]
    assert {name: lesson.start for name, lesson in placed(edited).items()} == {"maths": (1, 1), "art": (3, 3)}


def test_a_period_put_inside_a_double_takes_it_off_and_shifts_the_rest():
    draft = draft_with()
    week.insert_period(draft, range(5), 2)
    edited = draft.finish()
    assert {name: lesson.start for name, lesson in placed(edited).items()} == {
        "science": (2, 0),
        "art": (4, 4),
    }
    assert edited.problem.resource["ana"].unavailable == {Slot(4, 5)}


def test_a_morning_class_stays_away_from_a_longer_afternoon_and_a_new_day():
    draft = draft_with()
    week.replace_week(draft, week.standard_week(DAYS, week.bells([Shift("am", 5), Shift("pm", 2)])))
    availability.keep_to_shifts(draft, "9a", ["am"])
    week.replace_week(
        draft, week.standard_week([*DAYS, "Saturday"], week.bells([Shift("am", 6), Shift("pm", 3)]))
    )
    edited = draft.finish()
    assert edited.problem.resource["9a"].unavailable == {Slot(d, p) for d in range(6) for p in (6, 7, 8)}
    assert edited.problem.resource["ana"].unavailable == {Slot(4, 4)}
    assert len(placed(edited)) == 3


@pytest.mark.parametrize(
    "before",
    [[Shift("", 5, 13 * 60)], [Shift("", 5, 13 * 60), Shift("Evening", 2, 19 * 60)]],
    ids=["alone", "beside a named one"],
)
def test_an_unnamed_afternoon_stays_in_the_afternoon_when_a_morning_is_added(before):
    draft = draft_with()
    draft.change_week(week.standard_week(DAYS, week.bells(before)))
    shifts = [Shift("Morning", 4, 7 * 60), Shift("Afternoon", 5, 13 * 60), *before[1:]]
    week.replace_week(draft, week.standard_week(DAYS, week.bells(shifts)))
    edited = draft.finish()
    assert edited.problem.resource["ana"].unavailable == {Slot(4, 8)}
    assert placed(edited)["maths"].start == (1, 5)


@pytest.mark.parametrize(
    ("day", "order", "after"),
    [(5, [1, 2, 3, 4], [4]), (1, [1, 0, 2], [2]), (3, [0, 1, 3], []), (5, [0, 1], [5]), (6, [1, 2], [6])],
)
def test_a_disliked_day_follows_its_day_and_never_passes_to_another(day, order, after):
    draft = draft_with(RULES["class-disliked-day"](day=day))
    week.arrange_days(draft, order)
    assert [rule.day for rule in draft.finish().problem.rules] == after


def test_a_range_of_periods_that_is_gone_takes_its_own_limits_with_it():
    days = tuple(frozenset({Slot(day, 0)}) for day in range(4))
    draft = draft_with(RULES["blocks-per-range"](windows=days, least=(0,), most=(1, 2, 3)))
    week.arrange_days(draft, [1, 2, 3, 4])
    (rule,) = draft.finish().problem.rules
    assert (rule.windows, rule.least, rule.most) == (days[:3], (0,), (2, 3, 3))


def test_a_rule_that_loses_its_shift_is_named():
    draft = draft_with(RULES["teacher-max-days-in-periods"](shift="pm", most=1))
    week.replace_week(draft, week.standard_week(DAYS, week.bells([Shift("am", 5), Shift("pm", 1)])))
    draft = again(draft)
    week.change_period(draft, range(5), 5, lambda period: replace(period, shift="Evening"))
    (note,) = draft.finish().notes
    assert 'names the shift "pm", which the week no longer has' in note
    assert again(draft).finish().notes == ()


def test_a_teacher_still_prefers_a_subject_that_is_renamed():
    draft = draft_with(RULES["preferred-subjects"]())
    draft.put_resource(replace(draft.resources["ana"], tags=frozenset({"Maths"})))
    draft.put_course(replace(draft.courses["maths"], subject="Mathematics"))
    resources = draft.finish().problem.resource
    assert "Mathematics" in resources["ana"].tags
    assert not resources["rui"].tags


def test_a_second_week_copies_availability_but_not_lessons():
    draft = draft_with()
    week.replace_week(draft, week.standard_week(DAYS, draft.week.days[0].periods, cycle=2))
    edited = draft.finish()
    assert edited.problem.week.days[9].name == "Friday B"
    assert edited.problem.resource["ana"].unavailable == {Slot(4, 4), Slot(9, 4)}
    assert edited.timetable == small_school().timetable


def test_bells_allow_for_the_break_and_read_back():
    shifts = [Shift("Morning", 3, 7 * 60, 50, 2, 20)]
    periods = week.bells(shifts)
    assert [(p.starts, p.ends, p.break_after) for p in periods] == [
        (420, 470, None),
        (470, 520, "Break"),
        (540, 590, None),
    ]
    assert week.shifts_of(week.standard_week(DAYS, periods)) == shifts
    with pytest.raises(InputError, match="starts before"):
        week.bells([*shifts, Shift("Afternoon", 1, 9 * 60)])


def test_the_last_day_or_period_cannot_go():
    with pytest.raises(InputError):
        week.arrange_days(draft_with(), [])
    with pytest.raises(InputError, match="Monday would have no periods"):
        week.remove_periods(draft_with(), [0], range(5))


@pytest.mark.parametrize(("periods", "blocks"), [(2, (2,)), (1, (1,)), (6, (2, 1, 2, 1))])
def test_blocks_follow_the_number_of_periods(periods, blocks):
    draft = draft_with()
    assert courses.with_periods(draft, draft.courses["maths"], periods).blocks == blocks


def test_max_per_day_rises_to_what_fits_and_says_so():
    draft = draft_with()
    course = courses.with_periods(draft, replace(draft.courses["art"], max_per_day=2), 11)
    assert course.max_per_day == 3
    assert "raised to 3" in draft.notes[0]


def test_the_load_of_a_divided_class_is_that_of_its_busiest_pupils():
    draft = draft_with()
    groups.divide(draft, "9a", "Sport", ["Girls", "Boys"])
    draft.add_course("Dance", 2, ("class:9A Girls",))
    draft.add_course("Judo", 3, ("class:9A Boys",))
    availability.paint(draft, ["9a"], [Slot(0, 0)], Mark.UNAVAILABLE)
    found = loads(draft.finish().problem)
    assert (found["9a"], found["class:9A Girls"], found["lab"]) == (
        Load(7, 24, 0),
        Load(6, 24, 0),
        Load(0, 25, 2),
    )


def test_every_resource_is_found_again_by_its_label():
    resources = [
        *(Resource(name, Kind.CLASS, name) for name in ("7A", "7B")),
        *(Resource(f"g{at}", Kind.CLASS, "Girls", parent=parent) for at, parent in enumerate(("7A", "7B"))),
        *(Resource(f"t{at}", Kind.CLASS, name) for at, name in enumerate(("Ana", "Ana", "ANA", "Zé"))),
    ]
    names = Names(resources)
    assert [names.matching(Kind.CLASS, names.label(r.id)) for r in resources] == [[r] for r in resources]
    assert [r.id for r in names.matching(Kind.CLASS, "girls")] == ["g0", "g1"]
    assert [r.id for r in names.matching(Kind.CLASS, "ZE")] == ["t3"]


def test_a_known_name_may_hold_a_comma():
    assert split_names("Rui, Silva, Ana; Bia + Leo", {"Silva, Ana"}.__contains__) == [
        "Rui",
        "Silva, Ana",
        "Bia",
        "Leo",
    ]


def test_a_preset_replaces_another_and_keeps_the_schools_own_rules():
    own = RULES["teacher-days"](who=Selection(("ana",)), weight=20)
    draft = draft_with(*PRESETS["default"].rules, own)
    rules.use_preset(draft, PRESETS["compact-teachers"])
    assert draft.rules == [*PRESETS["compact-teachers"].rules, own]
