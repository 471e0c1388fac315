/* An exec slot throws, and the caller of PyModule_ExecDef catches. */
#include "slotshim.h"

static int
throws(PyObject *)
{
    throw 42;
}

static PyModuleDef_Slot slots[] = {
    {Py_mod_exec, reinterpret_cast<void *>(throws)},
    {Py_mod_gil, Py_MOD_GIL_NOT_USED},
    {0, nullptr},
};
static PyModuleDef definition = {
    PyModuleDef_HEAD_INIT, "catcher", nullptr, 0, nullptr, slots, nullptr, nullptr, nullptr,
};

extern "C" int
caught(PyObject *module)
{
    try {
        return PyModule_ExecDef(module, &definition);
    }
    catch (int thrown) {
        return thrown;
    }
}
