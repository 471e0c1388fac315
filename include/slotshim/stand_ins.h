/* Lets a C program keep its own definition of a function that its version of CPython lacks.
 * slotshim.h includes this last, with gcc and clang and the full API.
 *
 * Each `name(...)` becomes `slotshim_own_name(...)`. That function calls slotshim's, and because it
 * is `gnu_inline`, the program may define it again, static or not. An address is always slotshim's.
 *
 * The preprocessor cannot tell a definition from `table->name(...)`, a call through a struct member
 * of that name. A program that has such a call defines SLOTSHIM_NO_STAND_INS to leave this out.
 */
#ifndef SLOTSHIM_STAND_INS_H
#define SLOTSHIM_STAND_INS_H

/* This file is made of compiler extensions, so the warnings about them say nothing. */
#pragma GCC system_header

#if PY_VERSION_HEX < 0x03090000
SLOTSHIM_DEFAULT PyObject *
slotshim_own_PyObject_CallNoArgs(PyObject *callable)
{
    return PyObject_CallObject(callable, NULL);
}
#  define slotshim_call_no_args(...) slotshim_own_PyObject_CallNoArgs(__VA_ARGS__)

SLOTSHIM_DEFAULT PyObject *
slotshim_own_PyObject_CallOneArg(PyObject *callable, PyObject *arg)
{
    return PyObject_CallFunctionObjArgs(callable, arg, (PyObject *)NULL);
}
#  define slotshim_call_one_arg(...) slotshim_own_PyObject_CallOneArg(__VA_ARGS__)

SLOTSHIM_DEFAULT int
slotshim_own_PyModule_AddType(PyObject *module, PyTypeObject *cls)
{
    return slotshim_PyModule_AddType(module, cls);
}
#  define slotshim_PyModule_AddType(...) slotshim_own_PyModule_AddType(__VA_ARGS__)

SLOTSHIM_DEFAULT PyCodeObject *
slotshim_own_PyFrame_GetCode(PyFrameObject *frame)
{
    return slotshim_PyFrame_GetCode(frame);
}
#  define slotshim_PyFrame_GetCode(...) slotshim_own_PyFrame_GetCode(__VA_ARGS__)

SLOTSHIM_DEFAULT PyFrameObject *
slotshim_own_PyFrame_GetBack(PyFrameObject *frame)
{
    return slotshim_PyFrame_GetBack(frame);
}
#  define slotshim_PyFrame_GetBack(...) slotshim_own_PyFrame_GetBack(__VA_ARGS__)

SLOTSHIM_DEFAULT PyFrameObject *
slotshim_own_PyThreadState_GetFrame(PyThreadState *state)
{
    return slotshim_PyThreadState_GetFrame(state);
}
#  define slotshim_PyThreadState_GetFrame(...) slotshim_own_PyThreadState_GetFrame(__VA_ARGS__)
#endif

#if PY_VERSION_HEX < 0x030A0000
SLOTSHIM_DEFAULT int
slotshim_own_PyModule_AddObjectRef(PyObject *module, const char *name, PyObject *value)
{
    return slotshim_PyModule_AddObjectRef(module, name, value);
}
#  define slotshim_PyModule_AddObjectRef(...) slotshim_own_PyModule_AddObjectRef(__VA_ARGS__)
#endif

#if PY_VERSION_HEX < 0x030B0000
SLOTSHIM_DEFAULT PyObject *
slotshim_own_PyType_GetModuleByDef(PyTypeObject *cls, PyModuleDef *def)
{
    return slotshim_PyType_GetModuleByDef(cls, def);
}
#  define slotshim_PyType_GetModuleByDef(...) slotshim_own_PyType_GetModuleByDef(__VA_ARGS__)
#endif

#if PY_VERSION_HEX < 0x030D0000
SLOTSHIM_DEFAULT int
slotshim_own_PyModule_Add(PyObject *module, const char *name, PyObject *value)
{
    return slotshim_PyModule_Add(module, name, value);
}
#  define slotshim_PyModule_Add(...) slotshim_own_PyModule_Add(__VA_ARGS__)
#endif

#endif
