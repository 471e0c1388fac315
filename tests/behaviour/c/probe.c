/* Hands the tests the address of each name as this build's header maps it, and the slot functions
 * that cannot be written in Python. */
#include "extensibletype.h"

#ifndef PROBE
#  define PROBE probe
#endif
#define TEXT_(name) #name
#define TEXT(name) TEXT_(name)

/* The token of a class whose type data starts with one object reference. */
static char holder_token;
static long found_in_dealloc;

static int
traverse_managed(PyObject *self, visitproc visit, void *arg)
{
    SlotShim_VISIT_TYPE(self);
    return PyObject_VisitManagedDict(self, visit, arg);
}

static int
clear_managed(PyObject *self)
{
    PyObject_ClearManagedDict(self);
    return 0;
}

static int
traverse_type(PyObject *self, visitproc visit, void *arg)
{
    SlotShim_VISIT_TYPE(self);
    return 0;
}

static PyObject **
held_by(PyObject *self)
{
    PyTypeObject *cls;
    if (PyType_GetBaseByToken_DuringGC(Py_TYPE(self), &holder_token, &cls) != 1) {
        Py_FatalError("the holder's class was not found");
    }
    return (PyObject **)PyObject_GetTypeData_DuringGC(self, cls);
}

static int
traverse_holder(PyObject *self, visitproc visit, void *arg)
{
    Py_VISIT(*held_by(self));
    return traverse_type(self, visit, arg);
}

static int
clear_holder(PyObject *self)
{
    PyObject **held = held_by(self);
    Py_CLEAR(*held);
    return 0;
}

static void
free_instance(PyObject *self)
{
    PyTypeObject *cls = Py_TYPE(self);
    ((freefunc)PyType_GetSlot(cls, Py_tp_free))(self);
    Py_DECREF(cls);
}

static void
dealloc_holder(PyObject *self)
{
    PyObject_GC_UnTrack(self);
    found_in_dealloc += PyType_GetBaseByToken(Py_TYPE(self), &holder_token, NULL);
    clear_holder(self);
    free_instance(self);
}

static void
dealloc_managed(PyObject *self)
{
    PyObject_GC_UnTrack(self);
    PyObject_ClearManagedDict(self);
    free_instance(self);
}

static void
dealloc_bare(PyObject *self)
{
    PyObject_GC_UnTrack(self);
    free_instance(self);
}

/* Allocates without tp_alloc, and so without zeroing. A negative count means no items. */
static PyObject *
allocate_gc(PyTypeObject *cls, Py_ssize_t count)
{
    PyObject *obj = count < 0 ? PyObject_GC_New(PyObject, cls)
                              : (PyObject *)PyObject_GC_NewVar(PyVarObject, cls, count);
    if (obj) {
        PyObject_GC_Track(obj);
    }
    return obj;
}

static PyObject *
say_first(PyObject *Py_UNUSED(self))
{
    return PyUnicode_FromString("first");
}

static PyObject *
say_second(PyObject *Py_UNUSED(self))
{
    return PyUnicode_FromString("second");
}

static PyObject *
count_arguments(PyObject *Py_UNUSED(self), PyObject *const *Py_UNUSED(args), size_t count,
                PyObject *Py_UNUSED(names))
{
    return PyLong_FromSize_t(count & (SIZE_MAX >> 1));
}

/* Module hooks, for state that starts with one object reference. */
static long execs, frees, hooks_without_state;

static PyObject **
state_of(PyObject *module)
{
    PyObject **state = (PyObject **)PyModule_GetState_DuringGC(module);
    hooks_without_state += !state;
    return state;
}

static int
exec_counting(PyObject *Py_UNUSED(module))
{
    execs++;
    return 0;
}

static int
exec_failing(PyObject *Py_UNUSED(module))
{
    PyErr_SetString(PyExc_KeyError, "exec failed");
    return -1;
}

static int
exec_holding_self(PyObject *module)
{
    Py_INCREF(module);
    *state_of(module) = module;
    return 0;
}

static int
traverse_state(PyObject *module, visitproc visit, void *arg)
{
    PyObject **state = state_of(module);
    Py_VISIT(state ? *state : NULL);
    return 0;
}

static int
clear_state(PyObject *module)
{
    PyObject **state = state_of(module);
    if (state) {
        Py_CLEAR(*state);
    }
    return 0;
}

static void
free_state(void *module)
{
    frees++;
    clear_state((PyObject *)module);
}

/* Calls spec.create(address of the definition). */
static PyObject *
create_from_spec(PyObject *spec, PyModuleDef *def)
{
    return PyObject_CallMethod(spec, "create", "N", PyLong_FromVoidPtr(def));
}

PyABIInfo_VAR(abi_info);

/* On Windows, a constant table would hold the address of a stub that jumps to CPython's function.
 * Adding this keeps the table from being constant. */
static volatile uintptr_t zero;

#define ADDRESS(name) {#name, (uintptr_t)&name + zero}
#define NUMBER(name) {#name, (uintptr_t)(name)}

static PyObject *
names(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(args))
{
    const struct { const char *name; uintptr_t value; } table[] = {
        ADDRESS(PyType_FromSpec), ADDRESS(PyType_FromSpecWithBases),
        ADDRESS(PyType_FromModuleAndSpec), ADDRESS(PyType_FromMetaclass),
        ADDRESS(PyType_FromSlots), ADDRESS(PyType_GetSlot), ADDRESS(PyType_GenericAlloc),
        ADDRESS(PyObject_GetTypeData), ADDRESS(PyObject_GetTypeData_DuringGC),
        ADDRESS(PyObject_GetItemData), ADDRESS(PyObject_GetItemData_DuringGC),
        ADDRESS(PyType_GetTypeDataSize), ADDRESS(PyObject_ClearManagedDict),
        ADDRESS(PyType_GetModule), ADDRESS(PyType_GetModule_DuringGC),
        ADDRESS(PyType_GetModuleState), ADDRESS(PyType_GetModuleState_DuringGC),
        ADDRESS(PyType_GetModuleByDef), ADDRESS(PyType_GetModuleByToken),
        ADDRESS(PyType_GetModuleByToken_DuringGC), ADDRESS(PyType_GetBaseByToken),
        ADDRESS(PyType_GetBaseByToken_DuringGC), ADDRESS(PyModule_FromSlotsAndSpec),
        ADDRESS(PyModule_Exec), ADDRESS(PyModule_GetDef), ADDRESS(PyModule_GetState),
        ADDRESS(PyModule_GetState_DuringGC), ADDRESS(PyModule_GetToken),
        ADDRESS(PyModule_GetToken_DuringGC), ADDRESS(PyModule_GetStateSize),
        ADDRESS(PyModule_Add), ADDRESS(PyModule_AddObjectRef), ADDRESS(PyModule_AddType),
        ADDRESS(PyModuleDef_Init), ADDRESS(PyModule_FromDefAndSpec2), ADDRESS(PyModule_ExecDef),
        ADDRESS(PyABIInfo_Check), ADDRESS(SlotShim_TypeFromSlots),
        ADDRESS(SlotShim_ModuleFromSlots), ADDRESS(SlotShim_ModuleDefFromSlots),
        ADDRESS(PyExtensibleType_Import), ADDRESS(PyObject_CallNoArgs),
        ADDRESS(PyObject_CallOneArg), ADDRESS(PyFrame_GetCode), ADDRESS(PyFrame_GetBack),
        ADDRESS(PyThreadState_Get), ADDRESS(PyThreadState_GetFrame), ADDRESS(PyThreadState_GetID),
        ADDRESS(PyThreadState_GetInterpreter), ADDRESS(PyInterpreterState_GetID),
        ADDRESS(PyType_Ready), ADDRESS(PyObject_VisitManagedDict),
        ADDRESS(SlotShim_KeyBind), ADDRESS(SlotShim_SelfData), ADDRESS(SlotShim_FindData),

        ADDRESS(holder_token), ADDRESS(found_in_dealloc), ADDRESS(traverse_managed),
        ADDRESS(clear_managed), ADDRESS(dealloc_managed), ADDRESS(traverse_type),
        ADDRESS(traverse_holder), ADDRESS(clear_holder), ADDRESS(dealloc_holder),
        ADDRESS(say_first), ADDRESS(say_second), ADDRESS(count_arguments), ADDRESS(execs),
        ADDRESS(frees), ADDRESS(hooks_without_state), ADDRESS(exec_counting),
        ADDRESS(exec_failing), ADDRESS(exec_holding_self), ADDRESS(traverse_state),
        ADDRESS(clear_state), ADDRESS(free_state), ADDRESS(create_from_spec), ADDRESS(abi_info),
        ADDRESS(allocate_gc), ADDRESS(dealloc_bare),

        NUMBER(SLOTSHIM_FLOOR), NUMBER(SLOTSHIM_ALIGN),
    };
    PyObject *result = PyDict_New();
    for (size_t i = 0; result && i < sizeof table / sizeof *table; i++) {
        PyObject *value = PyLong_FromSize_t(table[i].value);
        if (!value || PyDict_SetItemString(result, table[i].name, value) < 0) {
            Py_CLEAR(result);
        }
        Py_XDECREF(value);
    }
    return result;
}

typedef void *(*Function)(void *, void *, void *, void *);

/* between(before, after, function, *words): calls before(), a C function and after(), with no
 * allocation of its own in between. Returns the function's result as an integer. */
static PyObject *
between(PyObject *Py_UNUSED(module), PyObject *args)
{
    PyObject *before, *after, *type, *value, *traceback;
    unsigned long long function, words[4] = {0};
    if (!PyArg_ParseTuple(args, "OOK|KKKK", &before, &after, &function, words, words + 1,
                          words + 2, words + 3)) {
        return NULL;
    }
    /* An exception from before() is left pending for the function. */
    Py_XDECREF(PyObject_CallNoArgs(before));
    void *result = ((Function)(uintptr_t)function)(
        (void *)(uintptr_t)words[0], (void *)(uintptr_t)words[1], (void *)(uintptr_t)words[2],
        (void *)(uintptr_t)words[3]);
    PyErr_Fetch(&type, &value, &traceback);
    Py_XDECREF(PyObject_CallNoArgs(after));
    PyErr_NormalizeException(&type, &value, &traceback);
    PyObject *outcome = Py_BuildValue("NO", PyLong_FromVoidPtr(result), value ? value : Py_None);
    Py_XDECREF(type);
    Py_XDECREF(value);
    Py_XDECREF(traceback);
    return outcome;
}

/* set_header(obj, cls, size, references): PEP 620's setters. Returns the count that it saw. */
static PyObject *
set_header(PyObject *Py_UNUSED(module), PyObject *args)
{
    PyObject *obj, *cls;
    Py_ssize_t size, added;
    if (!PyArg_ParseTuple(args, "OOnn", &obj, &cls, &size, &added)) {
        return NULL;
    }
    Py_ssize_t before = Py_REFCNT(obj);
    Py_SET_REFCNT(obj, before + added);
    added = Py_REFCNT(obj) - before;
    Py_SET_REFCNT(obj, before);
    if (cls != Py_None) {
        Py_SET_TYPE(obj, (PyTypeObject *)cls);
        Py_SET_SIZE((PyVarObject *)obj, size);
    }
    return PyLong_FromSsize_t(added);
}

static PyMethodDef methods[] = {
    {"names", names, METH_NOARGS, NULL},
    {"between", between, METH_VARARGS, NULL},
    {"set_header", set_header, METH_VARARGS, NULL},
    {0},
};

/* It uses the interpreter's own constructor, so that a test can watch the library's first call. */
#undef PyModuleDef_Init
static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = TEXT(PROBE), .m_methods = methods};

PyMODINIT_FUNC
SLOTSHIM_PASTE(PyInit_, PROBE)(void)
{
    return PyModuleDef_Init(&definition);
}
