# cython: language_level=3

from aliased cimport number, store


def read(_):
    cdef number value
    store(&value)
    return value
