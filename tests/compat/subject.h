/* What the files of c/ are written with. They are compiled together, as one extension.
 *
 * `SUBJECT(name, expression)`, at the start of a line, makes a function for Python. The expression
 * reads its arguments with O, S and N, and gives a new reference or NULL. Python receives that
 * value and the class of the exception that is set, so a test sees both at once.
 */
#if defined(NATIVE)
#  include <Python.h>
#  define SlotShim_MODULE_INIT(name)
#elif defined(FULL_NAMES)
#  include "slotshim_full.h"
#else
#  include "slotshim_compat.h"
#endif

/* The object that stands for a NULL pointer in Python, as an argument and in a result. */
static PyObject *null;

/* An argument as an object, as the text of a bytes object, and as a number. */
#define O(index) object_argument(args, index)
#define S(index) (O(index) ? PyBytes_AsString(O(index)) : NULL)
#define N(index) PyLong_AsLongLong(O(index))

static inline PyObject *
object_argument(PyObject *args, Py_ssize_t index)
{
    PyObject *argument = PyTuple_GetItem(args, index);
    return argument == null ? NULL : argument;
}

/* Each of the next functions makes a result, and may be called while an exception is set. */

static inline PyObject *
borrowed(PyObject *obj)
{
    Py_IncRef(obj ? obj : null);
    return obj ? obj : null;
}

static inline PyObject *
owned(PyObject *obj)
{
    return obj ? obj : borrowed(NULL);
}

static inline PyObject *
number(long long value)
{
    return PyLong_FromLongLong(value);
}

/* Takes over both references. */
static inline PyObject *
pair(PyObject *first, PyObject *second)
{
    PyObject *both = PyTuple_New(2);
    PyTuple_SetItem(both, 0, owned(first));
    PyTuple_SetItem(both, 1, owned(second));
    return both;
}

/* For a function that returns a status and stores a new reference through `&out`. */
#define STATUS_AND_OUT(call) status_and_out(call, &out)

static inline PyObject *
status_and_out(int status, PyObject **out)
{
    return pair(number(status), *out == null ? PyUnicode_FromString("not stored") : *out);
}

/* For a function that returns nothing. */
#define VOID(call) (call, borrowed(Py_None))

/* Gives the number of collections that a call starts. `log` is a list that each one adds to. Before
 * 3.12, any new container starts one here, unless it comes from a free list. */
#define COLLECTIONS_IN(log, call) (before_collections(log), (void)(call), after_collections(log))

static PyObject *spare_lists[100];
static Py_ssize_t logged;

static inline void
before_collections(PyObject *log)
{
    for (int i = 0; i < 100; i++) {
        spare_lists[i] = PyList_New(0);
    }
    PyGC_Enable();
    logged = PyList_Size(log);
}

static inline PyObject *
after_collections(PyObject *log)
{
    const Py_ssize_t count = PyList_Size(log) - logged;
    PyGC_Disable();
    for (int i = 0; i < 100; i++) {
        Py_DecRef(spare_lists[i]);
    }
    return number(count);
}

static PyObject *
with_exception(PyObject *result)
{
    PyObject *type, *value, *traceback;
    PyErr_Fetch(&type, &value, &traceback);
    PyErr_NormalizeException(&type, &value, &traceback);
    Py_DecRef(value);
    Py_DecRef(traceback);
    return pair(result, type ? type : borrowed(Py_None));
}

#define SUBJECT(name, ...)                                            \
    static PyObject *subject_##name(PyObject *module, PyObject *args) \
    {                                                                 \
        PyObject *out = null;                                         \
        (void)module, (void)args, (void)out;                          \
        return with_exception(__VA_ARGS__);                           \
    }

/* Only code that is compiled for a debug build, or for any build, keeps its total of references. */
#if defined(Py_REF_DEBUG) || defined(SLOTSHIM_TARGET_ABI3T)
#  define COUNTS_REFERENCES 1
#else
#  define COUNTS_REFERENCES 0
#endif

static int
fill_module(PyObject *module)
{
    null = PyObject_CallObject((PyObject *)&PyBaseObject_Type, NULL);
    if (!null || PyObject_SetAttrString(module, "NULL", null) < 0) {
        return -1;
    }
    return PyModule_AddIntMacro(module, COUNTS_REFERENCES);
}

#define MODULE(...)                                                        \
    static PyMethodDef subjects[] = {__VA_ARGS__{NULL, NULL, 0, NULL}};    \
    PyABIInfo_VAR(subjects_abi);                                           \
    static PySlot subjects_slots[] = {                                     \
        PySlot_STATIC_DATA(Py_mod_abi, &subjects_abi),                     \
        PySlot_STATIC_DATA(Py_mod_methods, subjects),                      \
        PySlot_FUNC(Py_mod_exec, fill_module),                             \
        PySlot_END,                                                        \
    };                                                                     \
    PyMODEXPORT_FUNC PyModExport_subjects(void) { return subjects_slots; } \
    SlotShim_MODULE_INIT(subjects)
