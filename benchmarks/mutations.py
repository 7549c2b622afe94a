"""Seeded damage to a file, mostly of kinds that leave its syntax whole and so reach the reader's logic."""

import io
import re
import zipfile
from collections.abc import Callable
from random import Random

ODD_NUMBERS = (
    *(b"0", b"1", b"2", b"3", b"7", b"64", b"65", b"-1", b"2.5", b"2,5", b"", b"x", b"nan", b"inf", b"1/0"),
    *(b"70000", b"1000000000", b"1e999999999", b"9" * 20, b"9" * 5000, "²".encode(), "٣".encode()),
)
ODD_WORDS = (
    *(b"", b" ", b"null", b"true", b"false", b"{0}", b"=1/0", b"a,b", b"\0", b"\xff", b"A" * 40_000),
    *(b"Total", b"idem", b"-", b"X", b"seg", b"tarde", b"7h", b"25:61", b"@", b"6A/6B", b"1/2/2027", b'"'),
)
NUMBER = re.compile(rb"\d+")
VALUE = re.compile(rb'(?<=>)[^<>\n]+(?=</)|(?<=[=:\[,]")[^"\n]*(?=")')
WORD = re.compile(rb"[^\s\"<>/=,;:\[\]{}]+")
PART = re.compile(rb'<[^<>]+/>|<(\w+)[^<>]*>[^<]*</\1>| [\w:]+="[^"]*"|"\w+":[^,{}\[\]]+,|\{[^{}]*\},')
BLOCK = re.compile(rb"(?=(<(\w+)[ >].{0,3000}?</\2>))", re.DOTALL)
LINE = re.compile(rb"[^\n]*\n")


def _spans(pattern: re.Pattern[bytes], data: bytes, rng: Random) -> list[tuple[int, int]]:
    """Half the time near the start, where files declare their sizes."""
    start = rng.choice([0, max(0, rng.randrange(len(data) + 1) - 2000)])
    found = pattern.finditer(data, start, start + rng.choice([600, 8000]))
    return [match.span(1 if pattern is BLOCK else 0) for match in found] or [(start, start)]


def _replacing(
    pattern: re.Pattern[bytes], new: Callable[[bytes, bytes, Random], bytes]
) -> Callable[[bytes, Random], bytes]:
    """`new` is given the match and another one from nearby."""

    def mutate(data: bytes, rng: Random) -> bytes:
        own, other = (slice(*span) for span in rng.choices(_spans(pattern, data, rng), k=2))
        return data[: own.start] + new(data[own], data[other], rng) + data[own.stop :]

    return mutate


def _cut(data: bytes, rng: Random) -> bytes:
    return data[: rng.randrange(len(data) + 1)]


def _garble(data: bytes, rng: Random) -> bytes:
    at = rng.randrange(len(data) + 1)
    return data[:at] + rng.randbytes(2) + data[at + 2 :]


MUTATIONS = (
    *[_replacing(NUMBER, lambda _own, _other, rng: rng.choice(ODD_NUMBERS))] * 4,
    *[_replacing(VALUE, lambda _own, _other, rng: rng.choice(ODD_WORDS + ODD_NUMBERS))] * 2,
    _replacing(WORD, lambda _own, _other, rng: rng.choice(ODD_WORDS)),
    *(_replacing(pattern, lambda _own, other, _rng: other) for pattern in (NUMBER, VALUE, VALUE, WORD, LINE)),
    *(_replacing(pattern, lambda _own, _other, _rng: b"") for pattern in (PART, PART, BLOCK, LINE)),
    *(_replacing(pattern, lambda own, _other, _rng: own * 2) for pattern in (PART, BLOCK, LINE)),
    _cut,
    _garble,
)


def mutated(data: bytes, rng: Random) -> bytes:
    if zipfile.is_zipfile(io.BytesIO(data)) and rng.random() < 0.95:
        return _mutated_archive(data, rng)
    for mutation in rng.choices(MUTATIONS, k=rng.choice([1, 1, 1, 2, 4])):
        data = mutation(data, rng)
    return data


def _mutated_archive(data: bytes, rng: Random) -> bytes:
    """Damages one part, usually one with cells, and packs the archive again."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(buffer, "w") as new:
        names = old.namelist()
        weights = [10 if re.search("worksheets/s|sharedStrings|content", name) else 1 for name in names]
        chosen = rng.choices(names, weights)[0]
        for name in names:
            if name != chosen:
                new.writestr(name, old.read(name))
            elif rng.random() < 0.97:
                new.writestr(name, mutated(old.read(name), rng))
    return buffer.getvalue()
