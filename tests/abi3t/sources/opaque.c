/* Written for 3.15's abi3t. Only the include and the last lines differ under slotshim. */
#include HEADER

#include <stddef.h>

#if !defined(Py_GIL_DISABLED) || !defined(Py_TARGET_ABI3T) || !defined(Py_LIMITED_API)
#  error "abi3t defines these three for the program"
#endif

typedef struct {
    long count;
    PyObject *held;
} Counter;

static char counter_token;

static Counter *
counter_of(PyObject *self)
{
    PyTypeObject *cls;
    PyType_GetBaseByToken_DuringGC(Py_TYPE(self), &counter_token, &cls);
    return PyObject_GetTypeData_DuringGC(self, cls);
}

/* The pause between the read and the write loses counts unless the section really locks. */
static PyObject *
counter_add(PyObject *self, PyObject *other)
{
    Counter *counter = counter_of(self);
    long count;
    Py_BEGIN_CRITICAL_SECTION(self);
    count = counter->count;
    for (volatile int pause = 0; pause < 300; pause++) {
    }
    counter->count = ++count;
    Py_END_CRITICAL_SECTION();
    Py_BEGIN_CRITICAL_SECTION2(self, other);
    count = ++counter->count;
    Py_END_CRITICAL_SECTION2();
    return PyLong_FromLong(count);
}

static int
counter_traverse(PyObject *self, visitproc visit, void *arg)
{
    Py_VISIT(counter_of(self)->held);
    return 0;
}

static int
counter_clear(PyObject *self)
{
    Py_CLEAR(counter_of(self)->held);
    return 0;
}

static PyMethodDef counter_methods[] = {{"add", counter_add, METH_O, NULL}, {0}};
static PyMemberDef counter_members[] = {
    {"count", Py_T_LONG, offsetof(Counter, count), Py_RELATIVE_OFFSET, NULL},
    {"held", Py_T_OBJECT_EX, offsetof(Counter, held), Py_RELATIVE_OFFSET, NULL},
    {0},
};

/* The names of the checks that the object passes. */
static PyObject *
kinds(PyObject *Py_UNUSED(module), PyObject *obj)
{
#define KIND(check) {#check, check(obj)}
    const struct { const char *name; int holds; } checks[] = {
        KIND(PyBool_Check), KIND(PyLong_Check), KIND(PyLong_CheckExact), KIND(PyFloat_Check),
        KIND(PyList_Check), KIND(PyList_CheckExact), KIND(PyTuple_Check), KIND(PyDict_Check),
        KIND(PyUnicode_Check), KIND(PyAnySet_Check), KIND(PySet_CheckExact), KIND(PyType_Check),
        KIND(PyType_CheckExact), KIND(PyModule_Check), KIND(PyCFunction_Check), KIND(Py_IsNone),
        KIND(PyExceptionClass_Check), KIND(PyExceptionInstance_Check), KIND(PySlice_Check),
    };
    PyObject *names = PySet_New(NULL);
    for (size_t i = 0; names && i < Py_ARRAY_LENGTH(checks); i++) {
        PyObject *name = checks[i].holds ? PyUnicode_FromString(checks[i].name) : NULL;
        if (name && PySet_Add(names, name) < 0) {
            Py_CLEAR(names);
        }
        Py_XDECREF(name);
    }
    return names;
}

static PyObject *
type_of(PyObject *Py_UNUSED(module), PyObject *obj)
{
    PyTypeObject *(*through_pointer)(PyObject *) = Py_TYPE;
    if (!Py_IS_TYPE(obj, through_pointer(obj)) || !PyObject_TypeCheck(obj, &PyBaseObject_Type)) {
        Py_RETURN_NONE;
    }
    return Py_NewRef((PyObject *)Py_TYPE(obj));
}

/* Drops the last item of a list without releasing it, and returns the size before. */
static PyObject *
shorten(PyObject *Py_UNUSED(module), PyObject *list)
{
    Py_ssize_t size = Py_SIZE(list);
    Py_SET_SIZE((PyVarObject *)list, size - 1);
    return PyLong_FromSsize_t(size);
}

/* How the count changes after four references are taken, then one more is set, then all go. */
static PyObject *
count_changes(PyObject *Py_UNUSED(module), PyObject *obj)
{
    Py_ssize_t before = Py_REFCNT(obj);
    Py_INCREF(obj);
    Py_XINCREF(obj);
    PyObject *third = Py_NewRef(obj), *fourth = Py_XNewRef(obj);
    Py_ssize_t taken = Py_REFCNT(obj);
    Py_SET_REFCNT(obj, taken + 1);
    Py_ssize_t set = Py_REFCNT(obj);
    Py_SET_REFCNT(obj, taken);
    Py_DECREF(obj);
    Py_XDECREF(obj);
    Py_CLEAR(third);
    Py_CLEAR(fourth);
    return Py_BuildValue("nnn", taken - before, set - before, Py_REFCNT(obj) - before);
}

static PyObject *
is_empty(PyObject *Py_UNUSED(module), PyObject *tuple)
{
    Py_RETURN_RICHCOMPARE(Py_SIZE(tuple), 0, Py_EQ);
}

static PyMethodDef functions[] = {
    {"kinds", kinds, METH_O, NULL},
    {"type_of", type_of, METH_O, NULL},
    {"shorten", shorten, METH_O, NULL},
    {"count_changes", count_changes, METH_O, NULL},
    {"is_empty", is_empty, METH_O, NULL},
    {0},
};

static int
opaque_exec(PyObject *module)
{
    PySlot slots[] = {
        PySlot_STATIC_DATA(Py_tp_name, "opaque.Counter"),
        PySlot_SIZE(Py_tp_extra_basicsize, sizeof(Counter)),
        PySlot_UINT64(Py_tp_flags, Py_TPFLAGS_BASETYPE | Py_TPFLAGS_HAVE_GC),
        PySlot_STATIC_DATA(Py_tp_token, &counter_token),
        PySlot_STATIC_DATA(Py_tp_methods, counter_methods),
        PySlot_STATIC_DATA(Py_tp_members, counter_members),
        PySlot_FUNC(Py_tp_traverse, counter_traverse),
        PySlot_FUNC(Py_tp_clear, counter_clear),
        PySlot_END,
    };
    return PyModule_Add(module, "Counter", PyType_FromSlots(slots));
}

PyABIInfo_VAR(abi_info);

static PySlot opaque_slots[] = {
    PySlot_STATIC_DATA(Py_mod_abi, &abi_info),
    PySlot_DATA(Py_mod_gil, Py_MOD_GIL_NOT_USED),
    PySlot_STATIC_DATA(Py_mod_methods, functions),
    PySlot_FUNC(Py_mod_exec, opaque_exec),
    PySlot_END,
};

PyMODEXPORT_FUNC
PyModExport_opaque(void)
{
    return opaque_slots;
}

#ifdef SlotShim_MODULE_INIT
SlotShim_MODULE_INIT(opaque)
#endif
