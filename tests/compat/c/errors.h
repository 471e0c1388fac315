/* The raised and the handled exception, the arguments of one, newer classes, and signals. */

/* Calls a function, and takes what it raised. */
static PyObject *
raised_by(PyObject *function)
{
    Py_DecRef(PyObject_CallObject(function, NULL));
    return PyErr_GetRaisedException();
}

/* Takes an exception that older versions have not yet made into an object. */
static PyObject *
raised_from_parts(PyObject *type, PyObject *value)
{
    PyErr_SetObject(type, value);
    return PyErr_GetRaisedException();
}

/* Replaces a pending exception, and gives what the older function then finds. */
static PyObject *
fetched_after_setting(PyObject *exc)
{
    PyObject *type, *value, *traceback;
    PyErr_SetNone(PyExc_KeyError);
    PyErr_SetRaisedException(Py_XNewRef(exc));
    PyErr_Fetch(&type, &value, &traceback);
    return pair(pair(type, value), traceback);
}

/* Gives what Python code sees while the exception counts as handled. */
static PyObject *
seen_while_handling(PyObject *exc, PyObject *observe)
{
    PyObject *seen, *earlier = PyErr_GetHandledException();
    PyErr_SetHandledException(exc);
    seen = PyObject_CallObject(observe, NULL);
    PyErr_SetHandledException(earlier);
    Py_DecRef(earlier);
    return seen;
}

SUBJECT(PyErr_GetRaisedException, raised_by(O(0)))
SUBJECT(raised_from_parts, raised_from_parts(O(0), O(1)))
SUBJECT(PyErr_SetRaisedException, fetched_after_setting(O(0)))
SUBJECT(PyErr_GetHandledException, PyErr_GetHandledException())
SUBJECT(PyErr_SetHandledException, seen_while_handling(O(0), O(1)))
SUBJECT(PyErr_DisplayException, VOID(PyErr_DisplayException(O(0))))
SUBJECT(PyException_GetArgs, PyException_GetArgs(O(0)))
SUBJECT(PyException_SetArgs, (PyException_SetArgs(O(0), O(1)), PyException_GetArgs(O(0))))
SUBJECT(PyExc_BaseExceptionGroup, borrowed(PyExc_BaseExceptionGroup))
SUBJECT(PyExc_EncodingWarning, borrowed(PyExc_EncodingWarning))
SUBJECT(PyErr_SetInterruptEx, number(PyErr_SetInterruptEx((int)N(0))))
