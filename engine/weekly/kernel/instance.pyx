"""A compiled problem. It is never written to once built, so all threads share one."""

from libc.stdint cimport int64_t, uint64_t

from engine.weekly.kernel.measures cimport limited, measure
from engine.weekly.kernel.records cimport Cell, Course, Lesson, Link, Resource, Role, Row, RowDay, Term, Watch


cdef class Arena:
    """Memory that lives as long as its owner."""

    def __cinit__(self):
        self.blocks = []

    cdef void* keep(self, data) except NULL:
        cdef bytearray block = bytearray(data) or bytearray(8)
        self.blocks.append(block)
        return <char*>block

    cdef void* zeros(self, Py_ssize_t count, Py_ssize_t size) except NULL:
        return self.keep(count * size)


cdef class Instance:
    def __init__(self, tables):
        cdef Arena arena = Arena()
        self.arena = arena
        for name, size in (
            ("lesson", sizeof(Lesson)), ("course", sizeof(Course)), ("role", sizeof(Role)),
            ("resource", sizeof(Resource)), ("row", sizeof(Row)), ("row_day", sizeof(RowDay)),
            ("cell", sizeof(Cell)), ("term", sizeof(Term)), ("watch", sizeof(Watch)), ("link", sizeof(Link)),
        ):
            if getattr(tables, name).size != size:
                raise RuntimeError(f"The kernel's {name} record is out of date: compile the kernels again.")
        self.model.times = tables.first_times[len(tables.first_times) - 1]
        self.model.days = len(tables.first_times) - 1
        self.model.lessons = len(tables.lesson)
        self.model.courses = len(tables.course)
        self.model.choices = tables.choices
        self.model.resources = len(tables.resource)
        self.model.rows = len(tables.row)
        self.model.cells = len(tables.cell)
        self.model.terms = len(tables.term)
        self.model.words = tables.words
        self.model.travels = tables.travels
        self.model.movable = tables.movable
        self.model.pool = <int*>arena.keep(tables.pool.items)
        self.model.conflicts = <uint64_t*>arena.keep(tables.conflicts)
        self.model.lesson = <Lesson*>arena.keep(tables.lesson.data)
        self.model.course = <Course*>arena.keep(tables.course.data)
        self.model.role = <Role*>arena.keep(tables.role.data)
        self.model.resource = <Resource*>arena.keep(tables.resource.data)
        self.model.row = <Row*>arena.keep(tables.row.data)
        self.model.row_day = <RowDay*>arena.keep(tables.row_day.data)
        self.model.cell = <Cell*>arena.keep(tables.cell.data)
        self.model.term = <Term*>arena.keep(tables.term.data)
        self.model.watch = <Watch*>arena.keep(tables.watch.data)
        self.model.link = <Link*>arena.keep(tables.link.data)
        _lay_out_week(self, tables.first_times)
        _fill_mask_tables(self, tables)


cdef _lay_out_week(Instance instance, first_times):
    cdef int day, time
    cdef int* day_of = <int*>instance.arena.zeros(instance.model.times, sizeof(int))
    cdef int* first_time = <int*>instance.arena.zeros(instance.model.days + 1, sizeof(int))
    cdef uint64_t* bit_of = <uint64_t*>instance.arena.zeros(instance.model.times, sizeof(uint64_t))
    for day in range(instance.model.days):
        first_time[day + 1] = first_times[day + 1]
        for time in range(first_time[day], first_time[day + 1]):
            day_of[time] = day
            bit_of[time] = <uint64_t>1 << (time - first_time[day])
    instance.model.day_of = day_of
    instance.model.first_time = first_time
    instance.model.bit_of = bit_of


cdef _fill_mask_tables(Instance instance, tables):
    cdef int64_t* wide = <int64_t*>instance.arena.zeros(tables.wide_size, sizeof(int64_t))
    cdef Cell cell
    cdef int64_t weight, offset
    cdef int mask, periods
    for (periods, parts), offset in tables.mask_tables.items():
        for shape, weight in parts:
            cell.window, cell.measure, cell.size, cell.least, cell.most, cell.skip_empty = shape[:6]
            for mask in range(1 << periods):
                wide[offset + mask] += weight * limited(&cell, mask, measure(&cell, mask))
    instance.model.wide = wide
