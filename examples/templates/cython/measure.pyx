# cython: freethreading_compatible=True


cdef class Measure:
    """A value with an error bar."""

    cdef public double value, error

    def __init__(self, double value, double error=0):
        self.value, self.error = value, error

    def relative_error(self):
        """The error over the value."""
        return self.error / self.value
