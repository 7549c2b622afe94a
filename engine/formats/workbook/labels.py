"""What stands in a cell for a name: a text that a spreadsheet keeps as it is, and that nothing else has."""

import re
from collections import Counter, defaultdict

from engine.formats.importing import words
from engine.formats.importing.fields import FIELD_OF
from engine.formats.importing.inquiry import TEXTS
from engine.formats.importing.names import strict_key
from engine.formats.sheets.cells import tidy
from engine.weekly.model import Problem, Resource

SUBJECTS, DAYS, COURSES = "subject", "day", "course"
"""Kinds of name, beside `TEXTS` and the kinds of resource."""
LONGEST_LABEL = 1000
LONG_TEXT = re.compile(r"\[\[\d+\]\]")
"""Stands in for a list that is too long for one cell."""


class Labels:
    def __init__(self, problem: Problem) -> None:
        self.spellings: dict[str, dict[str, str]] = defaultdict(dict)
        """For each kind of name, each label with its exact text."""
        self._labels: dict[tuple[str, str], str] = {}
        self._taken: Counter[tuple[str, str]] = Counter()
        self._problem = problem
        self._twins = Counter((resource.kind, resource.name) for resource in problem.resources)
        self.resource = {resource.id: self._resource(resource) for resource in problem.resources}
        self._kinds = Counter(map(strict_key, self.resource.values()))
        self.days = [
            self._new(DAYS, re.sub("[;|]", " ", day.name).strip() or str(number), day.name)
            for number, day in enumerate(problem.week.days, 1)
        ]

    def _resource(self, resource: Resource) -> str:
        parent = self._problem.resource.get(resource.parent or "")
        wanted = resource.name or resource.id
        if parent and self._twins[resource.kind, resource.name] > 1:
            wanted = f"{parent.name} / {wanted}"
        return self._new(resource.kind, wanted, resource.name)

    def _new(self, kind: str, wanted: str, exact: str) -> str:
        stem = tidy(tidy(wanted)[:LONGEST_LABEL])
        if not stem or stem in words.NOTHING or stem.lower() in words.DITTO or LONG_TEXT.fullmatch(stem):
            stem = f"({stem})"
        key = str if kind in (TEXTS, COURSES) else strict_key
        label = stem
        while self._taken[kind, key(label)]:
            self._taken[kind, key(stem)] += 1
            label = f"{stem} #{self._taken[kind, key(stem)]}"
        self._taken[kind, key(label)] = 1
        if kind != TEXTS or label != exact:
            self.spellings[kind][label] = exact
        return label

    def item(self, text: str, kind: str = TEXTS) -> str:
        """Never blank, so that it can stand in a list."""
        if (kind, text) not in self._labels:
            self._labels[kind, text] = self._new(kind, text, text)
        return self._labels[kind, text]

    def text(self, text: str, kind: str = TEXTS) -> str:
        return text and self.item(text, kind)

    def course(self, identity: str) -> str:
        return self.item(identity, COURSES)

    def anyone(self, identity: str) -> str:
        """For a cell that may name any kind of resource."""
        label = self.resource[identity]
        return self.in_full(identity) if ":" in label or self._kinds[strict_key(label)] > 1 else label

    def in_full(self, identity: str) -> str:
        """Such as "Teacher: Ana"."""
        return f"{FIELD_OF[self._problem.resource[identity].kind].label}: {self.resource[identity]}"
