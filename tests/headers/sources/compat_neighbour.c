/* Includes the header NEIGHBOUR before or after slotshim_compat.h, and uses names that both have. */
#ifdef OURS_FIRST
#  include "slotshim_compat.h"
#endif

/* These two keep NumPy from warning. */
#define NPY_NO_DEPRECATED_API NPY_1_7_API_VERSION
#define NO_IMPORT_ARRAY

#include <Python.h>
#include NEIGHBOUR

#ifdef OURS_LAST
#  include "slotshim_compat.h"
#endif

#include "listing.h"

/* The first call of a function may expand differently from the later ones. */
int
find(PyObject *obj, PyObject *key, PyObject **result, PyLongExport *digits)
{
    return PyDict_GetItemRef(obj, key, result) + PyDict_GetItemRef(key, obj, result)
           + PyObject_GetOptionalAttr(obj, key, result) + PyObject_GetOptionalAttr(key, obj, result)
           + PyLong_Export(obj, digits) + PyLong_GetNativeLayout()->digit_size;
}

/* This is checked but never emitted, so the object's symbols are those of the calls above. */
static inline __attribute__((unused)) void
use_the_list(PyObject *obj)
{
#include "compat_interface.h"
}
