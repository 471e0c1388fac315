# cython: language_level=3

from guarded cimport Guarded


def read(Guarded guarded):
    return guarded.value
