"""A float with an error bar. It extends float without knowing float's layout."""

from cpython.object cimport PyObject, PyTypeObject
from slotshim cimport (
    Py_RELATIVE_OFFSET, Py_T_DOUBLE, Py_TPFLAGS_BASETYPE, Py_tp_members,
    PyMemberDef, PyObject_GetTypeData, PyType_FromSpecWithBases, PyType_Slot, PyType_Spec,
)

cdef struct Data:
    double error

# C fills the second element of each array with zeros, which ends it.
cdef PyMemberDef[2] members
members[0] = PyMemberDef(b"error", Py_T_DOUBLE, 0, Py_RELATIVE_OFFSET, NULL)
cdef PyType_Slot[2] slots
slots[0] = PyType_Slot(Py_tp_members, &members[0])
cdef PyType_Spec spec = PyType_Spec(
    b"measure.Measure", -<int>sizeof(Data), 0, Py_TPFLAGS_BASETYPE, &slots[0])

cdef object cls = PyType_FromSpecWithBases(&spec, <PyObject *>float)


def relative_error(self):
    """The error over the value."""
    if not issubclass(type(self), cls):
        raise TypeError(f"expected a Measure, got {type(self).__name__}")
    cdef Data *data = <Data *>PyObject_GetTypeData(self, <PyTypeObject *>cls)
    return data.error / self


cls.relative_error = relative_error
Measure = cls
