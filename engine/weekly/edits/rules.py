"""Adding rules without leaving two that say the same."""

from engine.i18n import _
from engine.weekly.edits.draft import Draft
from engine.weekly.rules.base import GroupRule, Rule
from engine.weekly.rules.presets import PRESETS, Preset


def add(draft: Draft, rule: Rule) -> None:
    """An entry that the new one would override in full gives way to it."""
    for position, old in enumerate(draft.rules):
        if _same_demand(old, rule) and old.enabled:
            draft.rules[position] = rule
            draft.notes.append(_("It takes the place of the same rule, which was there already."))
            return
    draft.rules.append(rule)


def _same_demand(one: Rule, other: Rule) -> bool:
    if one.stacks or other.stacks or isinstance(one, GroupRule):
        return one == other
    return (one.identity(), one.who, one.hard) == (other.identity(), other.who, other.hard)


def use_preset(draft: Draft, preset: Preset) -> None:
    """It replaces what any preset brought, whatever its weight is now. Other rules stay."""
    brought = [rule for each in PRESETS.values() for rule in each.rules]
    own = [rule for rule in draft.rules if not any(_same_demand(rule, other) for other in brought)]
    draft.rules = [*preset.rules, *own]


def ensure(draft: Draft, rule: Rule) -> None:
    """For data that means nothing without its rule, such as disliked periods. One that is off stays off."""
    if not any(other.name == rule.name for other in draft.rules):
        draft.rules.append(rule)
        draft.notes.append(_('The rule "{name}" was added, so that this counts.').format(name=_(rule.title)))
