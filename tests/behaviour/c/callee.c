/* Methods, slots and tables that are written with the names of slotshim_compat.h. The tests make
 * classes of them, through the addresses that names() gives. */
#include "slotshim_compat.h"

#include <stddef.h>

static PyObject *
or_none(PyObject *obj)
{
    return obj ? obj : Py_None;
}

/* Returns (self, positional count, all arguments, keyword names). NULL shows as None. */
static PyObject *
echo_keywords(PyObject *self, PyObject *const *args, Py_ssize_t count, PyObject *names)
{
    const Py_ssize_t length = count + (names ? PyTuple_Size(names) : 0);
    PyObject *all = PyTuple_New(length);
    for (Py_ssize_t i = 0; all && i < length; i++) {
        Py_INCREF(args[i]);
        PyTuple_SetItem(all, i, args[i]);
    }
    return Py_BuildValue("OnNO", or_none(self), count, all, or_none(names));
}

static PyObject *
echo_fast(PyObject *self, PyObject *const *args, Py_ssize_t count)
{
    return echo_keywords(self, args, count, NULL);
}

/* Returns the defining class, and what echo_keywords returns. */
static PyObject *
echo_method(PyObject *self, PyTypeObject *cls, PyObject *const *args, Py_ssize_t count,
            PyObject *names)
{
    return Py_BuildValue("ON", cls, echo_keywords(self, args, count, names));
}

/* self.relay(name) is getattr(self, name)(name), with no Python frame in between. */
static PyObject *
relay(PyObject *self, PyTypeObject *Py_UNUSED(cls), PyObject *const *args,
      Py_ssize_t Py_UNUSED(count), PyObject *Py_UNUSED(names))
{
    PyObject *both[] = {self, args[0]};
    return PyObject_VectorcallMethod(args[0], both, 2, NULL);
}

/* The conditional holds each function to the type that the header gives for its convention. */
#define AS(type, function) (PyCFunction)(void (*)(void))(1 ? function : (type)NULL)
#define DEFINING (METH_METHOD | METH_FASTCALL | METH_KEYWORDS)

static PyMethodDef method_table[] = {
    {"method", AS(PyCMethod, echo_method), DEFINING, "method($self, a, /)\n--\n\nEchoes."},
    {"on_class", AS(PyCMethod, echo_method), DEFINING | METH_CLASS, NULL},
    {"relay", AS(PyCMethod, relay), DEFINING, NULL},
    {"fast", AS(PyCFunctionFast, echo_fast), METH_FASTCALL, NULL},
    {"keywords", AS(PyCFunctionFastWithKeywords, echo_keywords), METH_FASTCALL | METH_KEYWORDS,
     NULL},
    {"__class_getitem__", Py_GenericAlias, METH_O | METH_CLASS, NULL},
    {0},
};

static PyGetSetDef dict_table[] = {
    {"__dict__", PyObject_GenericGetDict, PyObject_GenericSetDict, NULL, NULL},
    {0},
};

/* The instances of the classes that take the slots below. */
typedef struct {
    PyObject_HEAD
    vectorcallfunc vectorcall;
    int exports;
    char bytes[4];
} Instance;

/* Returns whether the caller lent the word before the arguments, and what echo_keywords returns. */
static PyObject *
echo_vector(PyObject *self, PyObject *const *args, size_t nargsf, PyObject *names)
{
    return Py_BuildValue("NN", PyBool_FromLong((nargsf & PY_VECTORCALL_ARGUMENTS_OFFSET) != 0),
                         echo_keywords(self, args, PyVectorcall_NARGS(nargsf), names));
}

static int
init_callable(PyObject *self, PyObject *Py_UNUSED(args), PyObject *Py_UNUSED(keywords))
{
    ((Instance *)self)->vectorcall = echo_vector;
    return 0;
}

/* Breaks the rule that a call either gives a result or raises: with an argument it does both. */
static PyObject *
misbehave(PyObject *Py_UNUSED(module), PyObject *argument)
{
    if (argument == Py_None) {
        return NULL;
    }
    PyErr_SetNone(PyExc_ValueError);
    Py_INCREF(argument);
    return argument;
}

static int
get_buffer(PyObject *self, Py_buffer *view, int flags)
{
    Instance *instance = (Instance *)self;
    if (PyBuffer_FillInfo(view, self, instance->bytes, sizeof instance->bytes, 0, flags) < 0) {
        return -1;
    }
    Py_BEGIN_CRITICAL_SECTION(self);
    instance->exports++;
    Py_END_CRITICAL_SECTION();
    return 0;
}

static void
release_buffer(PyObject *self, Py_buffer *Py_UNUSED(view))
{
    Py_BEGIN_CRITICAL_SECTION(self);
    ((Instance *)self)->exports--;
    Py_END_CRITICAL_SECTION();
}

/* Calls self.finalize(). */
static void
finalize(PyObject *self)
{
    Py_XDECREF(PyObject_CallMethod(self, "finalize", NULL));
}

static long freed;

static void
dealloc_finalizing(PyObject *self)
{
    if (PyObject_CallFinalizerFromDealloc(self) < 0) {
        return;
    }
    PyObject *cls = (PyObject *)Py_TYPE(self);
    PyObject_GC_UnTrack(self);
    PyObject_GC_Del(self);
    Py_DECREF(cls);
    freed++;
}

/* call(function, argument): a vectorcall that lends the word before the argument. */
static PyObject *
call(PyObject *Py_UNUSED(module), PyObject *const *args, Py_ssize_t Py_UNUSED(count))
{
    PyObject *room[] = {NULL, args[1]};
    return PyObject_Vectorcall(args[0], room + 1, 1 | PY_VECTORCALL_ARGUMENTS_OFFSET, NULL);
}

static volatile long total;

/* add(count, a[, b]): counts up in a section on one object or two, in steps that are not atomic. */
static PyObject *
add(PyObject *Py_UNUSED(module), PyObject *args)
{
    long count;
    PyObject *a, *b = NULL;
    if (!PyArg_ParseTuple(args, "lO|O", &count, &a, &b)) {
        return NULL;
    }
    while (count-- > 0) {
        if (b) {
            Py_BEGIN_CRITICAL_SECTION2(a, b);
            total = total + 1;
            Py_END_CRITICAL_SECTION2();
        }
        else {
            Py_BEGIN_CRITICAL_SECTION(a);
            total = total + 1;
            Py_END_CRITICAL_SECTION();
        }
    }
    Py_RETURN_NONE;
}

/* As add(), through the library's functions, which the header names only for a
 * limited build without the GIL. */
static PyObject *
add_through_library(PyObject *Py_UNUSED(module), PyObject *args)
{
    long count;
    PyObject *a, *b = NULL;
    if (!PyArg_ParseTuple(args, "lO|O", &count, &a, &b)) {
        return NULL;
    }
    while (count-- > 0) {
        if (b) {
            PyCriticalSection2 section;
            slotshim_PyCriticalSection2_Begin(&section, a, b);
            total = total + 1;
            slotshim_PyCriticalSection2_End(&section);
        }
        else {
            PyCriticalSection section;
            slotshim_PyCriticalSection_Begin(&section, a);
            total = total + 1;
            slotshim_PyCriticalSection_End(&section);
        }
    }
    Py_RETURN_NONE;
}

#ifndef Py_LIMITED_API
static PyTypeObject static_base = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "callee.StaticBase",
    .tp_flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE,
    .tp_methods = method_table,
    .tp_new = PyType_GenericNew,
};

static PyTypeObject static_class = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "callee.Static",
    .tp_flags = Py_TPFLAGS_DEFAULT,
    .tp_base = &static_base,
};
#endif

#define ADDRESS(name) {#name, (uintptr_t)&name}
#define NUMBER(name, value) {#name, (uintptr_t)(value)}

static PyObject *
names(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(args))
{
    const struct { const char *name; uintptr_t value; } table[] = {
        ADDRESS(PyCMethod_New), ADDRESS(PyCFunction_NewEx), ADDRESS(PyDescr_NewMethod),
        ADDRESS(PyDescr_NewClassMethod), ADDRESS(PyVectorcall_Call), ADDRESS(PyType_Freeze),
        ADDRESS(PyObject_GC_IsFinalized),

        ADDRESS(method_table), ADDRESS(dict_table), ADDRESS(echo_method), ADDRESS(init_callable),
        ADDRESS(finalize), ADDRESS(dealloc_finalizing), ADDRESS(freed), ADDRESS(total),
#ifndef Py_LIMITED_API
        ADDRESS(static_class),
#endif
        NUMBER(get_buffer, AS(getbufferproc, get_buffer)),
        NUMBER(release_buffer, AS(releasebufferproc, release_buffer)),
        NUMBER(size, sizeof(Instance)), NUMBER(exports, offsetof(Instance, exports)),
        NUMBER(vectorcall, offsetof(Instance, vectorcall)),
        NUMBER(vectorcall_flag, Py_TPFLAGS_HAVE_VECTORCALL),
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

static PyMethodDef functions[] = {
    {"names", names, METH_NOARGS, NULL},
    {"call", AS(PyCFunctionFast, call), METH_FASTCALL, NULL},
    {"misbehave", misbehave, METH_O, NULL},
    {"add", add, METH_VARARGS, NULL},
    {"add_through_library", add_through_library, METH_VARARGS, NULL},
    {0},
};

static PyModuleDef_Slot slots[] = {{Py_mod_gil, Py_MOD_GIL_NOT_USED}, {0}};

static PyModuleDef definition = {
    PyModuleDef_HEAD_INIT, .m_name = "callee", .m_methods = functions, .m_slots = slots,
};

PyMODINIT_FUNC
PyInit_callee(void)
{
    return PyModuleDef_Init(&definition);
}
