# cython: language_level=3, freethreading_compatible=True
"""Everyday Cython code, with the default directives. Each function's result is checked."""


cdef class Point:
    cdef public double x, y

    def __init__(self, double x, double y):
        self.x, self.y = x, y

    cpdef double total(self):
        return self.x + self.y

    def scaled(self, double factor):
        return self.x * factor


def first(a, b):
    return a


def call_cpdef(Point point, long count):
    cdef double total = 0
    for _ in range(count):
        total += point.total()
    return total


def call_back(function, list items):
    for item in items:
        last = function(item)
    return last


def make_points(long count):
    cdef long index
    for index in range(count):
        point = Point(index, 1)
    return point.x


def sum_list(list items):
    cdef long total = 0
    for item in items:
        total += <long>item
    return total


def copy_list(list items):
    return [item for item in items]


def reverse_list(list items):
    cdef Py_ssize_t index, last = len(items) - 1
    items = items[:]
    for index in range(len(items) // 2):
        items[index], items[last - index] = items[last - index], items[index]
    return items


def look_up(dict table, list keys):
    for key in keys:
        value = table[key]
    return value


def invert(dict table):
    return {value: key for key, value in table.items()}


def count_up(long count):
    cdef long index
    for index in range(count):
        yield index


def sum_generator(long count):
    cdef long total = 0
    for item in count_up(count):
        total += <long>item
    return total


def count_spaces(str text):
    cdef long count = 0
    for character in text:
        count += character == " "
    return count


def label(list words):
    cdef str word
    return [f"<{word}>" for word in words if word.startswith("l")]
