/* Throws C++ exceptions from slot functions, and catches them beyond the library's frames. */
#include "slotshim.h"

#ifdef __linux__
#  include <pthread.h>
#endif

namespace {

struct Thrown {};

/* It serves as any slot or method, because it uses no argument and never returns. */
void
throws()
{
    throw Thrown();
}

typedef void *(*Function)(uintptr_t, uintptr_t, uintptr_t, uintptr_t);

struct Call {
    unsigned long long function, words[4];

    bool parse(PyObject *args)
    {
        return PyArg_ParseTuple(args, "K|KKKK", &function, words, words + 1, words + 2, words + 3);
    }
    void make() const { ((Function)(uintptr_t)function)(words[0], words[1], words[2], words[3]); }
};

/* catches(function, *words) calls a C function, and returns whether it caught an exception. */
PyObject *
catches(PyObject *, PyObject *args)
{
    Call call = {};
    if (!call.parse(args)) {
        return NULL;
    }
    try {
        call.make();
    }
    catch (const Thrown &) {
        PyErr_Clear();
        return PyBool_FromLong(1);
    }
    return PyErr_Occurred() ? NULL : PyBool_FromLong(0);
}

#ifdef __GLIBC__
/* CPython ends a daemon thread in this way, which glibc carries out by unwinding. */
void
ends_thread()
{
    PyEval_SaveThread();
    pthread_exit(NULL);
}

bool cleaned_up;

void *
call_in_thread(void *call)
{
    struct Guard {
        ~Guard() { cleaned_up = true; }
    } guard;
    PyGILState_Ensure();
    static_cast<Call *>(call)->make();
    Py_FatalError("the thread was not ended");
}

/* cleans_up(function, *words) calls a C function that ends its thread. It returns whether the
 * destructors of the caller ran. */
PyObject *
cleans_up(PyObject *, PyObject *args)
{
    Call call = {};
    pthread_t thread;
    if (!call.parse(args)) {
        return NULL;
    }
    cleaned_up = false;
    Py_BEGIN_ALLOW_THREADS
    if (pthread_create(&thread, NULL, call_in_thread, &call) == 0) {
        pthread_join(thread, NULL);
    }
    Py_END_ALLOW_THREADS
    return PyBool_FromLong(cleaned_up);
}
#endif

int
add_addresses(PyObject *module)
{
#ifdef __GLIBC__
    if (PyModule_Add(module, "ends_thread", PyLong_FromVoidPtr((void *)ends_thread)) < 0) {
        return -1;
    }
#endif
    return PyModule_Add(module, "throws", PyLong_FromVoidPtr((void *)throws));
}

PyMethodDef methods[] = {
    {"catches", catches, METH_VARARGS, NULL},
#ifdef __GLIBC__
    {"cleans_up", cleans_up, METH_VARARGS, NULL},
#endif
    {NULL, NULL, 0, NULL},
};
PyModuleDef_Slot slots[] = {{Py_mod_exec, (void *)add_addresses}, {0, NULL}};
PyModuleDef definition = {
    PyModuleDef_HEAD_INIT, "thrower", NULL, 0, methods, slots, NULL, NULL, NULL,
};

}

PyMODINIT_FUNC
PyInit_thrower(void)
{
    return PyModuleDef_Init(&definition);
}
