# cython: language_level=3, freethreading_compatible=True


cdef class Empty:
    pass


cdef class Box:
    def __init__(self, long value):
        self.value = value

    def get(self):
        return self.value


cdef long double_of(long value) noexcept:
    return 2 * value


def twice(item):
    yield item
    yield item
