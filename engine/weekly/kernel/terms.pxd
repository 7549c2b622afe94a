from libc.stdint cimport int64_t

from engine.weekly.kernel.records cimport Board, Cell, Model, Term


cdef bint in_row(const Model* m, const Board* b, int lesson, int row) noexcept nogil
cdef int counted_measure(const Model* m, const Board* b, const Cell* cell) noexcept nogil
cdef int64_t whole_sum(const Model* m, const Board* b, const Term* term) noexcept nogil
