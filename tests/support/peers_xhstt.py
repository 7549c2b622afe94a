"""Tiny made-up XHSTT archives: two days of three times, t0 to t5."""

from tests.support.peers_fet import tags

RESOURCES = {"Ana": "Teacher", "Rui": "Teacher", "7A": "Class"}


def links(tag, *ids):
    return f"<{tag}s>" + "".join(f'<{tag} Reference="{x}"/>' for x in ids) + f"</{tag}s>"


def event(identity, duration, *fixed, role=None, more=""):
    needs = "".join(f'<Resource Reference="{x}"/>' for x in fixed)
    if role:
        needs += f'<Resource><Role>{role}</Role><ResourceType Reference="Teacher"/></Resource>'
    body = tags(Name=identity, Duration=duration) + more + tags(Resources=needs) + links("EventGroup", "all")
    return f'<Event Id="{identity}">{body}</Event>'


def constraint(kind, applies, body="", weight=1, function="Linear", required=False):
    head = tags(Name=kind, Required=required, Weight=weight, CostFunction=function, AppliesTo=applies)
    return f'<{kind}Constraint Id="{kind}">{head}{body}</{kind}Constraint>'


def piece(identity, duration, time=None, **roles):
    held = "".join(f'<Resource Reference="{x}"><Role>{role}</Role></Resource>' for role, x in roles.items())
    start = "" if time is None else f'<Time Reference="t{time}"/>'
    return f'<Event Reference="{identity}">{tags(Duration=duration)}{start}{tags(Resources=held)}</Event>'


def archive(events, constraints, *solutions):
    times = tags(TimeGroups="".join(f'<Day Id="d{day}"><Name>D{day}</Name></Day>' for day in range(2)))
    times += "".join(
        f'<Time Id="t{t}"><Name>t{t}</Name><Day Reference="d{t // 3}"/></Time>' for t in range(6)
    )
    types = "".join(f'<ResourceType Id="{x}"><Name>{x}</Name></ResourceType>' for x in ("Teacher", "Class"))
    resources = tags(ResourceTypes=types) + "".join(
        f'<Resource Id="{x}"><Name>{x}</Name><ResourceType Reference="{kind}"/></Resource>'
        for x, kind in RESOURCES.items()
    )
    groups = tags(EventGroups='<EventGroup Id="all"><Name>All</Name></EventGroup>')
    body = tags(
        Times=times, Resources=resources, Events=groups + "".join(events), Constraints="".join(constraints)
    )
    solved = "".join(f'<Solution Reference="tiny">{tags(Events="".join(x))}</Solution>' for x in solutions)
    return tags(
        HighSchoolTimetableArchive=tags(
            Instances=f'<Instance Id="tiny">{body}</Instance>',
            SolutionGroups=f'<SolutionGroup Id="made-up">{solved}</SolutionGroup>',
        )
    )
