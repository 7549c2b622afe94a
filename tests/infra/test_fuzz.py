"""A quick seeded run of `bench fuzz`."""

from collections import Counter

import pytest

from benchmarks import fuzz

RUNS = 24


@pytest.fixture(scope="module")
def samples():
    return fuzz.samples_for(fuzz.fuzzed_formats())


@pytest.mark.parametrize("known", fuzz.fuzzed_formats(), ids=lambda known: known.name)
def test_a_damaged_file_gives_a_project_or_a_message(known, samples, tmp_path):
    seed = next(fuzz.seeds_of(known, samples[::-1] if not known.reads else samples, tmp_path))
    outcomes = Counter(fuzz.attempt(seed, number, search=True) for number in range(RUNS))
    assert outcomes[False], "no mutation did any damage"


@pytest.mark.parametrize("name", fuzz.TYPED)
def test_a_damaged_typed_sheet_gives_a_project_or_a_message(name, tmp_path):
    seeds = fuzz.typed_seeds(name, tmp_path)
    assert {fuzz.attempt(seed, number) for seed in seeds for number in range(RUNS)} == {True, False}
