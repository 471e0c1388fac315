/* Reading and comparing a str, and formatting a double. */

static PyObject *
utf8_of(PyObject *unicode, int wants_size)
{
    /* Where the header steps back before 3.13, a failure leaves the size alone. */
#if defined(PyUnicode_AsUTF8AndSize) || PY_VERSION_HEX >= 0x030D0000
    Py_ssize_t size = 0;
#else
    Py_ssize_t size = wants_size ? -1 : 0;
#endif
    const char *text = PyUnicode_AsUTF8AndSize(unicode, wants_size ? &size : NULL);
    return pair(number(size), text ? PyBytes_FromStringAndSize(text, size + 1) : NULL);
}

/* The comparison must leave a pending exception alone. */
static PyObject *
equals_utf8(PyObject *unicode, PyObject *bytes)
{
    const char *text = PyBytes_AsString(bytes);
    const Py_ssize_t size = PyBytes_Size(bytes);
    PyErr_SetNone(PyExc_KeyError);
    return number(PyUnicode_EqualToUTF8AndSize(unicode, text, size));
}

static PyObject *
formatted(double value, char format, int precision, int flags)
{
    int type = -1;
    char *text = PyOS_double_to_string(value, format, precision, flags, &type);
    PyObject *result = pair(text ? PyBytes_FromString(text) : NULL, number(type));
    PyMem_Free(text);
    return result;
}

SUBJECT(PyUnicode_AsUTF8AndSize, utf8_of(O(0), (int)N(1)))
SUBJECT(PyUnicode_Equal, number(PyUnicode_Equal(O(0), O(1))))
SUBJECT(PyUnicode_EqualToUTF8, number(PyUnicode_EqualToUTF8(O(0), S(1))))
SUBJECT(PyUnicode_EqualToUTF8AndSize, equals_utf8(O(0), O(1)))
SUBJECT(PyOS_double_to_string, formatted(PyFloat_AsDouble(O(0)), *S(1), (int)N(2), (int)N(3)))
