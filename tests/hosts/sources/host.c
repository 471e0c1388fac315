/* A program that embeds Python. host_main runs the part that its argument names. */
#include "extensibletype.h"

#include <dlfcn.h>

#include "host.h"

/* From tests/behaviour/c. */
PyMODINIT_FUNC PyInit_hooked(void);
PyMODINIT_FUNC PyInit_drafted(void);
PyMODINIT_FUNC PyInit_classic(void);
PyMODINIT_FUNC PyInit_failing(void);
PyMODINIT_FUNC PyInit_tenant(void);

static void
start(void)
{
    REQUIRE(PyImport_AppendInittab("hooked", PyInit_hooked) == 0);
    REQUIRE(PyImport_AppendInittab("drafted", PyInit_drafted) == 0);
    REQUIRE(PyImport_AppendInittab("classic", PyInit_classic) == 0);
    REQUIRE(PyImport_AppendInittab("failing", PyInit_failing) == 0);
    REQUIRE(PyImport_AppendInittab("tenant", PyInit_tenant) == 0);
    Py_Initialize();
}

static void
use_modules(void)
{
    REQUIRE(PyRun_SimpleString("import embedded") == 0);
}

static void
built_in_modules(void)
{
    start();
    use_modules();
    REQUIRE(Py_FinalizeEx() == 0);
}

static void
initialise_again(void)
{
    for (int round = 0; round < 3; round++) {
        built_in_modules();
    }
}

/* The library's first call is in a subinterpreter, which ends before the others use it. */
static void
subinterpreter_first(void)
{
    start();
    PyThreadState *first = PyThreadState_Get();
    PyThreadState *second = Py_NewInterpreter();
    REQUIRE(second);
    use_modules();
    Py_EndInterpreter(second);
    PyThreadState_Swap(first);
    use_modules();
    REQUIRE(Py_FinalizeEx() == 0);
}

/* The library has examined the interpreter before that was initialised. */
static void
call_before_initialising(void)
{
    REQUIRE(slotshim_custom_slots_of((PyObject *)&PyType_Type) == NULL);
    built_in_modules();
}

static void *
from_library(const char *name)
{
    Dl_info place;
    void *function = dlsym(RTLD_DEFAULT, name);
    REQUIRE(function && dladdr(function, &place) && strstr(place.dli_fname, "libslotshim"));
    return function;
}

/* Calls the library by CPython's names. If it forwarded to those, it would call itself. */
static void
plain_names(void)
{
    PyObject *(*from_metaclass)(PyTypeObject *, PyObject *, PyType_Spec *, PyObject *) =
        from_library("PyType_FromMetaclass");
    PyObject *(*from_slots)(PySlot *) = from_library("PyType_FromSlots");
    void *(*type_data)(PyObject *, PyObject *) = from_library("PyObject_GetTypeData");
    void *(*item_data)(PyObject *) = from_library("PyObject_GetItemData");
    Py_ssize_t (*data_size)(PyObject *) = from_library("PyType_GetTypeDataSize");

    start();
    PyType_Slot none[] = {{0}};
    PyType_Spec spec = {"host.Meta", -64, 0, Py_TPFLAGS_DEFAULT, none};
    PyObject *meta = from_metaclass(NULL, NULL, &spec, (PyObject *)&PyType_Type);
    REQUIRE(meta && data_size(meta) == 64);
    PySlot slots[] = {
        PySlot_STATIC_DATA(Py_tp_name, "host.Thing"),
        PySlot_DATA(Py_tp_metaclass, meta),
        PySlot_END,
    };
    PyObject *cls = from_slots(slots);
    REQUIRE(cls && (PyObject *)Py_TYPE(cls) == meta);
    char *end = (char *)cls + ((PyTypeObject *)meta)->tp_basicsize;
    REQUIRE(type_data(cls, meta) == end - 64 && item_data(cls) == end);
    Py_DECREF(cls);
    Py_DECREF(meta);
    use_modules();
    REQUIRE(Py_FinalizeEx() == 0);
}

int
host_main(const char *part)
{
    static const Part parts[] = {
        PART(built_in_modules), PART(initialise_again), PART(subinterpreter_first),
        PART(call_before_initialising), PART(plain_names), {0},
    };
    return run_part(parts, part);
}
