# cython: language_level=3

from aliased cimport first


def read(values):
    return first(values)
