/* With SLOTSHIM_RESERVE_HEAD, lets source written for abi3 run unchanged in the abi3t mode.
 *
 * abi3t_target.h has enlarged PyObject and PyModuleDef. Here the functions that take a size or a
 * definition are replaced, so that the library can allow for that. slotshim.h includes this
 * last. */
#ifndef SLOTSHIM_RESERVED_HEAD_H
#define SLOTSHIM_RESERVED_HEAD_H

/* Outside a system header, gcc warns when a plain `inline` function calls a static one. */
#ifdef __GNUC__
#  pragma GCC system_header
#endif

/* NumPy's objects have the interpreter's own header, so these structs would misplace each field. */
#define SLOTSHIM_NUMPY(name) \
    SLOTSHIM_FORBIDDEN("NumPy's headers cannot be used with SLOTSHIM_RESERVE_HEAD; use abi3") name
#define PyArrayObject_fields SLOTSHIM_NUMPY(PyArrayObject_fields)
#define PyBoolScalarObject SLOTSHIM_NUMPY(PyBoolScalarObject)

/* Everything before m_name is zero. The library uses that space to build the definition that the
 * interpreter reads, so the two have the same address. */
#if PY_VERSION_HEX < 0x030C0000
#  define PyModuleDef_HEAD_INIT {{0, {SLOTSHIM_NULL}}, SLOTSHIM_NULL, 0, {SLOTSHIM_NULL}}
#else
#  define PyModuleDef_HEAD_INIT {{{0}, {SLOTSHIM_NULL}}, SLOTSHIM_NULL, 0, {SLOTSHIM_NULL}}
#endif

#define Py_SET_TYPE(obj, cls) slotshim_set_type(_PyObject_CAST(obj), cls)

SLOTSHIM_BEGIN_C

#define SLOTSHIM_UNFOLDS(def) (slotshim_unfold_def(def, sizeof(PyObject)) == 0)

static inline PyObject *
slotshim_reserved_Create2(PyModuleDef *def, int version)
{
    return SLOTSHIM_UNFOLDS(def) ? PyModule_Create2(def, version) : SLOTSHIM_NULL;
}

static inline PyObject *
slotshim_reserved_DefInit(PyModuleDef *def)
{
    return SLOTSHIM_UNFOLDS(def) ? PyModuleDef_Init(def) : SLOTSHIM_NULL;
}

static inline PyObject *
slotshim_reserved_FromDefAndSpec2(PyModuleDef *def, PyObject *spec, int version)
{
    return SLOTSHIM_UNFOLDS(def) ? PyModule_FromDefAndSpec2(def, spec, version) : SLOTSHIM_NULL;
}

static inline int
slotshim_reserved_ExecDef(PyObject *module, PyModuleDef *def)
{
    return SLOTSHIM_UNFOLDS(def) ? PyModule_ExecDef(module, def) : -1;
}

static inline PyModuleDef *
slotshim_reserved_GetDef(PyObject *module)
{
    return slotshim_enlarged_def(PyModule_GetDef(module), sizeof(PyObject));
}

static inline PyObject *
slotshim_reserved_FromMetaclass(PyTypeObject *metaclass, PyObject *module, PyType_Spec *spec,
                                PyObject *bases)
{
    return slotshim_reserved_from_spec(metaclass, module, spec, bases, 0, sizeof(PyObject));
}

static inline PyObject *
slotshim_reserved_FromModuleAndSpec(PyObject *module, PyType_Spec *spec, PyObject *bases)
{
    return slotshim_reserved_from_spec(SLOTSHIM_NULL, module, spec, bases, 1, sizeof(PyObject));
}

static inline PyObject *
slotshim_reserved_FromSpecWithBases(PyType_Spec *spec, PyObject *bases)
{
    return slotshim_reserved_FromModuleAndSpec(SLOTSHIM_NULL, spec, bases);
}

static inline PyObject *
slotshim_reserved_FromSpec(PyType_Spec *spec)
{
    return slotshim_reserved_FromSpecWithBases(spec, SLOTSHIM_NULL);
}

static inline PyObject *
slotshim_reserved_FromSlots(PySlot *slots)
{
    return slotshim_reserved_from_slots(slots, -1, 0, sizeof(PyObject));
}

static inline PyObject *
slotshim_reserved_TypeFromSlots(const PySlot *slots, Py_ssize_t count)
{
    return slotshim_reserved_from_slots(slots, count, 1, sizeof(PyObject));
}

SLOTSHIM_END_C

#undef PyModuleDef_Init
#undef PyModule_FromDefAndSpec2
#undef PyModule_ExecDef
#undef PyModule_GetDef
#undef PyType_FromMetaclass
#undef PyType_FromModuleAndSpec
#undef PyType_FromSpecWithBases
#undef PyType_FromSpec
#undef PyType_FromSlots
#define PyModule_Create2 slotshim_reserved_Create2
#define PyModuleDef_Init slotshim_reserved_DefInit
#define PyModule_FromDefAndSpec2 slotshim_reserved_FromDefAndSpec2
#define PyModule_ExecDef slotshim_reserved_ExecDef
#define PyModule_GetDef slotshim_reserved_GetDef
#define PyType_FromMetaclass slotshim_reserved_FromMetaclass
#define PyType_FromModuleAndSpec slotshim_reserved_FromModuleAndSpec
#define PyType_FromSpecWithBases slotshim_reserved_FromSpecWithBases
#define PyType_FromSpec slotshim_reserved_FromSpec
#define PyType_FromSlots slotshim_reserved_FromSlots
#define SlotShim_TypeFromSlots slotshim_reserved_TypeFromSlots

#endif
