/* Counts the calls that inline code must not need. The test links with --wrap for each. */

static __thread long calls;

#define COUNT(name, result, parameters, arguments)         \
    result __real_##name parameters __attribute__((weak)); \
    result __wrap_##name parameters                        \
    {                                                      \
        calls++;                                           \
        return __real_##name arguments;                    \
    }

COUNT(Py_IncRef, void, (PyObject *obj), (obj))
COUNT(Py_DecRef, void, (PyObject *obj), (obj))
COUNT(_Py_IncRef, void, (PyObject *obj), (obj))
COUNT(_Py_DecRef, void, (PyObject *obj), (obj))
COUNT(Py_TYPE, PyTypeObject *, (PyObject *obj), (obj))
COUNT(Py_SIZE, Py_ssize_t, (PyObject *obj), (obj))
COUNT(Py_REFCNT, Py_ssize_t, (PyObject *obj), (obj))
COUNT(PyType_GetFlags, unsigned long, (PyTypeObject *cls), (cls))
COUNT(PyList_GetItem, PyObject *, (PyObject *obj, Py_ssize_t index), (obj, index))
COUNT(PyLong_AsLong, long, (PyObject *obj), (obj))
COUNT(PyFloat_AsDouble, double, (PyObject *obj), (obj))
COUNT(PyUnicode_GetLength, Py_ssize_t, (PyObject *obj), (obj))
COUNT(slotshim_type_of, PyTypeObject *, (PyObject *obj), (obj))
COUNT(slotshim_size_of, Py_ssize_t, (PyObject *obj), (obj))
COUNT(slotshim_count_references, Py_ssize_t, (PyObject *obj), (obj))
COUNT(slotshim_PyType_GetSlot, void *, (PyTypeObject *cls, int slot), (cls, slot))
COUNT(SlotShim_FindData, void *, (PyObject *obj, const SlotShim_Key *key), (obj, key))
