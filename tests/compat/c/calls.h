/* The vectorcall protocol. */

typedef PyObject *(*VectorCaller)(PyObject *, PyObject *const *, size_t, PyObject *);

/* Takes the first argument, a tuple of values, the names of the last ones, and whether to lend the
 * word before them. Returns the result, and whether that word and the next are as they were. */
static PyObject *
call_with_vector(VectorCaller caller, PyObject *args)
{
    PyObject *room[12] = {Py_Ellipsis};
    const Py_ssize_t total = PyTuple_Size(O(1));
    for (Py_ssize_t i = 0; i < total; i++) {
        room[i + 1] = PyTuple_GetItem(O(1), i);
    }
    PyObject *first = room[1];
    const size_t count = (size_t)(total - (O(2) ? PyTuple_Size(O(2)) : 0));
    PyObject *result =
        caller(O(0), room + 1, count | (N(3) ? PY_VECTORCALL_ARGUMENTS_OFFSET : 0), O(2));
    return pair(result, number(room[0] == Py_Ellipsis && room[1] == first));
}

SUBJECT(PyObject_Vectorcall, call_with_vector(PyObject_Vectorcall, args))
SUBJECT(PyObject_VectorcallMethod, call_with_vector(PyObject_VectorcallMethod, args))
SUBJECT(PyVectorcall_Call, PyVectorcall_Call(O(0), O(1), O(2)))
SUBJECT(PyVectorcall_NARGS, number(PyVectorcall_NARGS((size_t)N(0))))
