"""A random instance of each kind of FET constraint, for a small made-up school."""

from engine.formats.fet import kinds
from tests.support.peers_fet import activity, constraint, ids, school, tags, times

DAYS, HOURS = 3, 5
SLOTS = [(day, hour) for day in range(DAYS) for hour in range(HOURS)]
ACTIVITIES = [
    activity(1, "Ana", "A", "Maths", 2, ["hard"], group=1, total=3),
    activity(2, "Ana", "A", "Maths", 1, ["hard"], group=1, total=3),
    activity(3, "Rui", "A1", "Art", 1, ["lab"]),
    activity(4, "Rui", "B", "Maths", 1, ["hard"]),
    activity(5, "Ana", "B", "Art", 2, ["lab"]),
    activity(6, ["Ana", "Rui"], "Y", "Art"),
    activity(7, None, "A2", "Art", 1, ["lab"]),
    activity(8, "Rui", None, "Maths"),
]
ROOMS = ["R1", "R2", "R3", "Small", "V"]


def _some(rng, items, least, most):
    return rng.sample(items, rng.randint(least, most))


def _fields(rng, kind):
    found = {}
    for name, tag in kind.fields.items():
        if tag == kinds.INTERVAL:
            end = rng.choice(["H3", "H4", ""])
            found |= {tag: rng.choice(["H0", "H1", "H2"]), "Interval_End_Hour": end}
        elif tag == kinds.SELECTED:
            most = 2 if kind.rule.name == "min-at-once" else 9
            found |= times(tag, _some(rng, SLOTS, 2, most), "Selected_Day", "Selected_Hour")
        elif tag in kinds.TAGS:
            found[tag] = rng.choice(["lab", "hard"]) if tag not in found else found[tag]
        elif tag == "Minimum_Hours_Daily" and "only" in kind.fields:
            found[tag] = rng.randint(1, 2)
        elif tag in kinds.FLAGS or tag == kinds.EXCEPTION:
            found[tag] = rng.random() < 0.5
        else:
            least = (
                2
                if "Hours" in tag or "Span" in tag
                else 1
                if name == "least" or "Days_Per" in tag
                else kind.least
            )
            found[tag] = least + rng.randint(0, 1)
    return found


def _on_people(rng, name):
    for ending, both in kinds.ON_PEOPLE.items():
        for (one, everyone), kind in zip(kinds.AUDIENCES, both, strict=True):
            if name in (one + ending, everyone + ending):
                fields, teachers = _fields(rng, kind), one == "Teacher"
                if "Second_Activity_Tag" in fields:
                    fields["Second_Activity_Tag"] = (
                        "lab" if fields["First_Activity_Tag"] == "hard" else "hard"
                    )
                if teachers and "Allow_Empty_Days" in fields and "Tag" not in name:
                    fields["Allow_Empty_Days"] = True  # FET has no other choice for teachers.
                if teachers and "Activity_Tag" in fields and "MinGaps" not in name:
                    fields["Activity_Tag_Name"] = fields.pop("Activity_Tag")
                if name == one + ending and teachers:
                    fields["Teacher" if kind.space or "MinGapsBetween" in name else "Teacher_Name"] = "Ana"
                elif name == one + ending:
                    fields["Students"] = rng.choice(["Y", "A", "A1", "B"])
                return fields
    return None


def _filter(rng):
    return {
        "Teacher_Name": rng.choice(["", "", "Ana"]),
        "Students_Name": rng.choice(["", "Y", "A", "A1"]),
        **rng.choice([{}, {"Subject_Name": "Maths"}, {"Subject_Name": "Art"}, {"Activity_Tag_Name": "hard"}]),
    }


def _rooms(rng, name):
    if name.endswith("Rooms"):
        rooms = _some(rng, ROOMS, 2, 3)
        return {"Number_of_Preferred_Rooms": len(rooms), "Preferred_Room": rooms}
    return {"Room": rng.choice(["R1", "R2", "V"])}


def _children(rng, name):
    numbers, person = _some(rng, range(1, 9), 3, 3), {"Teacher": rng.choice(["Ana", "Rui"])}
    if name.startswith("Students"):
        person = {"Students": rng.choice(["Y", "A", "A1", "B"])}
    whom = {"Activity_Id": numbers[0]} if name.startswith("Activity") else _filter(rng)
    if name.startswith("Sub") and "Time" in name:
        whom = rng.choice([{"Component_Number": 1, **whom}, {"Component_Number": 2, "Students_Name": "A1"}])
    if (fields := _on_people(rng, name)) is not None:
        return fields
    if kind := kinds.ON_ACTIVITIES.get(name):
        listed = dict(zip(kind.ids, numbers, strict=False)) or ids(*numbers[: rng.randint(2, 3)])
        return listed | _fields(rng, kind)
    if any(name in names for names in kinds.ON_DAY_EDGES):
        return whom
    if name.endswith("NotAvailableTimes"):
        room = {"Room": rng.choice(ROOMS[:3])} if "Room" in name else {}
        return (
            ({} if name.startswith("Room") else person)
            | room
            | times("Not_Available_Time", _some(rng, SLOTS, 2, 6))
        )
    if name.endswith("PreferredStartingTimes"):
        slots = _some(rng, SLOTS, 8, 11)
        return whom | times(
            "Preferred_Starting_Time", slots, "Preferred_Starting_Day", "Preferred_Starting_Hour"
        )
    if name.endswith("PreferredTimeSlots"):
        return whom | times(
            "Preferred_Time_Slot", _some(rng, SLOTS, 10, 12), "Preferred_Day", "Preferred_Hour"
        )
    if "HomeRoom" in name:
        return person | _rooms(rng, name)
    if "PreferredRoom" in name:
        about = {"Subject": "Art"} if "Subject" in name else {}
        about |= {"Activity_Tag": "lab"} if "Tag" in name else {}
        return (about or whom) | _rooms(rng, name)
    return {
        "BreakTimes": times("Break_Time", _some(rng, SLOTS, 1, 3)),
        "MinDaysBetweenActivities": {
            "Consecutive_If_Same_Day": rng.random() < 0.5,
            **ids(*numbers),
            "MinDays": 1,
        },
        "ActivityPreferredStartingTime": {**whom, "Preferred_Day": "D1", "Preferred_Hour": "H1"},
        "ActivityPreferredDay": {**whom, "Preferred_Day": "D1"},
        "ActivityTagsNotOverlapping": {"Number_of_Activity_Tags": 2, "Activity_Tag": ["lab", "hard"]},
        "TwoSetsOfActivitiesOrdered": {
            "First_Activities_Ids_Set": tags(**ids(numbers[0])),
            "Second_Activities_Ids_Set": tags(**ids(*numbers[1:])),
        },
    }[name]


def random_file(rng, name):
    """With one constraint of that kind, among breaks, absences and rooms that bear on what it means."""
    weight = 95 if name == "MinDaysBetweenActivities" and rng.random() < 0.6 else 100
    own = constraint(name, weight, **_children(rng, name))
    time, space = [], []
    for other in ("BreakTimes", "TeacherNotAvailableTimes", "StudentsSetNotAvailableTimes"):
        if other != name and rng.random() < 0.4:
            time.append(constraint(other, **_children(rng, other)))
    if is_space := "Room" in name or "Building" in name:
        for number in _some(rng, range(1, 9), 2, 3 if "Preferred" in name else 7):
            space.append(constraint("ActivityPreferredRooms", Activity_Id=number, **_rooms(rng, "Rooms")))
    (space if is_space else time).append(own)
    return school(ACTIVITIES, time, space, DAYS, HOURS)
