/* The unchecked macros for items and sizes, and the changing of containers. */

#define AT(index) ((Py_ssize_t)N(index))

/* Each gives the item that was replaced, whose reference the macro must leave to the caller. */
#define REPLACER(kind)                                                                   \
    static PyObject *replace_in_##kind(PyObject *obj, Py_ssize_t index, PyObject *value) \
    {                                                                                    \
        PyObject *old = Py##kind##_GET_ITEM(obj, index);                                 \
        Py##kind##_SET_ITEM(obj, index, Py_NewRef(value));                               \
        return pair(old, borrowed(Py##kind##_GET_ITEM(obj, index)));                     \
    }
REPLACER(List)
REPLACER(Tuple)
REPLACER(StructSequence)

static PyObject *
filled(PyObject *first, PyObject *second)
{
    PyObject *list = PyList_New(2), *tuple = PyTuple_New(2);
    PyList_SET_ITEM(list, 1, Py_NewRef(first));
    PyList_SET_ITEM(list, 0, Py_NewRef(second));
    PyTuple_SET_ITEM(tuple, 0, Py_NewRef(first));
    PyTuple_SET_ITEM(tuple, 1, list);
    return tuple;
}

/* Gives the count of a tuple that holds itself, and then the tuple with `value` in that place. */
static PyObject *
holding_itself(PyObject *value)
{
    PyObject *tuple = PyTuple_New(1), *count;
    PyTuple_SET_ITEM(tuple, 0, Py_NewRef(tuple));
    count = number(Py_REFCNT(tuple));
    PyTuple_SET_ITEM(tuple, 0, Py_NewRef(value));
    Py_DECREF(tuple);
    return pair(count, tuple);
}

/* Pops the last item and appends another, by changing the size as Cython does. */
static PyObject *
exchanged_beyond_the_size(PyObject *list, PyObject *value)
{
    const Py_ssize_t last = PyList_GET_SIZE(list) - 1;
    PyObject *popped;
    Py_SET_SIZE((PyVarObject *)list, last);
    popped = PyList_GET_ITEM(list, last);
    PyList_SET_ITEM(list, last, Py_NewRef(value));
    popped = pair(popped, number(PyList_GET_SIZE(list)));
    Py_SET_SIZE((PyVarObject *)list, last + 1);
    return popped;
}

/* Reserves room, fills that from its end, and only then gives the list its size. */
static PyObject *
filled_backwards(Py_ssize_t size)
{
    PyObject *list = PyList_New(size);
    Py_SET_SIZE((PyVarObject *)list, 0);
    for (Py_ssize_t index = size - 1; index >= 0; index--) {
        PyList_SET_ITEM(list, index, number(index));
    }
    Py_SET_SIZE((PyVarObject *)list, size);
    return list;
}

static PyObject *
from_array(PyObject *first, PyObject *second, Py_ssize_t size)
{
    PyObject *items[] = {first, second, first};
    return PyTuple_FromArray(size ? items : NULL, size);
}

SUBJECT(PyList_GET_SIZE, number(PyList_GET_SIZE(O(0))))
SUBJECT(PyTuple_GET_SIZE, number(PyTuple_GET_SIZE(O(0))))
SUBJECT(PyDict_GET_SIZE, number(PyDict_GET_SIZE(O(0))))
SUBJECT(PySet_GET_SIZE, number(PySet_GET_SIZE(O(0))))
SUBJECT(PySequence_Fast_GET_SIZE, number(PySequence_Fast_GET_SIZE(O(0))))
SUBJECT(PyList_GET_ITEM, borrowed(PyList_GET_ITEM(O(0), AT(1))))
SUBJECT(PyTuple_GET_ITEM, borrowed(PyTuple_GET_ITEM(O(0), AT(1))))
SUBJECT(PyStructSequence_GET_ITEM, borrowed(PyStructSequence_GET_ITEM(O(0), AT(1))))
SUBJECT(PySequence_Fast_GET_ITEM, borrowed(PySequence_Fast_GET_ITEM(O(0), AT(1))))
SUBJECT(PySequence_ITEM, PySequence_ITEM(O(0), AT(1)))
SUBJECT(PyList_SET_ITEM, replace_in_List(O(0), AT(1), O(2)))
SUBJECT(PyTuple_SET_ITEM, replace_in_Tuple(O(0), AT(1), O(2)))
SUBJECT(holding_itself, holding_itself(O(0)))
SUBJECT(PyStructSequence_SET_ITEM, replace_in_StructSequence(O(0), AT(1), O(2)))
SUBJECT(filled, filled(O(0), O(1)))
SUBJECT(filled_backwards, filled_backwards(AT(0)))
SUBJECT(beyond_the_size, exchanged_beyond_the_size(O(0), O(1)))

SUBJECT(PyTuple_FromArray, from_array(O(0), O(1), AT(2)))
SUBJECT(PyList_Clear, number(PyList_Clear(O(0))))
SUBJECT(PyList_Extend, number(PyList_Extend(O(0), O(1))))
SUBJECT(PyDict_SetDefault, borrowed(PyDict_SetDefault(O(0), O(1), O(2))))
SUBJECT(PyDict_ContainsString, number(PyDict_ContainsString(O(0), S(1))))
SUBJECT(PyDict_Pop, STATUS_AND_OUT(PyDict_Pop(O(0), O(1), N(2) ? &out : NULL)))
SUBJECT(PyDict_PopString, STATUS_AND_OUT(PyDict_PopString(O(0), S(1), N(2) ? &out : NULL)))
