/* Creating one ordinary class through each constructor. The loops take its tuple of bases. */
#include "bench.h"

#include <stddef.h>

typedef struct {
    double x, y;
    PyObject *label;
    int id;
} Fields;

typedef struct {
    PyObject_HEAD
    Fields fields;
} Point;

/* The class is never instantiated, so its functions need only have the right signatures. */
static PyObject *
unary(PyObject *self)
{
    Py_INCREF(self);
    return self;
}

static PyObject *
binary(PyObject *self, PyObject *Py_UNUSED(other))
{
    return unary(self);
}

static PyObject *
getter_of_self(PyObject *self, void *Py_UNUSED(closure))
{
    return unary(self);
}

static int
init(PyObject *Py_UNUSED(self), PyObject *Py_UNUSED(args), PyObject *Py_UNUSED(kwargs))
{
    return 0;
}

static PyMethodDef methods[] = {
    {"copy", binary, METH_NOARGS, "Return a copy."},
    {"scale", binary, METH_O, "Multiply by a number."},
    {"rotate", binary, METH_O, "Turn about the origin."},
    {"distance", binary, METH_O, "Return the distance to a point."},
    {"__reduce__", binary, METH_NOARGS, NULL},
    {0},
};

static PyGetSetDef getsets[] = {{"norm", getter_of_self, NULL, "The length.", NULL}, {0}};

#define MEMBERS(start, flags)                                                      \
    {                                                                              \
        {"x", Py_T_DOUBLE, (start) + offsetof(Fields, x), flags, NULL},            \
        {"y", Py_T_DOUBLE, (start) + offsetof(Fields, y), flags, NULL},            \
        {"label", Py_T_OBJECT_EX, (start) + offsetof(Fields, label), flags, NULL}, \
        {"id", Py_T_INT, (start) + offsetof(Fields, id), flags, NULL},             \
        {0},                                                                       \
    }

static PyMemberDef members[] = MEMBERS(offsetof(Point, fields), 0);
static PyMemberDef relative_members[] = MEMBERS(0, Py_RELATIVE_OFFSET);

#define NAME "geometry.Point"
#define FLAGS (Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE)
#define COMMON_SLOTS(DATA, FUNC)                                                               \
    DATA(Py_tp_doc, "Point(x, y)\n--\n\nA point in the plane."), DATA(Py_tp_methods, methods), \
    DATA(Py_tp_getset, getsets), FUNC(Py_tp_new, PyType_GenericNew), FUNC(Py_tp_init, init),   \
    FUNC(Py_tp_repr, unary), FUNC(Py_nb_add, binary), FUNC(Py_nb_negative, unary)
#define LEGACY(id, value) {id, (void *)(value)}

static PyType_Slot spec_slots[] = {COMMON_SLOTS(LEGACY, LEGACY), {Py_tp_members, members}, {0}};
static PyType_Spec spec = {NAME, sizeof(Point), 0, FLAGS, spec_slots};

static PyType_Slot relative_slots[] = {
    COMMON_SLOTS(LEGACY, LEGACY),
    {Py_tp_members, relative_members},
    {0},
};
static PyType_Spec relative_spec = {NAME, -(int)sizeof(Fields), 0, FLAGS, relative_slots};

static PyObject *
class_from_slots(PyObject *bases)
{
    PySlot slots[] = {
        PySlot_STATIC_DATA(Py_tp_name, NAME),
        PySlot_UINT64(Py_tp_flags, FLAGS),
        PySlot_DATA(Py_tp_bases, bases),
        COMMON_SLOTS(PySlot_STATIC_DATA, PySlot_FUNC),
        PySlot_SIZE(Py_tp_basicsize, sizeof(Point)),
        PySlot_STATIC_DATA(Py_tp_members, members),
        PySlot_END,
    };
    return PyType_FromSlots(slots);
}

static PyObject *
modern_class_from_slots(PyObject *bases, PyObject *module)
{
    PySlot slots[] = {
        PySlot_STATIC_DATA(Py_tp_name, NAME),
        PySlot_UINT64(Py_tp_flags, FLAGS),
        PySlot_DATA(Py_tp_bases, bases),
        COMMON_SLOTS(PySlot_STATIC_DATA, PySlot_FUNC),
        PySlot_SIZE(Py_tp_extra_basicsize, sizeof(Fields)),
        PySlot_STATIC_DATA(Py_tp_members, relative_members),
        PySlot_STATIC_DATA(Py_tp_token, &spec),
        PySlot_DATA(Py_tp_module, module),
        PySlot_END,
    };
    return PyType_FromSlots(slots);
}

LOOP(from_spec, discard(PyType_FromSpecWithBases(&spec, first)))
LOOP(from_relative_spec, discard(PyType_FromSpecWithBases(&relative_spec, first)))
LOOP(from_slots, discard(class_from_slots(first)))
LOOP(from_modern_slots, discard(modern_class_from_slots(first, second)))

#undef PyType_FromSpecWithBases
LOOP(baseline, discard(PyType_FromSpecWithBases(&spec, first)))

static PyMethodDef functions[] = {
    FUNCTION(from_spec),         FUNCTION(from_relative_spec), FUNCTION(from_slots),
    FUNCTION(from_modern_slots), FUNCTION(baseline),           {0},
};

MODULE(classes, functions)
