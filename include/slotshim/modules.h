/* Creating and examining modules (PEP 793). */
#ifndef SLOTSHIM_MODULES_H
#define SLOTSHIM_MODULES_H

#include "base.h"

/* 3.8 does not mark the function as exported, so -fvisibility=hidden would hide it. */
#if PY_VERSION_HEX < 0x03090000 && defined(__GNUC__) && !defined(_WIN32) && !defined(__CYGWIN__)
#  undef PyMODINIT_FUNC
#  ifdef __cplusplus
#    define PyMODINIT_FUNC extern "C" __attribute__((visibility("default"))) PyObject *
#  else
#    define PyMODINIT_FUNC __attribute__((visibility("default"))) PyObject *
#  endif
#endif

/* Write this after the export hook PyModExport_<name>. It defines PyInit_<name>. */
#define SlotShim_MODULE_INIT(name) SLOTSHIM_INIT(PyInit_##name, PyModExport_##name, #name)
/* The same for a non-ASCII name: PyModExportU_<punycode> and PyInitU_<punycode>. */
#define SlotShim_MODULE_INIT_U(punycode) \
    SLOTSHIM_INIT(PyInitU_##punycode, PyModExportU_##punycode, #punycode)

/* The two above take their argument as it is written. These expand it first, so that a macro can
 * name the module, and SlotShim_MODULE_HOOK(name) is then the name of the hook. */
#define SlotShim_MODULE_INIT_EXPANDED(name) SlotShim_MODULE_INIT(name)
#define SlotShim_MODULE_INIT_U_EXPANDED(punycode) SlotShim_MODULE_INIT_U(punycode)
#define SlotShim_MODULE_HOOK(name) SLOTSHIM_PASTE_(PyModExport_, name)
#define SlotShim_MODULE_HOOK_U(punycode) SLOTSHIM_PASTE_(PyModExportU_, punycode)

#define SLOTSHIM_INIT(init, hook, name) \
    PyMODINIT_FUNC init(void);          \
    PyMODINIT_FUNC init(void) { return slotshim_init_from_hook(hook(), name); }

#if SLOTSHIM_NEEDED(15, 15)

/* A build for a stable ABI before 3.15 does not export the hook, which is not part of that ABI. */
#  undef PyMODEXPORT_FUNC
#  ifdef SLOTSHIM_EXPORTS_HOOK
#    define SLOTSHIM_HOOK Py_EXPORTED_SYMBOL PySlot *
#  elif defined(__GNUC__) && !defined(_WIN32) && !defined(__CYGWIN__)
#    define SLOTSHIM_HOOK __attribute__((visibility("hidden"))) PySlot *
#  else
#    define SLOTSHIM_HOOK PySlot *
#  endif
#  ifdef __cplusplus
#    define PyMODEXPORT_FUNC extern "C" SLOTSHIM_HOOK
#  else
#    define PyMODEXPORT_FUNC SLOTSHIM_HOOK
#  endif

struct PyABIInfo {
    uint8_t abiinfo_major_version, abiinfo_minor_version;
    uint16_t flags;
    uint32_t build_version, abi_version;
};

#  define PyABIInfo_STABLE 0x0001
#  define PyABIInfo_GIL 0x0002
#  define PyABIInfo_FREETHREADED 0x0004
#  define PyABIInfo_INTERNAL 0x0008
#  define PyABIInfo_FREETHREADING_AGNOSTIC (PyABIInfo_GIL | PyABIInfo_FREETHREADED)

#  if SLOTSHIM_OPAQUE_OBJECTS
#    define PyABIInfo_DEFAULT_FLAGS (PyABIInfo_STABLE | PyABIInfo_FREETHREADING_AGNOSTIC)
#  elif defined(Py_LIMITED_API)
#    define PyABIInfo_DEFAULT_FLAGS (PyABIInfo_STABLE | PyABIInfo_GIL)
#  elif defined(Py_GIL_DISABLED)
#    define PyABIInfo_DEFAULT_FLAGS PyABIInfo_FREETHREADED
#  else
#    define PyABIInfo_DEFAULT_FLAGS PyABIInfo_GIL
#  endif
#  define PyABIInfo_DEFAULT_ABI_VERSION SLOTSHIM_FLOOR
#  define PyABIInfo_VAR(name) \
      static PyABIInfo name = \
          {1, 0, PyABIInfo_DEFAULT_FLAGS, PY_VERSION_HEX, PyABIInfo_DEFAULT_ABI_VERSION}

#endif

/* Programs redefine the macros below in CPython's spelling, so the C casts must stay. Compilers do
 * not warn about a cast that comes from a system header. */
#ifdef __GNUC__
#  pragma GCC system_header
#endif

#ifndef Py_MOD_PER_INTERPRETER_GIL_SUPPORTED
#  define Py_MOD_MULTIPLE_INTERPRETERS_NOT_SUPPORTED ((void *)0)
#  define Py_MOD_MULTIPLE_INTERPRETERS_SUPPORTED ((void *)1)
#  define Py_MOD_PER_INTERPRETER_GIL_SUPPORTED ((void *)2)
#endif
#ifndef Py_MOD_GIL_NOT_USED
#  define Py_MOD_GIL_USED ((void *)0)
#  define Py_MOD_GIL_NOT_USED ((void *)1)
#endif

#endif
