/* Lets a module cimport `cpython.datetime`.
 *
 * Cython passes the size of each struct when it imports the classes, and skips its check for a size
 * of 0. The structs get that size only after the module's own code, so a `cdef class` that extends
 * one of them still does not compile. */
#ifndef SLOTSHIM_CYTHON_DATES_H
#define SLOTSHIM_CYTHON_DATES_H

#define SLOTSHIM_WITHOUT_SIZE(name) __extension__ struct slotshim_##name { char slotshim_none[0]; };
#define SLOTSHIM_DATES_AFTER_CODE                                                     \
    SLOTSHIM_WITHOUT_SIZE(PyDateTime_Date) SLOTSHIM_WITHOUT_SIZE(PyDateTime_DateTime) \
    SLOTSHIM_WITHOUT_SIZE(PyDateTime_Time) SLOTSHIM_WITHOUT_SIZE(PyDateTime_Delta)    \
    SLOTSHIM_WITHOUT_SIZE(PyDateTime_TZInfo)

#endif
