/* Static classes in several styles. The tests compare this module before and after an upgrade. */
#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <stddef.h>

typedef struct {
    PyObject_HEAD
    PyObject *dict;
    PyObject *weaklist;
} Shape;

typedef struct {
    Shape shape;
    PyObject *label;
} Square;

typedef struct {
    PyObject_HEAD
    PyObject *next;
} Link;

static PyTypeObject Shape_Type;

#define Shape_Check(op) PyObject_TypeCheck(op, &Shape_Type)

static int
shape_traverse(Shape *self, visitproc visit, void *arg)
{
    Py_VISIT(self->dict);
    return 0;
}

static int
shape_clear(Shape *self)
{
    Py_CLEAR(self->dict);
    return 0;
}

static void
shape_dealloc(Shape *self)
{
    PyObject_GC_UnTrack(self);
    if (self->weaklist != NULL) {
        PyObject_ClearWeakRefs((PyObject *)self);
    }
    shape_clear(self);
    Py_TYPE(self)->tp_free(self); /* the last use of self */
}

static PyObject *
shape_add(PyObject *left, PyObject *right)
{
    return Py_BuildValue("is", Shape_Check(left), right->ob_type->tp_name);
}

static int
shape_bool(PyObject *Py_UNUSED(self))
{
    return 0;
}

static int
shape_buffer(PyObject *self, Py_buffer *view, int flags)
{
    static char bytes[] = "abc";
    return PyBuffer_FillInfo(view, self, bytes, 3, 1, flags);
}

static PyNumberMethods shape_as_number = {
    shape_add, /* nb_add */
    0, 0,
#if PY_MAJOR_VERSION < 3
    0, /* nb_divide */
#endif
    0, 0, 0, 0, 0, 0,
    /* Shapes are never true. */
    shape_bool,
};

static PyBufferProcs shape_as_buffer = {shape_buffer, NULL};

static PyTypeObject Shape_Type = {
    PyVarObject_HEAD_INIT(NULL, 0)
    "shapes.Shape",            /* tp_name */
    sizeof(Shape),             /* tp_basicsize */
    0,                         /* tp_itemsize */
    (destructor)shape_dealloc, /* tp_dealloc */
    0, 0, 0, 0, 0,
    &shape_as_number,          /* tp_as_number */
    0, 0, 0, 0, 0, 0, 0,
    &shape_as_buffer,          /* tp_as_buffer */
#if PY_VERSION_HEX >= 0x030A0000
    Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE | Py_TPFLAGS_HAVE_GC | Py_TPFLAGS_SEQUENCE,
#else
    Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE | Py_TPFLAGS_HAVE_GC,
#endif
    "Shape()\n--\n\nA shape.", /* shown by help() */
    (traverseproc)shape_traverse,
    (inquiry)shape_clear,
    0,
    offsetof(Shape, weaklist),
    0, 0, 0, 0, 0, 0, 0, 0, 0,
    offsetof(Shape, dict),
};

static int
square_traverse(PyObject *self, visitproc visit, void *arg)
{
    Square *square = (Square *)self;
    Py_VISIT(square->label);
    return Shape_Type.tp_traverse(self, visit, arg);
}

static void
square_dealloc(Square *self)
{
    PyObject_GC_UnTrack(self);
    Py_CLEAR(self->label);
    shape_dealloc((Shape *)self);
}

static PyObject *
square_reduce(PyObject *self, PyObject *Py_UNUSED(args))
{
    return Py_BuildValue("O()", Py_TYPE(self));
}

static PyMethodDef square_methods[] = {
    {"__reduce__", square_reduce, METH_NOARGS, NULL},
    {NULL, NULL, 0, NULL},
};

static PyTypeObject Square_Type = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "shapes.Square",
    .tp_basicsize = sizeof(Square),
    .tp_flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE | Py_TPFLAGS_HAVE_GC,
    .tp_traverse = square_traverse,
    .tp_dealloc = (destructor)square_dealloc,
    .tp_methods = square_methods,
};

/* This class inherits everything. */
static PyTypeObject Circle_Type = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "shapes.Circle",
    .tp_base = &Shape_Type,
};

static int
link_traverse(Link *self, visitproc visit, void *arg)
{
    Py_VISIT(self->next);
    return 0;
}

static void
link_dealloc(Link *self)
{
    PyObject_GC_UnTrack(self);
    Py_TRASHCAN_BEGIN(self, link_dealloc)
    Py_DECREF(self->next);
    PyObject_GC_Del(self);
    Py_TRASHCAN_END
}

/* Python cannot call this class, and its name has no module. */
static PyTypeObject Link_Type = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "link",
    .tp_basicsize = sizeof(Link),
    .tp_flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC,
    .tp_traverse = (traverseproc)link_traverse,
    .tp_dealloc = (destructor)link_dealloc,
};

static PyObject *
link_repr(PyObject *self)
{
    return PyUnicode_FromFormat("<a %s>", Py_TYPE(self)->tp_name);
}

static PyObject *
make_link(PyObject *Py_UNUSED(module), PyObject *next)
{
    Link *link = PyObject_GC_New(Link, &Link_Type);
    if (link != NULL) {
        Py_INCREF(next);
        link->next = next;
        PyObject_GC_Track(link);
    }
    return (PyObject *)link;
}

static PyMethodDef functions[] = {{"link", make_link, METH_O, NULL}, {NULL, NULL, 0, NULL}};

static struct PyModuleDef definition = {PyModuleDef_HEAD_INIT, "shapes", "Shapes.", -1, functions};

static int
add(PyObject *module, const char *name, PyTypeObject *cls)
{
    if (PyType_Ready(cls) < 0) {
        return -1;
    }
    Py_INCREF(cls);
    return PyModule_AddObject(module, name, (PyObject *)cls);
}

PyMODINIT_FUNC
PyInit_shapes(void)
{
    PyObject *module = PyModule_Create(&definition);
    if (module == NULL) {
        return NULL;
    }
    Shape_Type.tp_new = PyType_GenericNew;
    Square_Type.tp_base = &Shape_Type;
    Link_Type.tp_repr = link_repr;
    if (add(module, "Shape", &Shape_Type) < 0 || add(module, "Square", &Square_Type) < 0
        || add(module, "Circle", &Circle_Type) < 0 || PyType_Ready(&Link_Type) < 0) {
        goto error;
    }
    return module;
error:
    Py_DECREF(module);
    return NULL;
}
