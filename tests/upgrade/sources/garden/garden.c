#include "garden.h"

static PyObject *
plant_new(PyTypeObject *cls, PyObject *args, PyObject *keywords)
{
    PyObject *label;
    (void)keywords;
    if (!PyArg_ParseTuple(args, "O", &label)) {
        return NULL;
    }
    Plant *self = (Plant *)cls->tp_alloc(cls, 0);
    if (self) {
        self->label = Py_NewRef(label);
    }
    return (PyObject *)self;
}

static void
plant_dealloc(Plant *self)
{
    Py_XDECREF(self->label);
    self->base.ob_type->tp_free(self);
}

static PyObject *
plant_repr(PyObject *self)
{
    return PyUnicode_FromFormat("<%s %R>", NAME_OF(self), ((Plant *)self)->label);
}

static PyObject *
plant_negative(PyObject *self)
{
    PyObject *label = ((Plant *)self)->label;
    if (!Py_TYPE(label)->tp_as_number || !Py_TYPE(label)->tp_as_number->nb_negative) {
        return PyUnicode_FromString(Py_TYPE(label)->tp_as_number ? "no slot" : "no table");
    }
    return Py_TYPE(label)->tp_as_number->nb_negative(label);
}

static PyNumberMethods plant_number = {.nb_negative = plant_negative};
static PyMemberDef plant_members[] = {{"label", T_OBJECT, offsetof(Plant, label), READONLY}, {0}};

PyTypeObject Kind_Type = {PyObject_HEAD_INIT(NULL) .tp_name = "garden.Kind"};

#define COMMON .tp_flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE, .tp_new = plant_new

PyTypeObject Plant_Type = {
    PyVarObject_HEAD_INIT(&Kind_Type, 0)
    "garden.Plant",
    sizeof(Plant),
    0,
    (destructor)plant_dealloc,
#ifdef NO_NUMBER
    .tp_as_number = NULL,
#else
    .tp_as_number = &plant_number,
#endif
    COMMON,
};

/* Its data is one byte, after a base whose size is odd. */
static PyTypeObject Odd_Type = {
    PyVarObject_HEAD_INIT(NULL, 0) "garden.Odd", sizeof(Plant) + 1, COMMON, .tp_base = &Plant_Type,
};
static PyTypeObject Seed_Type = {
    PyVarObject_HEAD_INIT(NULL, 0) "garden.Seed", sizeof(Plant) + 2, COMMON, .tp_base = &Odd_Type,
};

static PyObject *
spare_bytes(PyObject *module, PyObject *seed)
{
    char *data = PyObject_GetTypeData(seed, &Seed_Type);
    (void)module;
    return PyLong_FromSsize_t((char *)seed + Seed_Type.tp_basicsize - data);
}

static PyMethodDef functions[] = {{"spare_bytes", spare_bytes, METH_O}, {0}};
static PyModuleDef definition = {PyModuleDef_HEAD_INIT, "garden", NULL, -1, functions};

PyMODINIT_FUNC
PyInit_garden(void)
{
    Kind_Type.tp_base = &PyType_Type;
    Kind_Type.tp_flags = Py_TPFLAGS_DEFAULT;
    Plant_Type.tp_repr = plant_repr;
    Plant_Type.tp_members = plant_members;
    if (PyType_Ready(&Kind_Type) < 0 || PyType_Ready(&Seed_Type) < 0
        || PyDict_SetItemString(Plant_Type.tp_dict, "is_green", Py_True) < 0) {
        return NULL;
    }
    PyObject *module = PyModule_Create(&definition);
    if (!module || PyModule_AddObject(module, "Plant", Py_NewRef((PyObject *)&Plant_Type)) < 0
        || PyModule_AddObject(module, "Seed", Py_NewRef((PyObject *)&Seed_Type)) < 0
        || add_tree(module) < 0) {
        return NULL;
    }
    return module;
}
