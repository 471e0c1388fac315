/* With gcc and clang, keeps slotshim's functions in use after pythoncapi_compat.h.
 *
 * From the start of that header, the first `name(...)` is either its definition or, if this copy
 * has none, a call. So it becomes `slotshim_spare_name(...)`, which can be both defined and called.
 * Every later one is a call of the function `slotshim_shared_name`.
 */
#ifndef SLOTSHIM_SPARE_NAMES_H
#define SLOTSHIM_SPARE_NAMES_H

/* This file is made of compiler extensions, so the warnings about them say nothing. */
#pragma GCC system_header

/* In C++, a global function may take a name that a using-directive provides. In C, a function may
 * replace one that is `gnu_inline`. */
#ifdef __cplusplus
namespace slotshim_spares {}
using namespace slotshim_spares;
#  define SLOTSHIM_REPLACEABLE(function) \
      extern "C++" { namespace slotshim_spares { static inline function } }
#else
#  define SLOTSHIM_REPLACEABLE(function) SLOTSHIM_DEFAULT function
#endif

#define SLOTSHIM_QUOTE(text) #text
#define SLOTSHIM_SHARE(result, name, parameters, body)                      \
    SLOTSHIM_SAVE(SLOTSHIM_QUOTE(slotshim_shared_##name))                   \
    SLOTSHIM_REPLACEABLE(result slotshim_spare_##name parameters { body; }) \
    static inline result slotshim_shared_##name parameters { body; }

SLOTSHIM_SHARE(int, PyModule_Add, (PyObject *module, const char *name, PyObject *value),
               return slotshim_PyModule_Add(module, name, value))
SLOTSHIM_SHARE(int, PyModule_AddObjectRef, (PyObject *module, const char *name, PyObject *value),
               return slotshim_PyModule_AddObjectRef(module, name, value))
SLOTSHIM_SHARE(int, PyModule_AddType, (PyObject *module, PyTypeObject *cls),
               return slotshim_PyModule_AddType(module, cls))
SLOTSHIM_SHARE(int, PyObject_VisitManagedDict, (PyObject *obj, visitproc visit, void *arg),
               return slotshim_PyObject_VisitManagedDict(obj, visit, arg))
SLOTSHIM_SHARE(void, PyObject_ClearManagedDict, (PyObject *obj),
               slotshim_PyObject_ClearManagedDict(obj))
SLOTSHIM_SHARE(PyObject *, PyObject_CallNoArgs, (PyObject *callable),
               return PyObject_CallObject(callable, NULL))
SLOTSHIM_SHARE(PyObject *, PyObject_CallOneArg, (PyObject *callable, PyObject *arg),
               return PyObject_CallFunctionObjArgs(callable, arg, (PyObject *)NULL))
SLOTSHIM_SHARE(PyCodeObject *, PyFrame_GetCode, (PyFrameObject *frame),
               return slotshim_PyFrame_GetCode(frame))
SLOTSHIM_SHARE(PyFrameObject *, PyFrame_GetBack, (PyFrameObject *frame),
               return slotshim_PyFrame_GetBack(frame))
SLOTSHIM_SHARE(PyFrameObject *, PyThreadState_GetFrame, (PyThreadState *state),
               return slotshim_PyThreadState_GetFrame(state))
SLOTSHIM_SHARE(uint64_t, PyThreadState_GetID, (PyThreadState *state),
               return slotshim_PyThreadState_GetID(state))
SLOTSHIM_SHARE(PyInterpreterState *, PyThreadState_GetInterpreter, (PyThreadState *state),
               return slotshim_PyThreadState_GetInterpreter(state))

/* Each of these macros withdraws itself when it is first expanded. */
#define SLOTSHIM_SPARE(name) \
    SLOTSHIM_RESTORE(SLOTSHIM_QUOTE(slotshim_shared_##name)) slotshim_spare_##name

#define slotshim_shared_PyModule_Add(...) SLOTSHIM_SPARE(PyModule_Add)(__VA_ARGS__)
#define slotshim_shared_PyModule_AddObjectRef(...) \
    SLOTSHIM_SPARE(PyModule_AddObjectRef)(__VA_ARGS__)
#define slotshim_shared_PyModule_AddType(...) SLOTSHIM_SPARE(PyModule_AddType)(__VA_ARGS__)
#define slotshim_shared_PyObject_VisitManagedDict(...) \
    SLOTSHIM_SPARE(PyObject_VisitManagedDict)(__VA_ARGS__)
#define slotshim_shared_PyObject_ClearManagedDict(...) \
    SLOTSHIM_SPARE(PyObject_ClearManagedDict)(__VA_ARGS__)
#define slotshim_shared_PyObject_CallNoArgs(...) SLOTSHIM_SPARE(PyObject_CallNoArgs)(__VA_ARGS__)
#define slotshim_shared_PyObject_CallOneArg(...) SLOTSHIM_SPARE(PyObject_CallOneArg)(__VA_ARGS__)
#define slotshim_shared_PyFrame_GetCode(...) SLOTSHIM_SPARE(PyFrame_GetCode)(__VA_ARGS__)
#define slotshim_shared_PyFrame_GetBack(...) SLOTSHIM_SPARE(PyFrame_GetBack)(__VA_ARGS__)
#define slotshim_shared_PyThreadState_GetFrame(...) \
    SLOTSHIM_SPARE(PyThreadState_GetFrame)(__VA_ARGS__)
#define slotshim_shared_PyThreadState_GetID(...) SLOTSHIM_SPARE(PyThreadState_GetID)(__VA_ARGS__)
#define slotshim_shared_PyThreadState_GetInterpreter(...) \
    SLOTSHIM_SPARE(PyThreadState_GetInterpreter)(__VA_ARGS__)

#endif
