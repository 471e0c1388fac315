/* A module in C or C++ whose header is forced in. Most functions give a result and a count of
 * calls. */

SLOTSHIM_BEGIN_C

#include "counters.h"

extern int early_answers;

/* `work` comes between two readings of the counter, which the compiler must not move. */
#define COUNTED(name, work)                                                    \
    static PyObject *name(PyObject *module, PyObject *obj)                     \
    {                                                                          \
        const long before = *(volatile long *)&calls;                          \
        volatile long result = (long)(work);                                   \
        __asm__ volatile("" : : "r"(module) : "memory");                       \
        return Py_BuildValue("ll", result, *(volatile long *)&calls - before); \
    }

COUNTED(kind, PyList_Check(obj) + 2 * PyUnicode_Check(obj) + 4 * PyType_Check(obj) + 8 * PyTuple_CheckExact(obj))
COUNTED(size, Py_SIZE(obj))
COUNTED(count, Py_REFCNT(obj))
COUNTED(incref, (Py_INCREF(obj), 0))
COUNTED(decref, (Py_DECREF(obj), 0))

#ifdef SLOTSHIM_FULL_H
/* For a list of an int, a float and a str. */
COUNTED(getters, PyLong_AsLong(PyList_GetItem(obj, 0)) + PyFloat_AsDouble(PyList_GET_ITEM(obj, 1))
                     + PyUnicode_GetLength(PyList_GET_ITEM(obj, 2)) + PyUnicode_GET_LENGTH(PyList_GET_ITEM(obj, 2))
                     + !PyType_GetSlot(Py_TYPE(obj), Py_sq_item))
COUNTED(is_free_threaded, ((void)obj, SlotShim_IsFreeThreaded()))
COUNTED(set_gil, PyUnstable_Module_SetGIL(obj, Py_MOD_GIL_NOT_USED))
#endif

static PyObject *watched;
static int endings;

static int
trace(PyObject *obj, int event, void *data)
{
    (void)data;
    endings += obj == watched && event == 1;
    return 0;
}

int PyRefTracer_SetTracer(int (*)(PyObject *, int, void *), void *) __attribute__((weak));

/* Gives how often a reference tracer sees a list end. It needs 3.13. */
static PyObject *
make_and_drop(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(args))
{
    watched = PyList_New(0);
    endings = 0;
    PyRefTracer_SetTracer(trace, NULL);
    Py_INCREF(watched);
    Py_DECREF(watched);
    Py_DECREF(watched);
    PyRefTracer_SetTracer(NULL, NULL);
    return PyLong_FromLong(endings);
}

/* Takes and drops many references to each item of a tuple. */
static PyObject *
juggle(PyObject *Py_UNUSED(module), PyObject *tuple)
{
    for (int round = 0; round < 400; round++) {
        for (Py_ssize_t i = 0; i < Py_SIZE(tuple); i++) {
            PyObject *volatile item = PyTuple_GetItem(tuple, i);
            if (round % 8 < 4) {
                Py_INCREF(item);
            }
            else {
                Py_DECREF(item);
            }
        }
    }
    return PyLong_FromLong(0);
}

/* With the GIL, what our two macros and the interpreter's functions make of a first word. */
static PyObject *
changes_from(PyObject *Py_UNUSED(module), PyObject *number)
{
    PyObject *obj = PyList_New(0);
    volatile Py_ssize_t *word = (Py_ssize_t *)(void *)obj;
    const Py_ssize_t original = *word, start = PyLong_AsSsize_t(number);
    Py_ssize_t after[4];
    for (int i = 0; i < 4; i++) {
        *word = start;
        __asm__ volatile("" : : : "memory");
        i == 0 ? Py_INCREF(obj) : i == 1 ? Py_DECREF(obj) : i == 2 ? Py_IncRef(obj)
               : Py_DecRef(obj);
        __asm__ volatile("" : : : "memory");
        after[i] = *word;
    }
    *word = original;
    Py_DecRef(obj);
    return Py_BuildValue("(nn)(nn)", after[0], after[1], after[2], after[3]);
}

#ifndef UNLINKED
static SlotShim_Key key;

COUNTED(data_offset,
        SlotShim_FindData(obj, &key) ? (char *)SlotShim_FindData(obj, &key) - (char *)obj : -1)

/* Makes a class with the key, which belongs to the module or to none. */
static PyObject *
make_class(PyObject *module, PyObject *has_module)
{
    PyType_Slot slots[] = {{Py_tp_token, &key}, {0, NULL}};
    PyType_Spec spec = {"reader.Keyed", -8, 0, Py_TPFLAGS_BASETYPE, slots};
    PyObject *cls = PyType_FromModuleAndSpec(has_module == Py_True ? module : NULL, &spec, NULL);
    if (cls && SlotShim_KeyBind(&key, cls) < 0) {
        Py_CLEAR(cls);
    }
    return cls;
}
#endif

#define METHOD(name) {#name, name, METH_O, NULL}

static PyMethodDef methods[] = {
    METHOD(kind), METHOD(size), METHOD(count), METHOD(incref), METHOD(decref), METHOD(juggle),
    METHOD(make_and_drop),
    METHOD(changes_from),
#ifdef SLOTSHIM_FULL_H
    METHOD(getters), METHOD(is_free_threaded), METHOD(set_gil),
#endif
#ifndef UNLINKED
    METHOD(data_offset), METHOD(make_class),
#endif
    {NULL, NULL, 0, NULL},
};

static int
describe(PyObject *module)
{
#ifdef SLOTSHIM_TARGET_ABI3T
    const int replaces_counts = 1;
#else
    const int replaces_counts = SLOTSHIM_FLOOR >= 0x030C0000;
#endif
    return PyModule_AddIntMacro(module, early_answers) | PyModule_AddIntMacro(module,
                                                                              replaces_counts);
}

SLOTSHIM_END_C

#ifdef UNLINKED
static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "reader", .m_methods = methods};

PyMODINIT_FUNC
PyInit_reader(void)
{
    PyObject *module = PyModule_Create(&definition);
    return module && describe(module) == 0 ? module : NULL;
}
#else
PyABIInfo_VAR(abi_info);

static PySlot module_slots[] = {
    SlotShim_SLOT(Py_mod_abi, PySlot_STATIC, &abi_info),
    SlotShim_SLOT(Py_mod_gil, 0, Py_MOD_GIL_NOT_USED),
    SlotShim_SLOT(Py_mod_methods, PySlot_STATIC, methods),
    SlotShim_SLOT(Py_mod_exec, 0, describe),
    SlotShim_SLOT(Py_slot_end, 0, NULL),
};

PyMODEXPORT_FUNC
PyModExport_reader(void)
{
    return module_slots;
}

SlotShim_MODULE_INIT(reader)
#endif
