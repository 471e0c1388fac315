/* Uses every name of slotshim_full.h, as C or as C++, alone or beside the header NEIGHBOUR. */
#ifdef OURS_LAST
#  include NEIGHBOUR
#endif
#include "slotshim_full.h"
#ifdef OURS_FIRST
#  include NEIGHBOUR
#endif

#include <datetime.h>

#include "listing.h"

/* CPython deprecates _PyUnicodeWriter. */
#ifdef __GNUC__
#  pragma GCC diagnostic ignored "-Wdeprecated-declarations"
#endif

/* Older versions have some of these functions only as macros, or with other qualifiers. An older
 * copy of pythoncapi_compat.h lacks the writers, which are then its affair. */
#if !defined(Py_LIMITED_API) && PY_VERSION_HEX < 0x030F0000
#  undef FUNCTION
#  define FUNCTION(result, name, ...)
#endif

int use_the_list(PyObject *obj, PyUnicodeObject *text);

int
use_the_list(PyObject *obj, PyUnicodeObject *text)
{
#include "full_interface.h"

    /* As in the full API, these take a pointer to any kind of object at every floor. */
    Py_INCREF(text);
    Py_XDECREF(text);
    VALUE(PyObject *, PyObject_CallOneArg(Py_NewRef(text), obj))
    VALUE(void *, PyObject_GetItemData(obj))
    VALUE(int, PyDict_Pop(obj, obj, NULL) + PyDict_Pop(obj, obj, NULL) + PyLong_IsZero(obj))
    return PyUnicode_Check(text) && PyUnicode_GET_LENGTH(text) == Py_REFCNT(text);
}
