/* Makes static classes on demand. Under the limited API, which has none, the module is empty. */
#include "extensibletype.h"

#ifndef Py_LIMITED_API
static int
traverse_nothing(PyObject *Py_UNUSED(self), visitproc Py_UNUSED(visit), void *Py_UNUSED(arg))
{
    return 0;
}

static void
dealloc_weak(PyObject *self)
{
    PyObject_GC_UnTrack(self);
    PyObject_ClearWeakRefs(self);
    Py_TYPE(self)->tp_free(self);
}

/* Memory that is never freed is as good as static, and valgrind knows where it ends. */
static PyTypeObject *
allocate(size_t size, PyObject *base)
{
    static PyTypeObject blank = {PyVarObject_HEAD_INIT(NULL, 0).tp_name = "statics.Static"};
    PyTypeObject *cls = calloc(1, size);
    if (!cls) {
        Py_FatalError("out of memory");
    }
    *cls = blank;
    cls->tp_flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE;
    cls->tp_new = PyType_GenericNew;
    cls->tp_base = (PyTypeObject *)base;
    return cls;
}

static PyObject *
finish(PyTypeObject *cls, int status)
{
    return status < 0 ? NULL : Py_BuildValue("O", cls);
}

/* plain(base, flags=0, basicsize=0, itemsize=0, ready=True). An unready class comes back as its address. */
static PyObject *
plain(PyObject *Py_UNUSED(module), PyObject *args)
{
    PyObject *base;
    unsigned long flags = 0;
    Py_ssize_t basicsize = 0, itemsize = 0;
    int ready = 1;
    if (!PyArg_ParseTuple(args, "O|knnp", &base, &flags, &basicsize, &itemsize, &ready)) {
        return NULL;
    }
    PyTypeObject *cls = allocate(sizeof(PyTypeObject), base);
    cls->tp_flags |= flags;
    cls->tp_basicsize = basicsize;
    cls->tp_itemsize = itemsize;
    if (flags & Py_TPFLAGS_HAVE_GC) {
        cls->tp_traverse = traverse_nothing;
        cls->tp_dealloc = dealloc_weak;
    }
    int status = ready ? PyType_Ready(cls) : 0;
    /* A class that posed as a heap class must stop before the collector sees it. */
    cls->tp_flags &= ~Py_TPFLAGS_HEAPTYPE;
    return ready ? finish(cls, status) : PyLong_FromVoidPtr(cls);
}

/* with_metaclass() readies a class before its static metaclass, and returns it. */
static PyObject *
with_metaclass(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(args))
{
    PyTypeObject *metaclass = allocate(sizeof(PyTypeObject), (PyObject *)&PyType_Type);
    PyTypeObject *cls = allocate(sizeof(PyTypeObject), NULL);
    Py_SET_TYPE((PyObject *)cls, metaclass);
    /* Old debug builds assert on the size of such a class before they inherit it. */
    cls->tp_basicsize = sizeof(PyObject);
    return finish(cls, PyType_Ready(cls) < 0 ? -1 : PyType_Ready(metaclass));
}

/* by_hand(base, flags, basicsize, tp_traverse) fills in a heap class as binding generators do. */
static PyObject *
by_hand(PyObject *Py_UNUSED(module), PyObject *args)
{
    PyObject *base;
    unsigned long flags;
    Py_ssize_t basicsize;
    unsigned long long traverse;
    if (!PyArg_ParseTuple(args, "OknK", &base, &flags, &basicsize, &traverse)) {
        return NULL;
    }
    PyObject *name = PyUnicode_FromString("ByHand");
    PyHeapTypeObject *heap = name ? (PyHeapTypeObject *)PyType_GenericAlloc(&PyType_Type, 0) : NULL;
    if (!heap) {
        Py_XDECREF(name);
        return NULL;
    }
    PyTypeObject *cls = &heap->ht_type;
    cls->tp_flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HEAPTYPE | flags;
    Py_INCREF(name);
    heap->ht_name = heap->ht_qualname = name;
    cls->tp_name = "ByHand";
    Py_INCREF(base);
    cls->tp_base = (PyTypeObject *)base;
    cls->tp_basicsize = basicsize;
    cls->tp_traverse = (traverseproc)(uintptr_t)traverse;
    PyObject *result = finish(cls, PyType_Ready(cls));
    Py_DECREF(cls);
    return result;
}

/* extensible(base, address of the table, count, size of the table) readies the class twice. */
static PyObject *
extensible(PyObject *Py_UNUSED(module), PyObject *args)
{
    PyObject *base;
    unsigned long long table;
    Py_ssize_t count, size;
    if (!PyArg_ParseTuple(args, "OKnn", &base, &table, &count, &size)) {
        return NULL;
    }
    PyTypeObject *cls = allocate(sizeof(PyHeapExtensibleTypeObject), base);
    PyHeapExtensibleTypeObject *type = (PyHeapExtensibleTypeObject *)cls;
    type->etp_count = count;
    type->etp_custom_slot_table = (PyCustomSlot *)(uintptr_t)table;
    int status = PyExtensibleType_Ready(type, size);
    return finish(cls, status < 0 ? status : PyExtensibleType_Ready(type, size));
}
#endif

static PyMethodDef methods[] = {
#ifndef Py_LIMITED_API
    {"plain", plain, METH_VARARGS, NULL},
    {"with_metaclass", with_metaclass, METH_NOARGS, NULL},
    {"by_hand", by_hand, METH_VARARGS, NULL},
    {"extensible", extensible, METH_VARARGS, NULL},
#endif
    {0},
};
static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "statics", .m_methods = methods};

PyMODINIT_FUNC
PyInit_statics(void)
{
    return PyModuleDef_Init(&definition);
}
