/* Critical sections. With the GIL, all that shows is that they nest and leave the objects alone. */

static PyObject *
in_sections(PyObject *a, PyObject *b)
{
    PyCriticalSection one;
    PyCriticalSection2 two;
    PyCriticalSection_Begin(&one, a);
    PyCriticalSection2_Begin(&two, a, b);
    PyObject *result = pair(number(sizeof one), number(sizeof two));
    PyCriticalSection2_End(&two);
    PyCriticalSection_End(&one);
    return result;
}

static PyObject *
in_blocks(PyObject *a, PyObject *b)
{
    PyObject *result;
    Py_BEGIN_CRITICAL_SECTION(a);
    Py_BEGIN_CRITICAL_SECTION2(a, b);
    result = pair(borrowed(a), borrowed(b));
    Py_END_CRITICAL_SECTION2();
    Py_END_CRITICAL_SECTION();
    return result;
}

SUBJECT(PyCriticalSection_Begin, in_sections(O(0), O(1)))
SUBJECT(Py_BEGIN_CRITICAL_SECTION, in_blocks(O(0), O(1)))
