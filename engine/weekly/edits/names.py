"""From what a user types to the teacher, class or room that is meant, and back."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache

from engine.weekly.model import Kind, Resource

SEPARATORS = re.compile(r"(\s*[,;\n]\s*|\s+\+\s+)")
MOST_SEPARATORS_IN_A_NAME = 8


@lru_cache(maxsize=65536)
def folded(text: str) -> str:
    """Without case, accents or doubled spaces."""
    letters = unicodedata.normalize("NFKD", " ".join(text.split()))
    return "".join(letter for letter in letters if not unicodedata.combining(letter)).casefold()


def natural(text: str) -> tuple[bool, list[int | str]]:
    """Orders "9A" before "10A", and empty cells last."""
    parts = re.split(r"([0-9]{1,18})", folded(text))
    return not text, [int(part) if position % 2 else part for position, part in enumerate(parts)]


def split_names(text: str, known: Callable[[str], object]) -> list[str]:
    """The names in a list. One that is already known may itself hold a comma, as in "Silva, Ana"."""
    pieces = SEPARATORS.split(text.strip())
    names, first = [], 0
    while first < len(pieces):
        ends = range(min(len(pieces), first + 2 * MOST_SEPARATORS_IN_A_NAME + 1), first + 1, -2)
        end = next((end for end in ends if known("".join(pieces[first:end]))), first + 1)
        names.append("".join(pieces[first:end]))
        first = end + 1
    return [name for name in names if name]


def join_names(names: Sequence[str]) -> str:
    return ("; " if any("," in name for name in names) else ", ").join(names)


class Names:
    """Gives every resource a label that no other of its kind has, and finds it again by that label."""

    def __init__(self, resources: Iterable[Resource]) -> None:
        self._by_id: dict[str, Resource] = {}
        self._by_name: dict[tuple[Kind, str], list[Resource]] = defaultdict(list)
        for resource in resources:
            self.add(resource)

    def add(self, resource: Resource) -> None:
        self._by_id[resource.id] = resource
        self._by_name[resource.kind, folded(resource.name)].append(resource)

    def discard(self, resource: Resource) -> None:
        self._by_name[resource.kind, folded(resource.name)].remove(resource)

    def namesakes(self, kind: Kind, name: str) -> list[Resource]:
        return self._by_name.get((kind, folded(name)), [])

    def label(self, identity: str) -> str:
        """Such as "Ana", "7A / Girls" where several classes have Girls, or "Ana #2"."""
        resource = self._by_id[identity]
        twins = [
            other for other in self.namesakes(resource.kind, resource.name) if other.name == resource.name
        ]
        if len(twins) < 2:
            return resource.name
        label = self._in_full(resource)
        siblings = sorted(other.id for other in twins if other.parent == resource.parent)
        number = siblings.index(identity) + 1
        return label if number == 1 else f"{label} #{number}"

    def text(self, identities: Iterable[str]) -> str:
        return join_names([self.label(identity) for identity in identities])

    def labels(self, kind: Kind) -> list[str]:
        return sorted((self.label(r.id) for r in self._by_id.values() if r.kind is kind), key=natural)

    def matching(self, kind: Kind, text: str) -> list[Resource]:
        """More than one only if the text does not tell them apart."""
        plain = re.sub(r" #\d+$", "", text)
        names = dict.fromkeys((text, plain, plain.partition(" / ")[2], plain.rpartition(" / ")[2]))
        near = {r.id: r for name in names for r in self.namesakes(kind, name)}.values()
        return (
            [r for r in near if self.label(r.id) == text]
            or [r for r in near if folded(self.label(r.id)) == folded(text)]
            or [r for r in near if folded(self._in_full(r)) == folded(text)]
            or self.namesakes(kind, text)
        )

    def _in_full(self, resource: Resource) -> str:
        parent = self._by_id.get(resource.parent or "")
        return f"{parent.name} / {resource.name}" if parent else resource.name
