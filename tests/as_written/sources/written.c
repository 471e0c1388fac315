/* A module with a static PyModuleDef, multi-phase or with -DSINGLE_PHASE, and its first class. */
#include "written.h"

long points_freed;

static int
point_init(PyObject *self, PyObject *args, PyObject *Py_UNUSED(keywords))
{
    return PyArg_ParseTuple(args, "l", &((Point *)self)->x) ? 0 : -1;
}

static int
point_traverse(PyObject *self, visitproc visit, void *arg)
{
    Py_VISIT(((Point *)self)->dict);
    return 0;
}

static int
point_clear(PyObject *self)
{
    Py_CLEAR(((Point *)self)->dict);
    return 0;
}

static void
point_dealloc(PyObject *self)
{
    PyObject_GC_UnTrack(self);
    PyObject_ClearWeakRefs(self);
    point_clear(self);
    points_freed++;
    ((freefunc)PyType_GetSlot(Py_TYPE(self), Py_tp_free))(self);
}

static PyObject *
point_add(PyObject *left, PyObject *right)
{
    if (!PyObject_TypeCheck(left, &PointType) || !PyObject_TypeCheck(right, &PointType)) {
        Py_RETURN_NOTIMPLEMENTED;
    }
    Point *sum = (Point *)Point_def.tp_alloc(&PointType, 0);
    if (sum) {
        sum->x = ((Point *)left)->x + ((Point *)right)->x;
    }
    return sum ? &sum->ob_base : NULL;
}

static PyNumberMethods point_number = {point_add};
static PyMemberDef point_members[] = {{"x", Py_T_LONG, offsetof(Point, x), 0, NULL}, {NULL}};

SlotShim_StaticType Point_def = {
    PyVarObject_HEAD_INIT(NULL, 0)
    "written.Point", sizeof(Point), 0, point_dealloc, 0, 0, 0, 0, 0, &point_number, 0, 0, 0, 0, 0, 0,
    0, 0, Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE | Py_TPFLAGS_HAVE_GC, "A point.", point_traverse,
    point_clear, 0, offsetof(Point, weak_references), 0, 0, 0, point_members, 0, 0, 0, 0, 0,
    offsetof(Point, dict), point_init, 0, PyType_GenericNew,
};

static PyObject *
freed(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(nothing))
{
    return PyLong_FromLong(points_freed);
}

static PyObject *
set_type(PyObject *Py_UNUSED(module), PyObject *args)
{
    PyObject *obj, *cls;
    if (!PyArg_ParseTuple(args, "OO", &obj, &cls)) {
        return NULL;
    }
    PyTypeObject *old = Py_TYPE(obj);
    Py_SET_TYPE(obj, (PyTypeObject *)Py_NewRef(cls));
    return (PyObject *)old;
}

static PyObject *
fields_of(PyObject *Py_UNUSED(module), PyObject *obj)
{
    PyTypeObject *cls = (PyTypeObject *)obj;
    PyObject *name = SlotShim_TypeHeapName(cls);
    return Py_BuildValue("OnnOO", name ? name : Py_None, SlotShim_TypeBasicSize(cls),
                         SlotShim_TypeItemSize(cls), SlotShim_TypeMRO(cls), SlotShim_TypeDict(cls));
}

static PyObject *
read_definition(PyObject *Py_UNUSED(module), PyObject *other)
{
    PyModuleDef *def = PyModule_GetDef(other);
    return def ? Py_BuildValue("sni", def->m_name, def->m_size, def == PyModule_GetDef(other))
               : Py_NewRef(Py_None);
}

static PyObject *
create_module(PyObject *Py_UNUSED(module), PyObject *is_first)
{
    static PyModuleDef reused = {PyModuleDef_HEAD_INIT, NULL, NULL, -1};
    reused.m_name = is_first == Py_True ? "first" : "second";
    return PyModule_Create(&reused);
}

/* Adds the class without a reference to give away, and first takes its address without the GIL. */
static PyObject *
add_unowned(PyObject *Py_UNUSED(module), PyObject *other)
{
    static SlotShim_StaticType def = {PyVarObject_HEAD_INIT(NULL, 0) "written.Unowned"};
    Py_BEGIN_ALLOW_THREADS
    (void)SlotShim_TYPE(&def);
    Py_END_ALLOW_THREADS
    PyTypeObject *cls = SlotShim_TYPE(&def);
    return PyType_Ready(cls) < 0 || PyModule_AddObject(other, "Unowned", (PyObject *)cls) < 0
               ? NULL
               : PyWeakref_NewRef((PyObject *)cls, NULL);
}

static PyObject *
is_function(PyObject *Py_UNUSED(module), PyObject *obj)
{
    return PyBool_FromLong(PyFunction_Check(obj));
}

static PyObject *definition(PyObject *module, PyObject *cls);

static PyMethodDef methods[] = {
    {"freed", freed, METH_NOARGS, NULL},
    {"set_type", set_type, METH_VARARGS, NULL},
    {"fields_of", fields_of, METH_O, NULL},
    {"read_definition", read_definition, METH_O, NULL},
    {"create_module", create_module, METH_O, NULL},
    {"add_unowned", add_unowned, METH_O, NULL},
    {"is_function", is_function, METH_O, NULL},
    {"computed_with_a_member", computed_with_a_member, METH_NOARGS, NULL},
    {"definition", definition, METH_O, NULL},
    {"repr_is_assigned", repr_is_assigned, METH_NOARGS, NULL},
    {"ready_faulty", ready_faulty, METH_O, NULL},
    {NULL},
};

static int
execute(PyObject *module)
{
    *(long *)PyModule_GetState(module) = 7;
    /* The other file comes first, so a subclass there readies Point. */
    return add_other_classes(module) < 0 || PyModule_AddType(module, &PointType) < 0
               ? -1
               : add_heap_classes(module);
}

#ifdef SINGLE_PHASE
static PyModuleDef def = {PyModuleDef_HEAD_INIT, "written", "A module.", sizeof(long), NULL};

PyMODINIT_FUNC
PyInit_written(void)
{
    if (PyState_FindModule(&def)) {
        return Py_NewRef(PyState_FindModule(&def));
    }
    def.m_methods = methods;
    PyObject *module = PyModule_Create(&def);
    if (module && (execute(module) < 0 || PyUnstable_Module_SetGIL(module, Py_MOD_GIL_NOT_USED) < 0)) {
        Py_CLEAR(module);
    }
    return module;
}
#else
static PyModuleDef_Slot slots[] = {
    {Py_mod_exec, (void *)execute}, {Py_mod_gil, Py_MOD_GIL_NOT_USED}, {0, NULL}};
static PyModuleDef def = {PyModuleDef_HEAD_INIT, "written", "A module.", sizeof(long), methods, slots};

PyMODINIT_FUNC
PyInit_written(void)
{
    return PyModuleDef_Init(&def);
}
#endif

static PyObject *
definition(PyObject *module, PyObject *cls)
{
    PyModuleDef *own = PyModule_GetDef(module);
    PyObject *found = PyState_FindModule(&def);
    return Py_BuildValue("isnlOO", own == &def, own->m_name, own->m_size,
                         *(long *)PyModule_GetState(module), found ? found : Py_None,
                         PyType_GetModuleByDef((PyTypeObject *)cls, &def));
}
