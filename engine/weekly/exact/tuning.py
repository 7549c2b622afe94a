"""CP-SAT's settings for the few cores that a school's computer has."""

from dataclasses import replace

from engine.mip import Request


def for_proofs(request: Request) -> Request:
    """With few workers its default search leaves out the linear programme, which gives these bounds."""
    if request.solver != "cp-sat" or request.workers > 4:
        return request
    return replace(request, parameters={"linearization_level": 2, **request.parameters})
