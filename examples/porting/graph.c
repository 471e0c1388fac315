/* A heap class with a dict and weak references, which each module keeps in its own state. */
#define SLOTSHIM_RESERVE_HEAD
#include "slotshim_compat.h"
#include <stddef.h>

typedef struct {
    PyObject_HEAD
    PyObject *value;
    PyObject *dict;
    PyObject *weaklist;
} Node;

typedef struct { PyObject *node_class; } State;

static char graph_token;

static int
node_traverse(Node *self, visitproc visit, void *arg)
{
    SlotShim_VISIT_TYPE(self);
    Py_VISIT(self->value);
    Py_VISIT(self->dict);
    return 0;
}

static int
node_clear(Node *self)
{
    Py_CLEAR(self->value);
    Py_CLEAR(self->dict);
    return 0;
}

static void
node_dealloc(Node *self)
{
    PyTypeObject *cls = Py_TYPE((PyObject *)self);
    PyObject_GC_UnTrack(self);
    if (self->weaklist != NULL) {
        PyObject_ClearWeakRefs((PyObject *)self);
    }
    node_clear(self);
    ((freefunc)PyType_GetSlot(cls, Py_tp_free))(self);
    SlotShim_RELEASE_TYPE(cls);
}

/* `self` may be an instance of a subclass, so the module is found by its token. */
static PyObject *
node_sibling(PyObject *self, PyObject *Py_UNUSED(args))
{
    PyObject *module = PyType_GetModuleByToken(Py_TYPE(self), &graph_token);
    if (module == NULL) {
        return NULL;
    }
    State *state = PyModule_GetState(module);
    PyObject *node = PyType_GenericAlloc((PyTypeObject *)state->node_class, 0);
    Py_DECREF(module);
    return node;
}

static PyMethodDef node_methods[] = {{"sibling", node_sibling, METH_NOARGS, NULL}, {0}};

static PyMemberDef node_members[] = {
    {"__dictoffset__", Py_T_PYSSIZET, offsetof(Node, dict), Py_READONLY, NULL},
    {"__weaklistoffset__", Py_T_PYSSIZET, offsetof(Node, weaklist), Py_READONLY, NULL},
    {0},
};

/* Without this, instances take attributes, but `vars(node)` fails. */
static PyGetSetDef node_getset[] = {
    {"__dict__", PyObject_GenericGetDict, PyObject_GenericSetDict, NULL, NULL},
    {0},
};

static PyObject *
make_node_class(PyObject *module)
{
    PySlot slots[] = {
        PySlot_STATIC_DATA(Py_tp_name, "graph.Node"),
        PySlot_DATA(Py_tp_module, module),
        PySlot_SIZE(Py_tp_basicsize, sizeof(Node)),
        PySlot_UINT64(Py_tp_flags, Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC
                          | Py_TPFLAGS_IMMUTABLETYPE | Py_TPFLAGS_DISALLOW_INSTANTIATION),
        PySlot_FUNC(Py_tp_traverse, node_traverse),
        PySlot_FUNC(Py_tp_clear, node_clear),
        PySlot_FUNC(Py_tp_dealloc, node_dealloc),
        PySlot_STATIC_DATA(Py_tp_methods, node_methods),
        PySlot_STATIC_DATA(Py_tp_members, node_members),
        PySlot_STATIC_DATA(Py_tp_getset, node_getset),
        PySlot_END,
    };
    return PyType_FromSlots(slots);
}

static int
graph_exec(PyObject *module)
{
    State *state = PyModule_GetState(module);
    state->node_class = make_node_class(module);
    if (state->node_class == NULL) {
        return -1;
    }
    return PyModule_Add(module, "root", PyType_GenericAlloc((PyTypeObject *)state->node_class, 0));
}

static int
graph_traverse(PyObject *module, visitproc visit, void *arg)
{
    Py_VISIT(((State *)PyModule_GetState(module))->node_class);
    return 0;
}

static int
graph_clear(PyObject *module)
{
    State *state = PyModule_GetState(module);
    Py_CLEAR(state->node_class);
    return 0;
}

static void
graph_free(void *module)
{
    graph_clear(module);
}

PyABIInfo_VAR(abi_info);

static PySlot slots[] = {
    PySlot_STATIC_DATA(Py_mod_abi, &abi_info),
    PySlot_STATIC_DATA(Py_mod_token, &graph_token),
    PySlot_SIZE(Py_mod_state_size, sizeof(State)),
    PySlot_FUNC(Py_mod_exec, graph_exec),
    PySlot_FUNC(Py_mod_state_traverse, graph_traverse),
    PySlot_FUNC(Py_mod_state_clear, graph_clear),
    PySlot_FUNC(Py_mod_state_free, graph_free),
    PySlot_END,
};

PyMODEXPORT_FUNC
PyModExport_graph(void)
{
    return slots;
}

SlotShim_MODULE_INIT(graph)
