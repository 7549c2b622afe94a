"""The kinds of random move from which every heuristic draws."""

from engine.weekly.kernel.bits cimport any_of, below, draw
from engine.weekly.kernel.mover cimport Manner, Mover, allowed, course_of, domain
from engine.weekly.kernel.records cimport UNPLACED

cdef enum:
    LONGEST_CHAIN = 200


cdef int any_leader(Mover v) noexcept nogil:
    """A random lesson that can be changed; -1 if none turned up."""
    cdef const int* movable = v.m.pool + v.m.movable
    cdef int leader, _attempt
    for _attempt in range(8 if movable[0] else 0):
        leader = any_of(&v.s.seed, movable)
        if v.s.b.now.length[leader]:
            return leader
    return -1


cdef bint applies(Mover v, int kind) noexcept nogil:
    """Whether the problem has anything for a kind of move to work on."""
    cdef int course
    if kind == Kind.RECHOOSE or kind == Kind.RECHOOSE_GROUP or kind == Kind.NEW_ROOM:
        return v.m.choices > 0
    if kind == Kind.CHAIN or kind == Kind.SWAP or kind == Kind.EJECT:
        return True
    for course in range(v.m.courses):
        if v.m.course[course].flexible if kind == Kind.SPLIT else v.m.course[course].companions:
            return True
    return False


cdef bint propose(Mover v, int kind, int leader, int target) noexcept nogil:
    """Makes a move of a kind on a lesson, to a random start if the target is UNPLACED."""
    cdef unsigned int coins = draw(&v.s.seed)
    cdef int length = v.s.b.now.length[leader], manner = 0, tail
    cdef const int* starts
    if kind == Kind.RECHOOSE or kind == Kind.RECHOOSE_GROUP or v.m.lesson[leader].locked:
        return v.rechoose(leader, kind == Kind.RECHOOSE_GROUP)
    if kind == Kind.SPLIT:
        if not course_of(v.m, leader).flexible:
            return False
        tail = v.split(leader, 1 + below(&v.s.seed, length - 1))
        if tail < 0 or coins % 16 == 0:
            return tail >= 0 or v.join(leader)
        if coins & 16:
            leader = tail
        length = v.s.b.now.length[leader]
    if target == UNPLACED:
        if kind == Kind.BESIDE or (kind == Kind.SPLIT and coins & 32):
            target = v.beside_company(leader)
        else:
            starts = domain(v.m, leader, length)
            target = any_of(&v.s.seed, starts) if starts[0] else UNPLACED
    if not allowed(v.m, leader, target, length):
        return False
    if kind == Kind.EJECT or v.s.b.now.start[leader] == UNPLACED:
        return v.insert(leader, target, 1 + (coins >> 6) % 4)

    if (coins >> 8) % 16:
        manner |= Manner.JOIN
    if (coins >> 12) % 4:
        manner |= Manner.CUT
    if (coins >> 14) % 4 == 0:
        manner |= Manner.KEEP_CHOICES
    if kind == Kind.BLOCK:
        manner |= Manner.WITH_COMPANY
    elif kind == Kind.BLOCKS:
        manner |= Manner.ALL_WITH_COMPANY
    elif kind == Kind.NEW_ROOM:
        manner |= Manner.NEW_CHOICE
    return v.kempe(leader, target, manner, 3 if kind == Kind.SWAP or kind == Kind.NEW_ROOM else LONGEST_CHAIN)
