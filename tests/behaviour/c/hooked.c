/* Several modules in one file, each with another kind of entry point. */
#include "slotshim.h"

PyABIInfo_VAR(abi_info);

static PySlot slots[7];

static int
add_class(PyObject *module)
{
    PySlot class_slots[] = {
        PySlot_PTR_STATIC(Py_tp_name, "hooked.Thing"),
        PySlot_PTR(Py_tp_flags, Py_TPFLAGS_BASETYPE),
        PySlot_PTR(Py_tp_module, module),
        PySlot_END,
    };
    if (PyModule_Add(module, "slots_address", PyLong_FromVoidPtr(slots)) < 0) {
        return -1;
    }
    return PyModule_Add(module, "Thing", PyType_FromSlots(class_slots));
}

static PySlot slots[7] = {
    PySlot_STATIC_DATA(Py_mod_abi, &abi_info),
    PySlot_DATA(Py_mod_doc, "From a hook."),
    PySlot_SIZE(Py_mod_state_size, 24),
    PySlot_FUNC(Py_mod_exec, add_class),
    PySlot_DATA(Py_mod_gil, Py_MOD_GIL_NOT_USED),
    PySlot_DATA(Py_mod_multiple_interpreters, Py_MOD_PER_INTERPRETER_GIL_SUPPORTED),
    PySlot_END,
};

PyMODEXPORT_FUNC
PyModExport_hooked(void)
{
    return slots;
}
SlotShim_MODULE_INIT(hooked)

/* "h\u00e1\u010dek" */
PyMODEXPORT_FUNC
PyModExportU_hek_ela4t(void)
{
    return slots;
}
SlotShim_MODULE_INIT_U(hek_ela4t)

PyMODEXPORT_FUNC
PyModExport_failing(void)
{
    PyErr_SetString(PyExc_KeyError, "hook failed");
    return NULL;
}
SlotShim_MODULE_INIT(failing)

PyMODINIT_FUNC
PyInit_drafted(void)
{
    PySlot own[] = {
        SlotShim_ARRAY(Py_slot_subslots, 0, slots, 6),
        SlotShim_SLOT(Py_mod_create, SlotShim_SKIP_IF_NULL, NULL),
    };
    return SlotShim_ModuleDefFromSlots(own, 2);
}

static PyModuleDef_Slot classic_slots[] = {
#ifdef Py_mod_gil
    {Py_mod_gil, Py_MOD_GIL_NOT_USED},
#endif
    {Py_mod_exec, (void *)add_class},
#ifdef Py_mod_multiple_interpreters
    {Py_mod_multiple_interpreters, Py_MOD_PER_INTERPRETER_GIL_SUPPORTED},
#endif
    {0},
};
static PyModuleDef classic = {PyModuleDef_HEAD_INIT, .m_name = "classic", .m_slots = classic_slots};

PyMODINIT_FUNC
PyInit_classic(void)
{
    return PyModuleDef_Init(&classic);
}

/* Each of the rest has a fault, which only the import may report. */
static PyABIInfo wrong_abi = {1, 0, 0, 0, 0x03020000};

#define FAULTY(name, id, value)                                                                  \
    static PySlot name##_slots[] = {                                                             \
        PySlot_STATIC_DATA(Py_slot_subslots, slots), PySlot_DATA(id, value), PySlot_END};        \
    PyMODEXPORT_FUNC PyModExport_hooked_##name(void) { return name##_slots; }                    \
    SlotShim_MODULE_INIT(hooked_##name)                                                          \
    PyMODINIT_FUNC PyInit_drafted_##name(void)                                                   \
    {                                                                                            \
        return SlotShim_ModuleDefFromSlots(name##_slots, -1);                                    \
    }                                                                                            \
    PyMODINIT_FUNC PyInit_classic_##name(void)                                                   \
    {                                                                                            \
        static PyModuleDef_Slot own[] = {                                                        \
            {Py_mod_multiple_interpreters, Py_MOD_PER_INTERPRETER_GIL_SUPPORTED}, {id, value}, {0}}; \
        static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = #name, .m_slots = own}; \
        return PyModuleDef_Init(&definition);                                                    \
    }

FAULTY(unknown, 5000, &abi_info)
FAULTY(incompatible, Py_mod_abi, &wrong_abi)

/* These raise what cannot be restated as a class and a text in UTF-8. */
PyMODEXPORT_FUNC
PyModExport_surrogate(void)
{
    PyErr_Format(PyExc_ImportError, "bad name %c", 0xDCFF);
    return NULL;
}
SlotShim_MODULE_INIT(surrogate)

PyMODEXPORT_FUNC
PyModExport_undecodable(void)
{
    (void)PyUnicode_FromString("\xFF");
    return NULL;
}
SlotShim_MODULE_INIT(undecodable)
