/* Functions and descriptors that are made from a PyMethodDef. */

static PyObject *
defining_echo(PyObject *self, PyTypeObject *cls, PyObject *const *values, Py_ssize_t count,
              PyObject *names)
{
    return pair(pair(borrowed(self), borrowed((PyObject *)cls)),
                pair(borrowed(count ? values[count - 1] : NULL), borrowed(names)));
}

static PyObject *
plain_echo(PyObject *self, PyObject *value)
{
    return pair(borrowed(self), borrowed(value));
}

/* A lasting definition with these flags. Without METH_METHOD, only METH_O suits its function. */
static PyMethodDef *
method_with(long long flags)
{
    static PyMethodDef all[2 * METH_METHOD];
    const PyCMethod defining = defining_echo;
    PyCFunction function = flags & METH_METHOD ? (PyCFunction)(void (*)(void))defining : plain_echo;
    all[flags] = (PyMethodDef){"echo", function, (int)flags, NULL};
    return all + flags;
}

SUBJECT(PyCMethod_New, PyCMethod_New(method_with(N(0)), O(1), O(2), (PyTypeObject *)O(3)))
SUBJECT(PyCFunction_NewEx, PyCFunction_NewEx(method_with(N(0)), O(1), O(2)))
SUBJECT(PyDescr_NewMethod, PyDescr_NewMethod((PyTypeObject *)O(1), method_with(N(0))))
SUBJECT(PyDescr_NewClassMethod, PyDescr_NewClassMethod((PyTypeObject *)O(1), method_with(N(0))))
SUBJECT(PyCFunction_CheckExact, number(PyCFunction_CheckExact(O(0))))
