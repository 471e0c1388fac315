/* The inline functions that threads.h puts in the place of Cython's. */
#ifndef SLOTSHIM_CYTHON_SAFE_PATHS_H
#define SLOTSHIM_CYTHON_SAFE_PATHS_H

#include <pythread.h>

SLOTSHIM_BEGIN_C

/* Gives a dead object one reference. Without the GIL, Py_SET_REFCNT would put it in the shared
 * count, and a thread that is reading a list or a dict could then take another. So this thread
 * becomes the owner instead, as it does for a finalizer. */
static inline void
slotshim_begin_dealloc(PyObject *obj)
{
#ifdef SLOTSHIM_READ_THREAD
    if (SLOTSHIM_HAS_BIASED_COUNTS) {
        uintptr_t thread;
        SLOTSHIM_READ_THREAD(thread);
        SLOTSHIM_STORE(uintptr_t, SLOTSHIM_BIASED(obj)->owner, thread);
        SLOTSHIM_STORE(uint32_t, SLOTSHIM_BIASED(obj)->local, 1);
        SLOTSHIM_STORE(Py_ssize_t, SLOTSHIM_BIASED(obj)->shared, 0);
        return;
    }
#endif
    if (SlotShim_IsFreeThreaded()) {
        /* The stable ABI's way to do that. It also takes a reference to the class. */
        PyTypeObject *cls = Py_TYPE(obj);
        PyObject_Init(obj, cls);
        if (PyType_HasFeature(cls, Py_TPFLAGS_HEAPTYPE)) {
            Py_DECREF(cls);
        }
    }
    else {
        Py_SET_REFCNT(obj, Py_REFCNT(obj) + 1);
    }
}

static inline void
slotshim_end_dealloc(PyObject *obj)
{
    Py_SET_REFCNT(obj, Py_REFCNT(obj) - 1);
}

/* Takes a lock in a thread that may or may not hold the GIL, and never waits while holding it. */
static inline void
slotshim_lock_from_anywhere(PyThread_type_lock lock)
{
    if (!PyThread_acquire_lock(lock, NOWAIT_LOCK)) {
        const PyGILState_STATE state = PyGILState_Ensure();
        Py_BEGIN_ALLOW_THREADS
        (void)PyThread_acquire_lock(lock, WAIT_LOCK);
        Py_END_ALLOW_THREADS
        PyGILState_Release(state);
    }
}

/* PyImport_AddModule. In 3.13t and 3.14.0t, two threads could each create the module, and the
 * second would free the first. So it is put into sys.modules here, in one step. */
static inline PyObject *
slotshim_add_module(const char *name)
{
    PyObject *modules = PyImport_GetModuleDict();
    if (SlotShim_IsFreeThreaded() && PyDict_CheckExact(modules)) {
        PyObject *key = PyUnicode_FromString(name);
        PyObject *module = key ? PyModule_NewObject(key) : SLOTSHIM_NULL;
        const int status = module ? PyDict_SetDefaultRef(modules, key, module, SLOTSHIM_NULL) : -1;
        Py_XDECREF(key);
        Py_XDECREF(module);
        if (status < 0) {
            return SLOTSHIM_NULL;
        }
    }
    return PyImport_AddModule(name);
}

SLOTSHIM_END_C

#endif
