# cython: language_level=3

from cpython.datetime cimport date


cdef class Holiday(date):
    cdef int length
