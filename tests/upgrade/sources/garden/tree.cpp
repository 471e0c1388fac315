#include "garden.h"

namespace wood {

struct Tree {
    Plant plant;
    long rings;

    static PyTypeObject Type;
};

static PyObject *
grow(PyObject *self, PyObject *)
{
    long rings = ++reinterpret_cast<Tree *>(self)->rings;
    PyObject *cls = reinterpret_cast<PyObject *>(&Tree::Type);
    const char *name = reinterpret_cast<PyTypeObject *>(cls)->tp_name;
    return Py_BuildValue("slN", name, rings, Tree::Type.tp_base->tp_repr(self));
}

static PyMethodDef methods[] = {{"grow", grow, METH_NOARGS, R"(Adds "one /* ring.)"}, {}};

} // namespace wood

PyTypeObject wood::Tree::Type = {PyVarObject_HEAD_INIT(NULL, 0) "garden.Tree", sizeof(Tree)};

int
add_tree(PyObject *module)
{
    wood::Tree::Type.tp_flags = Py_TPFLAGS_DEFAULT;
    wood::Tree::Type.tp_methods = wood::methods;
    wood::Tree::Type.tp_base = &Plant_Type;
    if (PyType_Ready(&wood::Tree::Type) < 0) {
        return -1;
    }
    PyObject *cls = reinterpret_cast<PyObject *>(&wood::Tree::Type);
    return PyModule_AddObject(module, "Tree", Py_NewRef(cls));
}
