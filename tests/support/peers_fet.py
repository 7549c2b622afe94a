"""Tiny made-up FET files. Days are D0, D1, ... and hours are H0, H1, ..."""


def tags(**children):
    """A list repeats its tag."""
    return "".join(
        f"<{tag}>{str(item).lower() if isinstance(item, bool) else item}</{tag}>"
        for tag, content in children.items()
        for item in (content if isinstance(content, list) else [content])
    )


def activity(number, teacher="Ana", students="A", subject="Maths", duration=1, tag=(), group=0, **more):
    return tags(
        Activity=tags(
            Teacher=teacher or [],
            Subject=subject,
            Activity_Tag=tag or [],
            Students=students or [],
            Duration=duration,
            Total_Duration=more.pop("total", duration),
            Id=number,
            Activity_Group_Id=group,
            **{"Active": True, **more},
        )
    )


def constraint(kind, weight=100, **children):
    return tags(**{f"Constraint{kind}": tags(Weight_Percentage=weight, **children)})


def ids(*numbers):
    return {"Number_of_Activities": len(numbers), "Activity_Id": list(numbers)}


def times(tag, slots, day="Day", hour="Hour"):
    listed = [tags(**{day: f"D{d}", hour: f"H{h}"}) for d, h in slots]
    return {f"Number_of_{tag}s": len(slots), tag: listed}


def pin(number, day, hour, locked=False):
    return constraint(
        "ActivityPreferredStartingTime",
        Activity_Id=number,
        Preferred_Day=f"D{day}",
        Preferred_Hour=f"H{hour}",
        Permanently_Locked=locked,
    )


def pin_room(number, room, locked=False, **more):
    return constraint(
        "ActivityPreferredRoom", Activity_Id=number, Room=room, **more, Permanently_Locked=locked
    )


def _students(name, size, **parts):
    return tags(Name=name, Number_of_Students=size, **parts)


def _room(name, building, capacity, *sets):
    real = [tags(Number_of_Real_Rooms=len(rooms), Real_Room=rooms) for rooms in sets]
    virtual = {"Number_of_Sets_of_Real_Rooms": len(sets), "Set_of_Real_Rooms": real} if sets else {}
    return tags(Name=name, Building=building, Capacity=capacity, Virtual=bool(sets), **virtual)


def school(activities, time=(), space=(), days=3, hours=5, mode="Official"):
    """Year Y holds the groups A (subgroups A1, A2) and B. The virtual room V is R1 or R2, with R3."""

    def named(tag, names):
        return tags(**{tag: [tags(Name=name) for name in names]})

    groups = [_students("A", 20, Subgroup=[_students("A1", 10), _students("A2", 10)]), _students("B", 15)]
    rooms = [
        _room("R1", "North", 40),
        _room("R2", "South", 40),
        _room("R3", "", 40),
        _room("Small", "North", 12),
        _room("V", "", 99, ["R1", "R2"], ["R3"]),
    ]
    body = tags(
        Mode=mode,
        Institution_Name="Made-up school",
        Comments="",
        Days_List=tags(Number_of_Days=days) + named("Day", [f"D{day}" for day in range(days)]),
        Hours_List=tags(Number_of_Hours=hours) + named("Hour", [f"H{hour}" for hour in range(hours)]),
        Subjects_List=named("Subject", ["Maths", "Art"]),
        Activity_Tags_List=named("Activity_Tag", ["lab", "hard"]),
        Teachers_List=named("Teacher", ["Ana", "Rui"]),
        Students_List=tags(Year=_students("Y", 35, Group=groups)),
        Activities_List="".join(activities),
        Buildings_List=named("Building", ["North", "South"]),
        Rooms_List=tags(Room=rooms),
        Time_Constraints_List=constraint("BasicCompulsoryTime") + "".join(time),
        Space_Constraints_List=constraint("BasicCompulsorySpace") + "".join(space),
    )
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<fet version="6.8.5">{body}</fet>\n'
