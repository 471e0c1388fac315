/* An instance's class, its dict, its members, and what the collector knows about it. */

SUBJECT(Py_IS_TYPE, number(Py_IS_TYPE(O(0), (PyTypeObject *)O(1))))
SUBJECT(PyObject_GenericGetDict, PyObject_GenericGetDict(O(0), NULL))
SUBJECT(PyObject_GC_IsTracked, number(PyObject_GC_IsTracked(O(0))))
SUBJECT(PyObject_GC_IsFinalized, number(PyObject_GC_IsFinalized(O(0))))

/* Gives an object of a Python class a count of 0, as its tp_dealloc finds it, for the call. */
static PyObject *
finalize_new_instance(PyObject *cls)
{
    PyObject *obj = PyObject_CallObject(cls, NULL);
    Py_SET_REFCNT(obj, 0);
    const int status = PyObject_CallFinalizerFromDealloc(obj);
    Py_SET_REFCNT(obj, Py_REFCNT(obj) + 1);
    Py_DecRef(obj);
    return number(status);
}

SUBJECT(PyObject_CallFinalizerFromDealloc, finalize_new_instance(O(0)))

/* Stores a value in a member of that kind, and reads the member back. */
static PyObject *
through_member(int kind, int flags, PyObject *value)
{
    /* A free-threaded build takes the lock in the object's header, so there is room for one. */
    struct {
        void *header[8];
        union { PyObject *obj; double real; long long integer; } field;
    } holder = {{NULL}, {.integer = 0}};
    PyMemberDef member = {"member", kind, sizeof holder.header, flags, NULL};
    if (PyMember_SetOne((char *)&holder, &member, value) < 0) {
        return NULL;
    }
    PyObject *result = PyMember_GetOne((const char *)&holder, &member);
    if (kind == Py_T_OBJECT_EX) {
        Py_DecRef(holder.field.obj);
    }
    return result;
}

SUBJECT(PyMember_SetOne, through_member((int)N(0), (int)N(1), O(2)))
