cimport cython

from engine.weekly.kernel.records cimport Model, Role
from engine.weekly.kernel.state cimport State


cdef inline const Role* role_of(const Model* m, int lesson, int role) noexcept nogil:
    return &m.role[m.course[m.lesson[lesson].course].first_role + role]


cdef inline bint choice_locked(const Model* m, int lesson, int role) noexcept nogil:
    return (m.lesson[lesson].locked >> min(30, role + 1)) & 1


@cython.final
cdef class Chooser:
    cdef State s
    cdef const Model* m
    cdef int* waiting  # Lesson, role and the resource that it would like, for each role to fill.
    cdef int count
    cdef char* is_waiting  # By choice.
    cdef int* visited  # By resource.
    cdef int visit

    cdef void forget(self) noexcept nogil
    cdef void release(self, int lesson, int role, int wanted) noexcept nogil
    cdef int holder(self, int resource, int start, int length) noexcept nogil
    cdef bint fill(self) noexcept nogil
    cdef bint take(self, int lesson, int role, int resource, bint whole_group) noexcept nogil
