from engine.weekly.kernel.records cimport Model


cdef class Arena:
    cdef list blocks
    cdef void* keep(self, data) except NULL
    cdef void* zeros(self, Py_ssize_t count, Py_ssize_t size) except NULL


cdef class Instance:
    cdef Model model
    cdef Arena arena
