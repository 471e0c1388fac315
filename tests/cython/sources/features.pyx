# cython: language_level=3, freethreading_compatible=True
"""The parts of Cython that depend on the limited API, on object layout or on the GIL."""

cimport cython
from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_GET_SIZE
from cpython.dict cimport PyDict_GetItemStringRef, PyDict_SetDefaultRef
from cpython.list cimport PyList_GET_ITEM, PyList_GetItemRef
from cpython.object cimport PyObject_Call
from cpython.ref cimport Py_DECREF, PyObject
from cpython.weakref cimport PyWeakref_GetRef
from cython.parallel cimport prange

events = []


cdef class Shape:
    """Has sides."""

    cdef public int sides
    cdef readonly str name
    cdef object __weakref__
    cdef dict __dict__

    def __init__(self, int sides, name="shape"):
        self.sides, self.name = sides, name

    cpdef int corners(self):
        return self.sides

    def __add__(self, other):
        return self.sides + other

    def __radd__(self, other):
        return other - self.sides

    def __call__(self, item):
        return len(item)

    def __len__(self):
        return self.sides

    @classmethod
    def triangle(cls):
        return cls(3)


cdef class Square(Shape):
    cdef public double side

    def __init__(self, double side):
        super().__init__(4, name="square")
        self.side = side

    cpdef int corners(self):
        return 40


@cython.freelist(4)
cdef class Empty:
    pass


cdef class Documented:
    """The class's docstring."""

    @property
    def __doc__(self):
        return "the instance's"


cdef class Mortal:
    cdef object callback

    def __init__(self, callback):
        self.callback = callback

    def __del__(self):
        events.append("del")

    def __dealloc__(self):
        borrowed = [self]
        del borrowed
        if self.callback is not None:
            self.callback(<size_t><PyObject *>self)


cdef class Bytes:
    cdef char data[4]
    cdef Py_ssize_t length

    def __cinit__(self):
        self.data, self.length = b"abcd", 4

    def __getbuffer__(self, Py_buffer *view, int flags):
        view.buf, view.obj, view.len, view.itemsize, view.ndim = self.data, self, 4, 1, 1
        view.readonly, view.format, view.shape = 0, "B", &self.length
        view.strides = view.suboffsets = NULL

    def __releasebuffer__(self, Py_buffer *view):
        events.append("released")


cdef class Counter:
    cdef public long count

    def bump(self):
        cdef long before
        with cython.critical_section(self):
            before = self.count
            # Long enough for another thread to come between.
            sum([before] * 8)
            self.count = before + 1


cdef cython.pymutex lock
cdef long locked_count = 0


def bump_locked():
    global locked_count
    with lock:
        locked_count += 1
        return locked_count


cdef void pass_through_lock() noexcept nogil:
    with lock:
        pass


def wait_for_lock():
    with nogil:
        pass_through_lock()


def hold_lock(callback):
    with lock:
        callback()


def call_with(function, dict keywords):
    return PyObject_Call(function, (), keywords)


def bare(type cls):
    return cls.__new__(cls)


def has_key(table):
    cdef PyObject *value
    return PyDict_GetItemStringRef(table, "key", &value)


def corners_of(Shape shape):
    return shape.corners()


def arguments(a, b=2, *rest, c=3, **more):
    """Returns them."""
    return a, b, rest, c, more


def adder(a):
    return lambda b: a + b


def fused(cython.numeric value):
    return cython.typeof(value)


def counting(limit):
    try:
        sent = yield from range(limit)
        yield (yield sent)
    finally:
        events.append("finally")


def handling():
    try:
        raise KeyError("inner")
    except KeyError:
        yield 1
        raise


async def later(awaitable):
    return 1 + await awaitable


async def gather(source):
    return [item async for item in source]


async def stream(count):
    for index in range(count):
        yield index


def total(const double[:] values):
    cdef double result = 0
    cdef Py_ssize_t index
    for index in prange(values.shape[0], nogil=True):
        result += values[index]
    return result


def fail_in_parallel():
    cdef int index
    for index in prange(8, nogil=True, num_threads=4):
        with gil:
            raise ValueError("parallel")


def every_second(unsigned char[:] values):
    return values[::2]


def describe(subject):
    match subject:
        case [first, *_]:
            return f"sequence of {first}"
        case {"key": value}:
            return f"mapping to {value}"
        case Shape(sides=3):
            return "triangle"
        case _:
            return "other"


def get(container, Py_ssize_t index):
    return container[index]


def get_from_list(list items, Py_ssize_t index):
    return items[index]


def get_from_tuple(tuple items, Py_ssize_t index):
    return items[index]


def put(container, Py_ssize_t index, value):
    container[index] = value


def look_up(dict table, key):
    return table[key], table.get(key), table.setdefault(key, 0)


def append_all(list items, others):
    for other in others:
        items.append(other)


def get_from_dict(dict table, key):
    return table[key]


def walk(list items, dict table):
    return [item for item in items], [(key, value) for key, value in table.items()]


def sizes(list a, tuple b, dict c, set d, bytes e, bytearray f, str g):
    return len(a), len(b), len(c), len(d), len(e), len(f), len(g)


def flip(bytearray data, Py_ssize_t index):
    data[index] = data[index] ^ 1


def characters(str text):
    return [<long>it for it in text], [it for it in reversed(text)]


def joined(a, b):
    return f"{a}-{b}"


def as_integers(long long signed_value, unsigned long long unsigned_value):
    return signed_value, unsigned_value


cdef object owned(PyObject *reference):
    result = <object>reference
    Py_DECREF(result)
    return result


def through_the_c_api(list items, dict table, reference, bytes data):
    cdef PyObject *value
    cdef PyObject *referent
    PyDict_SetDefaultRef(table, "key", items, &value)
    PyWeakref_GetRef(reference, &referent)
    return (
        <object>PyList_GET_ITEM(items, 0),
        PyList_GetItemRef(items, 1),
        owned(value),
        owned(referent),
        PyBytes_AS_STRING(data)[: PyBytes_GET_SIZE(data)],
    )


def fail():
    raise ValueError("from Cython")
