"""Room assignment: every lesson keeps its time, and only rooms are chosen.

This is the classroom assignment problem as Santos and Souza state it. They give a fictitious room to a
lesson that no room can take; here it is left without one, and the reason is given.
"""

from engine.errors import InputError
from engine.i18n import _
from engine.solving.job import Job, Mode, Outcome, Progress
from engine.weekly.model import Kind, Problem, Timetable
from engine.weekly.search.rooms.annealing import Annealing
from engine.weekly.search.rooms.bookings import Bookings
from engine.weekly.search.rooms.reasons import reasons


def refusal(problem: Problem) -> str | None:
    if any(role.kind is Kind.ROOM for course in problem.courses for role in course.roles):
        return None
    return _("No lesson has rooms to choose from, so there are none to assign.")


def run(job: Job[Problem, Timetable]) -> Outcome[Problem, Timetable]:
    if all(lesson.start is None for lesson in job.start.lessons):
        raise InputError(
            _("No lesson has a time yet, and this method chooses only rooms."),
            _("Generate or load a timetable first."),
        )
    bookings = Bookings(job.problem, job.start, keep=job.mode is not Mode.FRESH)
    bookings.fill(job.stop)
    search = Annealing(bookings, job)
    job.report(Progress(search.best_cost, search.best))
    if job.mode is not Mode.FEWEST_CHANGES:
        search.run()
    best = Bookings(job.problem, search.best, keep=True)
    return Outcome(search.best, causes=tuple(reasons(best)))
