/* An extension module that uses every name of slotshim_compat.h, as C or as C++. */
#include "slotshim_compat.h"

#include "listing.h"

Py_IMPORTED_SYMBOL int imported(void);
Py_LOCAL_SYMBOL Py_NO_INLINE int local(void);

static inline Py_ALWAYS_INLINE int
inlined(void)
{
    return 0;
}

/* Nothing calls this function. It is exported so that the linker keeps what it uses. */
Py_EXPORTED_SYMBOL int
use_the_list(PyObject *obj)
{
#include "compat_interface.h"
    return inlined();
}

PyABIInfo_VAR(abi_info);

static PySlot slots[] = {
    SlotShim_SLOT(Py_mod_abi, PySlot_STATIC, &abi_info),
    SlotShim_SLOT(Py_slot_end, 0, NULL),
};

PyMODEXPORT_FUNC
PyModExport_compat(void)
{
    return slots;
}

SlotShim_MODULE_INIT(compat)
