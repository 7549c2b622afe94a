"""The whole term as one integer model, started from the timetable of a forward search."""

from contextlib import suppress
from dataclasses import replace

from engine.errors import InputError
from engine.i18n import _
from engine.mip import Model, Request, Stopped, TooLarge, Values, Verdict, check_solver, effort_of, solve
from engine.semester.evaluate import evaluate
from engine.semester.exact.formulation import LARGEST, Formulation
from engine.semester.model import Distribution, Kind, Problem, Timetable
from engine.semester.search import forward
from engine.semester.search.crew import Crew
from engine.semester.task import Standing, Task, TermJob, TermOutcome
from engine.solving.stop import Stop

CP_SAT = {
    "linearization_level": 2,
    "cp_model_probing_level": 0,
    "symmetry_level": 0,
    "max_presolve_iterations": 1,
}
"""The whole linear relaxation is worth its cost, and a thorough presolve is not."""


def size(problem: Problem) -> int:
    """Roughly the variables and coefficients of the whole model."""
    places = sum(len(each.times) * max(1, len(each.rooms)) for each in problem.classes)
    seats = (sum(len(problem.courses[k].classes) for k in student.courses) for student in problem.students)
    times = [len(each.times) for each in problem.classes]
    rules = sum(_width(rule) * sum(times[c] for c in rule.classes) for rule in problem.distributions)
    return 6 * places + rules + sum(count * (count + 1) for count in seats)


def _width(rule: Distribution) -> int:
    """Classes that must be kept apart are stated all at once, and others pair by pair."""
    apart = rule.required and rule.kind in (Kind.SAME_ATTENDEES, Kind.NOT_OVERLAP)
    return 2 if apart else len(rule.classes)


def too_large() -> str:
    return _("This problem is too large for a single integer model.")


def refusal(problem: Problem) -> str | None:
    return too_large() if size(problem) > LARGEST else None


def request_for(job: TermJob) -> Request:
    solver = check_solver(job.options.get("solver", "cp-sat"))
    parameters = CP_SAT if solver == "cp-sat" else {}
    return Request(solver, job.workers, job.seed, effort=effort_of(job.stop), parameters=parameters)


def run(job: TermJob) -> TermOutcome:
    request_for(job)
    task = Task(job)
    task.bounding = True
    forward.construct(Crew(task))
    try:
        solve_whole(task, job.stop)
    except TooLarge:
        raise InputError(too_large(), _("Choose another method.")) from None
    return task.outcome()


def solve_whole(task: Task, stop: Stop, largest: int = LARGEST) -> None:
    """Gives the task each timetable and each proof that is found. Raises `TooLarge`."""
    if task.done or task.impossible:
        return
    with suppress(Stopped):
        _solve(task, stop, largest)


def _solve(task: Task, stop: Stop, largest: int) -> None:
    problem, model = task.problem, Model(stop, largest)
    base = Timetable.empty(problem).placing(dict(task.locks))
    base = base.enrolling(task.kept_enrolments)
    students = [s for s in range(len(problem.students)) if s not in task.kept_enrolments]
    whole = Formulation(model, task.reduced, base, range(len(problem.classes)), students)
    model.minimise(whole.soft_cost() + whole.moves(task.homes) * task.move_cost)

    def offer(values: Values) -> None:
        timetable = whole.timetable(values)
        score = evaluate(task.job.problem, timetable)
        assert not score.hard, "the integer model allowed what the evaluator does not"
        task.offer(Standing(0, int(score.soft) + task.moving_cost(timetable)), lambda: timetable)

    request = replace(
        request_for(task.job),
        start=whole.values_of(task.best()[1]) if task.valid else {},
        first=stop.first,
        on_solution=offer,
        on_bound=task.prove,
    )
    if solve(model.problem, stop, request).verdict is Verdict.INFEASIBLE:
        task.impossible = True
