# cython: language_level=3, freethreading_compatible=True

from provider cimport Box, Empty, double_of


cdef class Filled(Empty):
    cdef long value


def read(Box box):
    cdef Filled filled = Filled()
    filled.value = box.value
    return double_of(filled.value)
