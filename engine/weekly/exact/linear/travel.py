"""The linear face of `Travel`: the last place visited is carried through the day."""

from collections import defaultdict
from collections.abc import Iterator

from engine.mip import ZERO, Linear, total
from engine.weekly.exact.linear.tracks import Tracks
from engine.weekly.model.week import Times
from engine.weekly.primitives import Travel


def travel_excesses(tracks: Tracks, travel: Travel) -> Iterator[Linear]:
    days = (total(_changes(tracks, travel, day)) - travel.most_a_day for day in tracks.problem.week.by_day)
    if travel.most:
        yield total(map(tracks.model.positive, days)) - travel.most
    else:
        yield from days


def _changes(tracks: Tracks, travel: Travel, day: Times) -> Iterator[Linear]:
    model = tracks.model
    last: dict[int, Linear] = {}
    stops: list[Linear] = []
    for time in day:
        here = _place(tracks, travel, time)
        if here and last:
            recent = stops if travel.within is None else stops[max(0, len(stops) - travel.within) :]
            came = model.any_of(recent)
            moves = [at + came - last.get(place, ZERO) - 1 for place, at in here.items()]
            change = model.integer(max(0, *(x.low for x in moves)), max(0, *(x.high for x in moves)))
            for move in moves:
                model.at_most(move, change)
            yield change
        stops.append(total(here.values()).within(0, 1))
        if here and time != day[-1]:
            last = {
                x: model.any_of([here.get(x, ZERO), model.all_of([last.get(x, ZERO), 1 - stops[-1]])])
                for x in sorted({*here, *last})
            }


def _place(tracks: Tracks, travel: Travel, time: int) -> dict[int, Linear]:
    """For each place, whether it is the lowest at which the track is."""
    model = tracks.model
    visits: dict[int, list[Linear]] = defaultdict(list)
    several = False
    for course, option, present in tracks.members(travel.track).get(time, ()):
        fixed = {travel.places[x] for x in tracks.problem.course[course].resources if x in travel.places}
        if fixed:
            visits[min(fixed)].append(present)
        roles = [role for role in option.choices if any(x in travel.places for x in role)]
        several |= len(roles) + bool(fixed) > 1
        for role in roles:
            for resource, chosen in role.items():
                if resource is not None and resource in travel.places:
                    implied = present is option.taken or present is chosen
                    visits[travel.places[resource]].append(
                        chosen if implied else model.all_of([present, chosen])
                    )
    if not several and tracks.load(travel.track, time).high <= 1:
        return {place: total(found).within(high=1) for place, found in visits.items()}
    lowest, seen = {}, ZERO
    for place in sorted(visits):
        before, seen = seen, model.any_of([seen, *visits[place]])
        lowest[place] = (seen - before).within(0, 1)
    return lowest
