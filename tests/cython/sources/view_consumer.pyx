# cython: language_level=3, freethreading_compatible=True

from viewer cimport first


def read(values):
    return first(values)
