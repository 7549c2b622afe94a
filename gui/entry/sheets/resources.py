"""The tables of teachers, classes, rooms, students and equipment."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from engine.errors import InputError
from engine.i18n import _, ngettext
from engine.weekly.edits import Draft, availability
from engine.weekly.edits.names import folded, join_names, split_names
from engine.weekly.model import Kind, Resource
from gui.entry.sheets import values
from gui.entry.sheets.base import Column, Shape, Sheet


class ResourceSheet(Sheet[str]):
    kind: Kind

    def rows(self) -> list[str]:
        """Groups stand under their class."""
        below: dict[str | None, list[str]] = defaultdict(list)
        for resource in self.problem.of_kind(self.kind):
            parent = self.problem.resource.get(resource.parent or "")
            below[parent.id if parent and parent.kind is self.kind else None].append(resource.id)

        def under(parent: str | None) -> Iterator[str]:
            for identity in below.get(parent, ()):
                yield identity
                yield from under(identity)

        return list(under(None))

    def add(self, draft: Draft, texts: Mapping[int, str]) -> tuple[str, Mapping[int, str]]:
        rest = dict(texts)
        name = rest.pop(0, "")
        if not name:
            raise InputError(_("A new row needs a name."), _("Type the name first."))
        parent = self._parent_given(draft, rest)
        for twin in draft.names.namesakes(self.kind, name):
            if twin.parent == parent:
                draft.notes.append(_("{name} is already in the list.").format(name=twin.name))
                return twin.id, rest
        return draft.add_resource(self.kind, name, parent).id, rest

    def _parent_given(self, draft: Draft, texts: Mapping[int, str]) -> str | None:
        return None

    def remove(self, draft: Draft, keys: Sequence[str]) -> None:
        draft.remove_resources(keys)

    def total(self, keys: Sequence[str]) -> str:
        return ngettext("{count} row", "{count} rows", len(keys)).format(count=len(keys))

    def field(
        self, title: str, name: str, read: Callable[[str], Any], write: Callable[[Any], str], **details: Any
    ) -> Column[str]:
        return Column(
            title,
            lambda key: write(getattr(self.problem.resource[key], name)),
            lambda draft, key, text: draft.put_resource(replace(draft.resources[key], **{name: read(text)})),
            **details,
        )

    def name_column(self, title: str) -> Column[str]:
        def rename(draft: Draft, key: str, text: str) -> None:
            if not text:
                raise InputError(_("This cannot be empty."), _("To take the row away, press Remove."))
            resource = replace(draft.resources[key], name=text)
            _refuse_twin(draft, resource)
            draft.put_resource(resource)

        return Column(title, lambda key: self.problem.resource[key].name, rename, width=20, unique=True)

    def load_column(self) -> Column[str]:
        def show(key: str) -> str:
            load = self.lookups.loads[key]
            text = _("{count} of {available}").format(count=load.periods, available=load.available)
            return f"{text} (+{load.possible}?)" if load.possible else text

        def warning(key: str) -> str:
            excess = self.lookups.loads[key].excess
            text = ngettext(
                "{count} lesson more than there are periods for.",
                "{count} lessons more than there are periods for.",
                excess,
            )
            return text.format(count=excess) if excess > 0 else ""

        hint = _(
            "Lessons a week, out of the periods available. In brackets, those it may also be chosen for."
        )
        return Column(_("Load"), show, hint=hint, shape=Shape.NUMBER, width=12, warning=warning)

    def shift_column(self) -> Column[str]:
        def names() -> list[str]:
            return list(self.lookups.shifts)

        def show(key: str) -> str:
            away = self.problem.resource[key].unavailable
            return join_names([name for name, slots in self.lookups.shifts.items() if not slots <= away])

        def keep(draft: Draft, key: str, text: str) -> None:
            if not names():
                raise InputError(_("The week has no shifts."), _("Name them on the page of the week first."))
            chosen = [values.one_of(name, names()) for name in split_names(text, names().__contains__)]
            availability.keep_to_shifts(draft, key, chosen or names())

        hint = _("Marks every other shift as unavailable.")
        return Column(_("Shift"), show, keep, hint, Shape.LIST, choices=names, rare=True)

    def tags_column(self, title: str, hint: str = "", rare: bool = True) -> Column[str]:
        return self.field(
            title,
            "tags",
            lambda text: values.tags(text, self.lookups.resource_tags),
            values.tag_text,
            hint=hint or _("Any words by which a rule can pick several at once, such as part-time."),
            shape=Shape.LIST,
            choices=lambda: self.lookups.resource_tags,
            rare=rare,
        )

    def size_column(self, title: str, rare: bool = False) -> Column[str]:
        return self.field(
            title, "size", values.optional_whole, values.digits, shape=Shape.NUMBER, width=7, rare=rare
        )

    def members_column(self, hint: str) -> Column[str]:
        def enter(draft: Draft, key: str, text: str) -> None:
            members = tuple(values.resources(draft, self.kind, text, create=False))
            draft.put_resource(replace(draft.resources[key], members=members))

        return Column(
            _("Made of"),
            lambda key: self.lookups.names.text(self.problem.resource[key].members),
            enter,
            hint,
            Shape.LIST,
            choices=lambda: self.lookups.names.labels(self.kind),
            rare=True,
        )


def _refuse_twin(draft: Draft, resource: Resource) -> None:
    for other in draft.names.namesakes(resource.kind, resource.name):
        if other.id != resource.id and other.parent == resource.parent:
            raise InputError(
                _("{name} is already in the list.").format(name=other.name),
                _("Add a surname or a letter that tells them apart."),
            )


class Teachers(ResourceSheet):
    kind = Kind.TEACHER

    def __init__(self) -> None:
        self.title, self.blank = _("Teachers"), _("Type a name…")
        self.columns = (
            self.name_column(_("Teacher")),
            self.load_column(),
            self.shift_column(),
            self.field(
                _("Vacant post"),
                "vacant",
                values.flag,
                values.tick,
                hint=_("Nobody holds this post yet; its lessons are planned all the same."),
                shape=Shape.FLAG,
                width=8,
            ),
            self.tags_column(_("Tags")),
            self.members_column(_("For a team: the teachers that it stands for.")),
        )


class Classes(ResourceSheet):
    kind = Kind.CLASS

    def __init__(self) -> None:
        self.title, self.blank = _("Classes"), _("Type a name…")
        self._parent_column: Column[str] = Column(
            _("Group of"),
            lambda key: self.lookups.names.text(filter(None, [self.problem.resource[key].parent])),
            self._move,
            _("The class of which this is a part."),
            width=10,
            choices=lambda: self.lookups.names.labels(Kind.CLASS),
            rare=True,
        )
        self.columns = (
            self.name_column(_("Class")),
            self.load_column(),
            self.shift_column(),
            self.size_column(_("Pupils")),
            self._parent_column,
            self.field(
                _("Division"),
                "division",
                lambda text: values.spelled(text, self._divisions()),
                str,
                hint=_("Groups of one division share no pupil, so they may have lessons at the same time."),
                width=11,
                choices=self._divisions,
                rare=True,
            ),
            self.members_column(_("For a year or a joint class: the classes that it stands for.")),
            self.tags_column(_("Tags")),
        )

    def _divisions(self) -> list[str]:
        return sorted({resource.division for resource in self.problem.resources} - {""}, key=folded)

    def _parent_given(self, draft: Draft, texts: Mapping[int, str]) -> str | None:
        return _one_class(draft, texts.get(self.columns.index(self._parent_column), ""))

    def _move(self, draft: Draft, key: str, text: str) -> None:
        resource = replace(draft.resources[key], parent=_one_class(draft, text))
        _refuse_twin(draft, resource)
        draft.put_resource(resource)


def _one_class(draft: Draft, text: str) -> str | None:
    found = values.resources(draft, Kind.CLASS, text, create=False)
    if len(found) > 1:
        raise InputError(_("A group is part of one class."), _("To join classes, name them all in a lesson."))
    return found[0] if found else None


class Rooms(ResourceSheet):
    kind = Kind.ROOM

    def __init__(self) -> None:
        self.title, self.blank = _("Rooms"), _("Type a name…")
        self.columns = (
            self.name_column(_("Room")),
            self.load_column(),
            self.size_column(_("Seats")),
            self.field(
                _("Building"),
                "building",
                lambda text: values.spelled(text, self._buildings()),
                str,
                width=10,
                choices=self._buildings,
            ),
            self.tags_column(
                _("Features"), _("What it has that a lesson may need, such as a projector."), False
            ),
            self.members_column(_("For rooms that open into one: the rooms that it takes up.")),
        )

    def _buildings(self) -> list[str]:
        return sorted({resource.building for resource in self.problem.resources} - {""}, key=folded)


class Students(ResourceSheet):
    kind = Kind.STUDENT

    def __init__(self) -> None:
        self.title, self.blank = _("Students"), _("Type a name…")
        self.columns = (
            self.name_column(_("Student")),
            self.load_column(),
            self.size_column(_("Stands for"), rare=True),
            self.tags_column(_("Tags")),
        )


class Equipment(ResourceSheet):
    kind = Kind.OTHER

    def __init__(self) -> None:
        self.title, self.blank = _("Equipment"), _("Type a name…")
        self.columns = (self.name_column(_("Name")), self.load_column(), self.tags_column(_("Tags")))
