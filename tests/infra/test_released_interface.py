"""What a release has promised. Add to these lists; never change or remove an entry."""

import argparse
import inspect

import pytest

import engine
from engine.cli import arguments
from engine.formats.catalogue import FORMATS
from engine.formats.interface import Question
from engine.semester import family as semester
from engine.solving.job import Cause, Progress, Remedy
from engine.weekly import family as weekly
from tests.support.small_projects import plain_school

NAMES = "InputError OpenQuestions Project Result Status Stop __version__"
FUNCTIONS = {
    "load": "path * answers solution solution_number",
    "save": "project path * format options",
    "check": "project",
    "frames": "project",
    "solve": "project * time_limit workers seed method first mode iterations settings progress stop",
    "bound": "project * time_limit workers method settings progress stop",
    "explain": "project * time_limit workers stop",
}
EVERYWHERE = "-h --help --json --lang"
READING = "input --answer --solution-number"
FLAGS = {
    "solve": f"{READING} --solution -o --output --to --option --time-limit --workers --method --setting"
    " --seed --iterations --first --improve --fewest-changes",
    "check": f"{READING} solution",
    "convert": f"{READING} --solution output --to --option",
    "bound": f"{READING} --solution --time-limit --workers --method --setting",
    "explain": f"{READING} --solution --time-limit --workers",
    "import": "input files -o --output --answer",
    "template": "output",
}
METHODS = [
    (weekly.FAMILY.solvers, "auto ilp fix-and-optimize tabu grasp-tabu sa-ils wdju hysst genetic tidy rooms"),
    (
        weekly.FAMILY.bounds,
        "auto ilp monolithic two-stage u-partition c-partition c-partition-null c-partition-org",
    ),
    (semester.FAMILY.solvers, "auto annealing forward-search fix-and-optimize ilp"),
    (semester.FAMILY.bounds, "auto ilp"),
]
WRITTEN = (
    "horarium fet xhstt asc itc2019 itc2019-solution itc2019-instance untis toronto ctt tim ctt-solution"
    " toronto-solution tim-solution workbook term-workbook grids exam-sheet pdf html calendar forms model"
    " term-model"
)


def test_the_library_exports_these_names_and_no_others():
    assert sorted(engine.__all__) == sorted([*NAMES.split(), *FUNCTIONS])
    assert all(getattr(engine, name) for name in engine.__all__)
    assert not hasattr(engine, "Job")


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_keeps_its_parameters(name):
    by_position, _star, by_keyword = FUNCTIONS[name].partition("*")
    parameters = inspect.signature(getattr(engine, name)).parameters.values()
    assert [x.name for x in parameters if x.kind is not x.KEYWORD_ONLY] == by_position.split()
    assert {x.name for x in parameters if x.kind is x.KEYWORD_ONLY} == set(by_keyword.split())


def test_what_the_library_returns_keeps_its_attributes():
    project = plain_school()
    result = engine.check(project)
    asked = engine.OpenQuestions([Question("key", "Which?")])
    for thing, names in (
        (project, "timetable notices unsupported with_timetable"),
        (result, "status timetable score bound causes seconds first_feasible_seconds"),
        (result.score, "hard soft rules violations"),
        (result.score.rules["all-placed"], "hard soft"),
        (result.score.violations[0], "rule hard cost message"),
        (Cause(""), "message remedies"),
        (Remedy(""), "message"),
        (Progress(), "cost timetable bound"),
        (engine.Stop(), "cancel"),
        (asked.notices[0], "file place message remedy"),
        (asked.questions[0], "key message place choices"),
    ):
        assert [name for name in names.split() if not hasattr(thing, name)] == []
    assert list(engine.Status) == ["optimal", "feasible", "incomplete", "infeasible", "unknown"]


def test_the_library_can_be_lent_a_painter_for_pdf():
    from gui.printing import enable_pdf

    assert not inspect.signature(enable_pdf).parameters


def test_each_command_keeps_its_flags():
    (commands,) = (x for x in arguments._parser()._actions if isinstance(x, argparse._SubParsersAction))
    found = {
        name: {word for action in parser._actions for word in action.option_strings or [action.dest]}
        for name, parser in commands.choices.items()
    }
    assert found == {name: set(f"{EVERYWHERE} {flags}".split()) for name, flags in FLAGS.items()}


def test_methods_and_formats_keep_their_names():
    for methods, names in METHODS:
        assert {method.name for method in methods} == set(names.split())
        assert methods[0].name == "auto"
    assert {known.name for known in FORMATS if known.writes} == set(WRITTEN.split())
