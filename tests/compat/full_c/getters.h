/* The checked getters of the limited API. */

#define WITH_OVERFLOW(name, type)                     \
    static PyObject *read_##name(PyObject *obj)       \
    {                                                 \
        int overflow = 9;                             \
        const type value = name(obj, &overflow);      \
        return pair(number(value), number(overflow)); \
    }
WITH_OVERFLOW(PyLong_AsLongAndOverflow, long)
WITH_OVERFLOW(PyLong_AsLongLongAndOverflow, long long)

/* The text up to and with its first NUL, or NULL. */
static PyObject *
c_string(const char *text)
{
    return text ? PyBytes_FromStringAndSize(text, (Py_ssize_t)strlen(text) + 1) : NULL;
}

static PyObject *
utf8_and_size(PyObject *text)
{
    Py_ssize_t size = -1;
    const char *utf8 = PyUnicode_AsUTF8AndSize(text, &size);
    return utf8 ? PyBytes_FromStringAndSize(utf8, size + 1) : NULL;
}

#ifdef NATIVE
#  define slotshim_PyType_GetSlot PyType_GetSlot
#endif

/* The addresses differ by interpreter, so this compares with the library, which others test. */
static PyObject *
has_the_same_slot(PyObject *cls, int slot)
{
    void *expected = slotshim_PyType_GetSlot((PyTypeObject *)cls, slot);
    PyErr_Clear();
    return number(PyType_GetSlot((PyTypeObject *)cls, slot) == expected);
}

static PyObject *
has_its_flags(PyObject *cls)
{
    /* Looking the attribute up may set a flag for the cache, so that comes first. */
    PyObject *flags = PyObject_GetAttrString(cls, "__flags__");
    const unsigned long expected = PyLong_AsUnsignedLongMask(flags);
    Py_DECREF(flags);
    return number(PyType_GetFlags((PyTypeObject *)cls) == expected);
}

SUBJECT(PyList_Size, number(PyList_Size(O(0))))
SUBJECT(PyTuple_Size, number(PyTuple_Size(O(0))))
SUBJECT(PyDict_Size, number(PyDict_Size(O(0))))
SUBJECT(PySet_Size, number(PySet_Size(O(0))))
SUBJECT(PyBytes_Size, number(PyBytes_Size(O(0))))
SUBJECT(PyByteArray_Size, number(PyByteArray_Size(O(0))))
SUBJECT(PyUnicode_GetLength, number(PyUnicode_GetLength(O(0))))
SUBJECT(PyLong_AsInt, number(PyLong_AsInt(O(0))))
SUBJECT(PyLong_AsLong, number(PyLong_AsLong(O(0))))
SUBJECT(PyLong_AsLongLong, number(PyLong_AsLongLong(O(0))))
SUBJECT(PyLong_AsSsize_t, number(PyLong_AsSsize_t(O(0))))
SUBJECT(PyLong_AsUnsignedLong, number((long)PyLong_AsUnsignedLong(O(0))))
SUBJECT(PyLong_AsUnsignedLongLong, PyLong_FromUnsignedLongLong(PyLong_AsUnsignedLongLong(O(0))))
SUBJECT(PyLong_AsSize_t, number((Py_ssize_t)PyLong_AsSize_t(O(0))))
SUBJECT(PyLong_AsLongAndOverflow, read_PyLong_AsLongAndOverflow(O(0)))
SUBJECT(PyLong_AsLongLongAndOverflow, read_PyLong_AsLongLongAndOverflow(O(0)))
SUBJECT(PyLong_AsDouble, PyFloat_FromDouble(PyLong_AsDouble(O(0))))
SUBJECT(PyFloat_AsDouble, PyFloat_FromDouble(PyFloat_AsDouble(O(0))))
SUBJECT(PyBytes_AsString, c_string(PyBytes_AsString(O(0))))
SUBJECT(PyByteArray_AsString, c_string(PyByteArray_AsString(O(0))))
SUBJECT(PyUnicode_AsUTF8, c_string(PyUnicode_AsUTF8(O(0))))
SUBJECT(PyList_GetItem, borrowed(PyList_GetItem(O(0), AT(1))))
SUBJECT(PyTuple_GetItem, borrowed(PyTuple_GetItem(O(0), AT(1))))
SUBJECT(PyList_GetItemRef, PyList_GetItemRef(O(0), AT(1)))
SUBJECT(PyUnicode_ReadChar, number(PyUnicode_ReadChar(O(0), AT(1))))
SUBJECT(PyUnicode_AsUTF8AndSize, utf8_and_size(O(0)))
SUBJECT(PyType_GetSlot, has_the_same_slot(O(0), (int)N(1)))
SUBJECT(PyType_GetFlags, has_its_flags(O(0)))
