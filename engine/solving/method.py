"""Methods by name, and the family of methods that serves one kind of problem."""

import importlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Generic

from engine.errors import InputError
from engine.i18n import _
from engine.solving.job import Job, Outcome, P, T
from engine.solving.score import Score


@dataclass(frozen=True)
class Method(Generic[P, T]):
    """Names a module with `run(job) -> Outcome` and, optionally, `refusal(problem) -> str | None`.

    The module is imported when first used, because the integer solvers are slow to load.
    """

    name: str
    title: str
    """One line for the user, marked with `N_`."""
    module: str
    settings: tuple[str, ...] | None = ()
    """The keys that it reads from a job's options. With `None`, the module refuses unknown ones itself."""

    def check_settings(self, keys: Iterable[str]) -> None:
        for key in keys:
            if self.settings is not None and key not in self.settings:
                names = ", ".join(self.settings)
                remedy = _("Choose one of: {names}.").format(names=names) if names else _("Leave it out.")
                raise InputError(_('This method has no setting "{key}".').format(key=key), remedy)

    def refusal(self, problem: P) -> str | None:
        """Why this method cannot serve the problem, if it cannot."""
        refuse = getattr(importlib.import_module(self.module), "refusal", None)
        return refuse(problem) if refuse else None

    def run(self, job: Job[P, T]) -> Outcome[P, T]:
        if reason := self.refusal(job.problem):
            raise InputError(reason, _("Choose another method."))
        outcome: Outcome[P, T] = importlib.import_module(self.module).run(job)
        return outcome


@dataclass(frozen=True)
class Family(Generic[P, T]):
    """All that the programs need to know about one problem model."""

    evaluate: Callable[[P, T], Score]
    solvers: tuple[Method[P, T], ...]
    """The first is the default, here and in `bounds`."""
    bounds: tuple[Method[P, T], ...]
    explainer: Method[P, T]


def choose(methods: tuple[Method[P, T], ...], name: str | None) -> Method[P, T]:
    for method in methods:
        if name in (None, method.name):
            return method
    raise InputError(
        _('There is no method "{name}" for this kind of problem.').format(name=name),
        _("Choose one of: {names}.").format(names=", ".join(method.name for method in methods)),
    )
