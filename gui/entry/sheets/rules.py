"""The table of the rules in force."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from engine.i18n import _, ngettext
from engine.reports import rule_phrases as wording
from engine.weekly.edits import Draft
from engine.weekly.rules.base import GroupRule, Rule
from gui.entry.rules import importance
from gui.entry.sheets import values
from gui.entry.sheets.base import Column, Shape, Sheet


class Rules(Sheet[int]):
    numbered = opens = duplicates = True

    def __init__(self) -> None:
        self.title = _("Rules")
        self._idle: tuple[object, dict[int, bool]] = (None, {})
        self.columns = (
            self._column(
                _("On"),
                lambda rule: values.tick(rule.enabled),
                lambda rule, text: replace(rule, enabled=values.flag(text)),
                hint=_("Untick a rule to set it aside without losing it."),
                shape=Shape.FLAG,
                width=3,
            ),
            self._column(_("Rule"), lambda rule: _(rule.title), width=42),
            self._column(_("Applies to"), self._who, width=27, warning=self._warning),
            self._column(_("Settings"), lambda rule: wording.settings(self.lookups, rule), width=30),
            self._column(
                _("Importance"),
                importance.text,
                importance.entered,
                hint=_("Double-click to choose, or type a weight as a number."),
                width=20,
                choices=importance.words,
            ),
            self._column(
                _("Note"), lambda rule: rule.note, lambda rule, text: replace(rule, note=text), width=10
            ),
        )

    def rows(self) -> range:
        return range(len(self.problem.rules))

    def remove(self, draft: Draft, keys: Sequence[int]) -> None:
        gone = set(keys)
        draft.rules = [rule for position, rule in enumerate(draft.rules) if position not in gone]

    def duplicate(self, draft: Draft, keys: Sequence[int]) -> None:
        draft.rules += [draft.rules[key] for key in keys]

    def total(self, keys: Sequence[int]) -> str:
        return ngettext("{count} rule", "{count} rules", len(keys)).format(count=len(keys))

    def _column(
        self,
        title: str,
        show: Callable[[Rule], str],
        change: Callable[[Rule, str], Rule] | None = None,
        **details: Any,
    ) -> Column[int]:
        def enter(draft: Draft, key: int, text: str) -> None:
            if change:
                draft.rules[key] = change(draft.rules[key], text)

        return Column(title, lambda key: show(self.problem.rules[key]), enter if change else None, **details)

    def _who(self, rule: Rule) -> str:
        return wording.selection(self.lookups, rule.who) or wording.everyone(wording.kinds_of(type(rule)))

    def _warning(self, key: int) -> str:
        if self._idle[0] is not self.problem:
            self._idle = self.problem, {}
        idle, rule = self._idle[1], self.problem.rules[key]
        if key not in idle:
            idle[key] = not rule.who.everyone and not (
                rule.who.pick_courses(self.problem)
                if isinstance(rule, GroupRule)
                else rule.targets(self.problem)
            )
        return _("Nothing in the school matches this, so the rule has no effect.") if idle[key] else ""
