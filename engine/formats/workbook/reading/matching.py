"""Which course each period of a timetable belongs to."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from engine.formats.importing.inquiry import Inquiry
from engine.formats.importing.names import loose_key
from engine.formats.importing.words import fold
from engine.formats.workbook.labels import SUBJECTS
from engine.formats.workbook.reading.sightings import Sighting
from engine.formats.workbook.taught import Taught
from engine.i18n import _
from engine.weekly.model import Kind, Problem, Slot


class Matcher:
    def __init__(self, problem: Problem, before: Mapping[str, Sequence[Taught]], inquiry: Inquiry) -> None:
        self._problem, self._before, self._inquiry = problem, before, inquiry
        self.involved: dict[str, set[str]] = {}
        """By course: everyone whose grid shows all its lessons."""
        self.courses_of: dict[str, list[str]] = defaultdict(list)
        """By resource: the courses that its grid may show."""
        self._possible: dict[str, set[str]] = {}
        self._ranked: dict[object, list[str]] = {}
        for course in problem.courses:
            self.involved[course.id] = {
                x for a in problem.atoms_in[course.id] for x in problem.atom[a].owners
            }
            self._possible[course.id] = {*course.resources, *(x for r in course.roles for x in r.candidates)}
            self._possible[course.id].update(x for period in before.get(course.id, ()) for x in period.chosen)
            for identity in self.involved[course.id] | self._possible[course.id]:
                self.courses_of[identity].append(course.id)

    def match(self, sightings: Sequence[Sighting]) -> dict[str, list[Sighting]]:
        """Of courses that look alike, one that already has the period takes it, and then one with room."""
        found: dict[str, list[Sighting]] = defaultdict(list)
        taken: Counter[tuple[str, Slot]] = Counter()
        moved = []
        for seen in sightings:
            for course in self._candidates(seen) or self._renamed(seen):
                if sum(p.slot == seen.slot for p in self._before.get(course, ())) > taken[course, seen.slot]:
                    taken[course, seen.slot] += 1
                    found[course].append(seen)
                    break
            else:
                moved.append(seen)
        for seen in sorted(moved, key=lambda seen: seen.slot):
            self._take(seen, found)
        return found

    def _renamed(self, seen: Sighting) -> list[str]:
        """In a workbook of ours, a subject renamed among the lessons keeps the periods that it had."""
        named = seen.of(Kind.CLASS) | seen.of(Kind.TEACHER)
        if not (
            self._inquiry.own and named and seen.subject in self._inquiry.written.get(SUBJECTS, {}).values()
        ):
            return []
        return [course for course in self.courses_of[min(named)] if named <= self._possible[course]]

    def _take(self, seen: Sighting, found: dict[str, list[Sighting]]) -> None:
        candidates, cell = self._candidates(seen), seen.row.anchor
        # A lesson of joined classes may be listed once for each.
        joined = [x for x in candidates if len(self._problem.fixed(self._problem.course[x], Kind.CLASS)) > 1]
        if any(o.slot == seen.slot and o.names != seen.names for x in joined for o in found[x]):
            return
        roomy = [x for x in candidates if len(found[x]) < self._problem.course[x].periods]
        if roomy:
            found[roomy[0]].append(seen)
        elif candidates:
            name = self._problem.course_name(self._problem.course[candidates[0]])
            message = _("{course} is here more often than it has lessons, so this one was not used.")
            self._inquiry.warn(cell.place, message.format(course=name), _("Remove one, or add a lesson."))
        elif not self._inquiry.open:
            classes = [self._problem.resource[x].name for x in seen.names.get(Kind.CLASS, ())]
            text = ", ".join(filter(None, (seen.subject, *classes))) or cell.text
            message = _('No row of lessons matches "{text}", so it was left off the timetable.')
            self._inquiry.warn_once(cell.place, message.format(text=text), _("Check the spelling."))

    def _candidates(self, seen: Sighting) -> list[str]:
        if seen.course is not None and seen.course in self._problem.course:
            return [seen.course]
        key = (seen.subject, *seen.names.items())
        if key not in self._ranked:
            self._ranked[key] = self._best(seen)
        return self._ranked[key]

    def _abbreviated(self, seen: Sighting, pool: Sequence[str]) -> list[str]:
        """Such as "MAT" or "Ed. Fís.", if only one of the subjects begins so."""
        courses, short = self._problem.course, fold(seen.subject).split()

        def fits(subject: str) -> bool:
            rest = iter(fold(subject).split())
            return all(any(word.startswith(start) for word in rest) for start in short)

        subjects = {courses[x].subject for x in pool if fits(courses[x].subject)}
        if len(subjects) != 1 or len("".join(short)) < 3 or any(map(str.isdecimal, short)):
            return []
        message = _('"{name}" was taken to be "{other}".').format(name=seen.subject, other=min(subjects))
        self._inquiry.warn_once(seen.row.anchor.place, message)
        return [x for x in pool if courses[x].subject in subjects]

    def _best(self, seen: Sighting) -> list[str]:
        """The class and the subject must agree. The teacher may have changed since."""
        courses = self._problem.course
        lead = next((seen.names[k] for k in (Kind.CLASS, Kind.TEACHER, Kind.ROOM) if k in seen.names), None)
        pool = list(courses) if lead is None else [c for x in lead for c in self.courses_of[x]]
        named = {x for names in seen.names.values() for x in names}
        if seen.subject:
            loose = loose_key(seen.subject)
            same = [x for x in pool if courses[x].subject == seen.subject]
            alike = [x for x in pool if loose and loose_key(courses[x].subject) == loose]
            pool = same or alike or self._abbreviated(seen, pool)
        else:
            pool = [x for x in pool if seen.of(Kind.TEACHER) <= self._possible[x] and named]
        scores = {
            x: (
                len(named & self._possible[x]),
                -len(set(courses[x].resources) - named) if len(named) > 1 else 0,
            )
            for x in pool
        }
        best = max(scores.values(), default=None)
        return [x for x, score in scores.items() if score == best]
