/* Audit events. */
#ifndef SLOTSHIM_COMPAT_AUDIT_H
#define SLOTSHIM_COMPAT_AUDIT_H

#include "base.h"
#include "references.h"

#include <stdarg.h>

SLOTSHIM_BEGIN_C

#if SLOTSHIM_NEEDED(13, 13)
#  undef PySys_AuditTuple
#  define PySys_AuditTuple slotshim_PySys_AuditTuple
#endif

#if SLOTSHIM_NEEDED(8, 13)
/* An audit event's "#" formats take Py_ssize_t, whether or not PY_SSIZE_T_CLEAN is defined. */
#  if PY_VERSION_HEX < 0x030D0000 && !defined(Py_VaBuildValue)
PyAPI_FUNC(PyObject *) _Py_VaBuildValue_SizeT(const char *, va_list);
#  endif

static inline int
slotshim_PySys_Audit(const char *event, const char *format, ...)
{
    int status;
    va_list values;
    PyObject *built, *args;
    if (!format || !format[0]) {
        return slotshim_PySys_AuditTuple(event, SLOTSHIM_NULL);
    }
    va_start(values, format);
    built = _Py_VaBuildValue_SizeT(format, values);
    va_end(values);
    if (!built) {
        return -1;
    }
    args = PyTuple_Check(built) ? Py_NewRef(built) : PyTuple_Pack(1, built);
    Py_DECREF(built);
    status = args ? slotshim_PySys_AuditTuple(event, args) : -1;
    Py_XDECREF(args);
    return status;
}

#  undef PySys_Audit
#  define PySys_Audit slotshim_PySys_Audit
#endif

SLOTSHIM_END_C

#endif
