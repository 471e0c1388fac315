# cython: language_level=3, freethreading_compatible=True

from provider cimport Box, double_of


def read(Box box):
    return double_of(box.value)
