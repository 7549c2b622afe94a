# The compiled problem, and one timetable's state. `records.py` packs the former, field for field.
#
# A field marked "list" is an offset into the pool, where a count is followed by that many items.
# Offset 0 is the empty list. A range `first`, `soft`, `last` holds hard entries, then soft ones.

from libc.stdint cimport int64_t, uint16_t, uint64_t

cdef enum:
    UNPLACED = -1
    NOBODY = 0  # The choice in an empty role; resources count from 1.
    NOWHERE = 0x7FFFFFFF

cdef enum Measure:
    BUSY, USED, LOAD, IDLE, IDLE_RUNS, SPAN, LATE, RUNS, BEYOND_RUN, BLOCKS, LONE, SETS, EXACTLY
    LONE_LESSONS, OVER, TRAVEL

cdef enum TermKind:
    SUM, MISSING, BLOCK_COUNT, DISTINCT, LINKED, SUCCESSION, PAIR, WINDOWS

cdef enum WatchKind:
    WATCH_START, WATCH_UNPLACED, WATCH_CHOICE, WATCH_SHARE, WATCH_WHOLE

cdef enum Change:
    MOVED = 1
    PLACED = 2
    RESIZED = 4
    RECHOSEN = 8

cdef struct Lesson:
    int course
    int leader  # Tied lessons move as one. Only leaders are moved.
    int mate  # The next lesson tied to the same leader, or -1.
    int later  # Table of its start by the leader's; 0 if they start together.
    int locked  # Bit 0: its time. The next bits: its choice in each role.
    int choices  # Where its roles begin in the array of choices.
    int first, soft, fused, last  # Links. Those from `fused` on add straight to the soft cost.

cdef struct Course:
    int first_lesson, last_lesson
    int counted_rows  # list: rows that keep their occupancy
    int plain_rows  # list: rows that can never hold two lessons at once, so that a mask is enough
    int exclusive_rows  # list: rows in which it looks for lessons in its way
    int first, soft, last  # Watches.
    int changes  # The kinds of change that any of them cares about.
    int first_role, roles
    int domains  # list by length from 1: a list of allowed starts, followed by a flag for each time
    int flexible
    int companions  # list: courses whose lessons belong with or beside its own
    int unplaced_term  # The hard term that counts its unplaced periods, or -1.

cdef struct Role:
    int candidates  # list
    int costs  # Table by resource of what it would cost there; NOWHERE if it may not be chosen.
    int cheapest
    int required
    int group  # list of course, role, course, role…: where the same resource is wanted
    int sticky  # There, the same resource is a hard rule.

cdef struct Resource:
    int rows  # list
    int exclusive_rows  # list
    int away  # Table by time of whether it is unavailable.

cdef struct Row:
    int edge
    int only  # Table by course of whether it counts here; 0 if all do.
    int courses  # list: those that may have lessons here

cdef struct RowDay:
    int table  # Into `wide`: the soft cost of each mask; 0 for none.
    int first, soft, last  # Cells.
    int wholes  # list of terms
    int counted  # Its cost can change while its mask does not.

cdef struct Cell:  # One window of one row on one day.
    uint64_t window
    int term, measure, size, least, most, skip_empty
    int row, day
    int table  # Into `wide`: its value for each mask; 0 if that is worked out each time.
    int places  # For travel: two tables, by course and by resource.

cdef struct Term:  # One primitive. Its deviation is how far its sum is outside the limits, in units.
    int64_t weight, base, least, most, unit
    int kind, hard, curve
    int data  # list, read according to the kind
    int culprits  # list of courses
    int row  # The row that it measures, or -1.

cdef struct Watch:  # What a term reads of one course's lessons.
    int term, kind, changes
    int role, table, amount, unplaced_too

cdef struct Link:  # A relation to one other lesson.
    int other
    int table  # By own start + 1, then the other's start + 1.
    int term, weight

cdef struct Model:
    int times, days, lessons, courses, choices, resources, rows, cells, terms
    int words  # Of a set of lessons; 0 if lessons in the way are found through rows alone.
    int travels  # Some cost depends on where the lessons of a row are, and not only on when.
    int movable  # list of leaders that are not locked
    const int* pool
    const int* day_of
    const int* first_time
    const uint64_t* bit_of
    const int64_t* wide
    const uint64_t* conflicts  # By course, the set of lessons with which it clashes.
    const Lesson* lesson
    const Course* course
    const Role* role
    const Resource* resource
    const Row* row
    const RowDay* row_day
    const Cell* cell
    const Term* term
    const Watch* watch
    const Link* link

cdef struct Mask:  # The busy periods of one row on one day.
    uint64_t now, was

cdef struct Occupancy:
    uint16_t count
    uint16_t owner  # The lessons' numbers combined by exclusive or: the lesson itself, where there is one.

cdef struct Plan:
    int* start
    int* length  # 0 for a spare lesson of a flexible course.
    int* choice

cdef struct Board:
    Plan now
    Mask* mask  # By row, then day.
    Occupancy* occupancy  # By row, then time.
    uint64_t* present  # By time, the set of lessons there.
    char* scratch  # By resource; all 0 between uses.


cdef inline int tied_start(const Model* m, int lesson, int start) noexcept nogil:
    # Where a lesson starts when its leader has an allowed start.
    return m.pool[m.lesson[lesson].later + start] if m.lesson[lesson].later else start
