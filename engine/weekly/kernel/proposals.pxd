from engine.weekly.kernel.mover cimport Mover

cdef enum Kind:
    CHAIN, SWAP, BLOCK, BLOCKS, BESIDE, EJECT, RECHOOSE, RECHOOSE_GROUP, SPLIT, NEW_ROOM
    KINDS


cdef int any_leader(Mover v) noexcept nogil
cdef bint applies(Mover v, int kind) noexcept nogil
cdef bint propose(Mover v, int kind, int leader, int target) noexcept nogil
