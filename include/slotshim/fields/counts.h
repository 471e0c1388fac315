/* Inline reference counting, by the rules of the running interpreter.
 *
 * The last reference to an object is always released by a call to the interpreter, so a reference
 * tracer sees every deallocation. The interpreter is also called in a debug build, and for an
 * object that another thread owns. */
#ifndef SLOTSHIM_FIELDS_COUNTS_H
#define SLOTSHIM_FIELDS_COUNTS_H

#include "objects.h"

#include <string.h>

/* With the GIL, only the low 32 bits of a count are changed here. Without the GIL those bits mean
 * something else, so the table (see table.h) then sets the limits for this path to 0. */
#define SLOTSHIM_COUNT(obj) SLOTSHIM_FIELD(slotshim_gil_header, obj, 0)->low

#define SLOTSHIM_BIASED(obj) SLOTSHIM_FIELD(slotshim_biased_header, obj, 0)
#define SLOTSHIM_LOCAL_COUNT(obj) SLOTSHIM_LOAD(uint32_t, SLOTSHIM_BIASED(obj)->local)
#define SLOTSHIM_SHARED_WORD(obj) SLOTSHIM_LOAD(Py_ssize_t, SLOTSHIM_BIASED(obj)->shared)

/* CPython identifies a thread by the address of its control block. */
#if !defined(Py_GIL_DISABLED)
#elif defined(_MSC_VER) && defined(_M_X64)
SLOTSHIM_BEGIN_C
unsigned __int64 __readgsqword(unsigned long);
SLOTSHIM_END_C
#  pragma intrinsic(__readgsqword)
#  define SLOTSHIM_READ_THREAD(thread) ((thread) = __readgsqword(48))
#elif !defined(__GNUC__) || SIZEOF_VOID_P < 8
#elif defined(__x86_64__) && defined(__linux__)
#  define SLOTSHIM_READ_THREAD(thread) __asm__("{movq %%fs:0, %0|mov %0, fs:[0]}" : "=r"(thread))
#elif defined(__x86_64__) && defined(_WIN32)
#  define SLOTSHIM_READ_THREAD(thread) __asm__("{movq %%gs:48, %0|mov %0, gs:[48]}" : "=r"(thread))
#elif defined(__aarch64__) && defined(__linux__)
#  define SLOTSHIM_READ_THREAD(thread) __asm__("mrs %0, tpidr_el0" : "=r"(thread))
#elif defined(__aarch64__) && defined(__APPLE__)
#  define SLOTSHIM_READ_THREAD(thread) __asm__("mrs %0, tpidrro_el0" : "=r"(thread))
#endif

#ifdef SLOTSHIM_READ_THREAD
#  define SLOTSHIM_HAS_BIASED_COUNTS slotshim_fields.has_biased_counts
#else
#  define SLOTSHIM_HAS_BIASED_COUNTS 0
#endif

SLOTSHIM_BEGIN_C

static inline int
slotshim_is_owner(PyObject *obj)
{
    uintptr_t thread = 0;
#ifdef SLOTSHIM_READ_THREAD
    SLOTSHIM_READ_THREAD(thread);
#endif
    return SLOTSHIM_LOAD(uintptr_t, SLOTSHIM_BIASED(obj)->owner) == thread;
}

#if !defined(Py_GIL_DISABLED) && SLOTSHIM_FLOOR < 0x030C0000

/* At these floors, Python.h changes the counts inline. */
static inline void
slotshim_take_reference(PyObject *obj)
{
    Py_INCREF(obj);
}

static inline void
slotshim_drop_reference(PyObject *obj)
{
    Py_DECREF(obj);
}

#else

/* In a file as large as Cython's output, gcc would stop inlining these two. */
#  if defined(SLOTSHIM_CYTHON_H) && defined(__GNUC__) && defined(__OPTIMIZE__) \
      && !defined(__OPTIMIZE_SIZE__)
#    define SLOTSHIM_COUNTING __attribute__((__always_inline__))
#  else
#    define SLOTSHIM_COUNTING
#  endif

/* This lets a loop that might call the function keep the table in registers. */
#  if defined(__GNUC__) && !defined(__clang__)
#    pragma GCC diagnostic push
#    pragma GCC diagnostic ignored "-Wredundant-decls"
PyAPI_FUNC(void) Py_IncRef(PyObject *) SLOTSHIM_LEAF;
#    pragma GCC diagnostic pop
#  endif

static inline SLOTSHIM_COUNTING void
slotshim_take_reference(PyObject *obj)
{
    uint32_t count = SLOTSHIM_LOAD(uint32_t, SLOTSHIM_COUNT(obj));
    if (SLOTSHIM_LIKELY(count < slotshim_fields.incref_below)) {
        SLOTSHIM_COUNT(obj) = count + 1;
    }
    else if (SLOTSHIM_LIKELY(SLOTSHIM_HAS_BIASED_COUNTS)) {
        count = SLOTSHIM_LOCAL_COUNT(obj) + 1;
        if (SLOTSHIM_LIKELY(count != 0 && slotshim_is_owner(obj))) {
            SLOTSHIM_STORE(uint32_t, SLOTSHIM_BIASED(obj)->local, count);
        }
        else if (count != 0) {
            Py_IncRef(obj);
        }
    }
    else if (!SLOTSHIM_LIKELY(slotshim_fields.has_immortal_counts)) {
        Py_IncRef(obj);
    }
}

static inline SLOTSHIM_COUNTING void
slotshim_drop_reference(PyObject *obj)
{
    uint32_t count = SLOTSHIM_LOAD(uint32_t, SLOTSHIM_COUNT(obj));
    if (SLOTSHIM_LIKELY(count < slotshim_fields.decref_below)) {
        if (count > 1) {
            SLOTSHIM_COUNT(obj) = count - 1;
            return;
        }
    }
    else if (SLOTSHIM_HAS_BIASED_COUNTS) {
        count = SLOTSHIM_LOCAL_COUNT(obj);
        if (count == 0xFFFFFFFF) {
            return;
        }
        if (count > 1 && SLOTSHIM_LIKELY(slotshim_is_owner(obj))) {
            SLOTSHIM_STORE(uint32_t, SLOTSHIM_BIASED(obj)->local, count - 1);
            return;
        }
    }
    else if (slotshim_fields.has_immortal_counts) {
        return;
    }
    Py_DecRef(obj);
}

#endif

static inline void
slotshim_take_optional(PyObject *obj)
{
    if (obj) {
        slotshim_take_reference(obj);
    }
}

static inline void
slotshim_drop_optional(PyObject *obj)
{
    if (obj) {
        slotshim_drop_reference(obj);
    }
}

static inline PyObject *
slotshim_new_reference(PyObject *obj)
{
    slotshim_take_reference(obj);
    return obj;
}

static inline PyObject *
slotshim_new_optional(PyObject *obj)
{
    slotshim_take_optional(obj);
    return obj;
}

static inline Py_ssize_t
slotshim_reference_count(PyObject *obj)
{
    if (slotshim_fields.count_mask) {
        size_t word;
        memcpy(&word, obj, sizeof word);
        return SLOTSHIM_CAST(Py_ssize_t, word & slotshim_fields.count_mask);
    }
    if (SLOTSHIM_HAS_BIASED_COUNTS) {
        const uint32_t local = SLOTSHIM_LOCAL_COUNT(obj);
        if (local != 0xFFFFFFFF) {
            return SLOTSHIM_CAST(Py_ssize_t, local) + (SLOTSHIM_SHARED_WORD(obj) >> 2);
        }
    }
    return SLOTSHIM_STABLE(slotshim_count_references(obj), Py_REFCNT(obj));
}

static inline void
slotshim_set_reference_count(PyObject *obj, Py_ssize_t count)
{
    SLOTSHIM_STABLE(slotshim_store_references(obj, count), Py_SET_REFCNT(obj, count));
}

SLOTSHIM_END_C

#endif
