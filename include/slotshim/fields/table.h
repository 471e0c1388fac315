/* The table that says where the running interpreter keeps the fields of its objects.
 *
 * Each translation unit has a table, which the library fills when the binary is loaded. It stays
 * empty on a CPython after 3.15. Code that reads a field tests the table first, and falls back on
 * stable ABI calls if it is empty. So an empty table is slower, but never wrong. Include base.h
 * before any header of this folder. */
#ifndef SLOTSHIM_FIELDS_TABLE_H
#define SLOTSHIM_FIELDS_TABLE_H

#include "structs.h"

/* What differs between the builds of 3.8 to 3.15. Offsets are in bytes from an object's start. */
struct SlotShim_FieldTable {
    size_t header;       /* sizeof(PyObject) */
    size_t tuple_items;  /* a tuple's first item */
    size_t token;        /* a heap class's token, from 3.14 */
    size_t record_token; /* before that, the token in the class's record (see keys.h) */
    size_t text_state;   /* the byte of a str that has the bits named below */
    size_t ascii_data;   /* the characters of a compact ASCII str */
    size_t compact_data; /* those of another compact str; any other str has a pointer there */
    size_t count_mask;   /* with the GIL, the bits of the first word that count references */

    /* These four are 0 if every change of a reference count needs a call. */
    uint32_t incref_below, decref_below; /* with the GIL: the counts that can change inline */
    uint32_t has_immortal_counts;        /* a higher count needs no change at all */
    uint32_t has_biased_counts;          /* there is no GIL */

    /* One of these two is set if an int's digits have 30 bits. */
    uint32_t has_signed_ints; /* before 3.12 */
    uint32_t has_tagged_ints;

    uint32_t kind_bits, kind_shift, compact_bit, ascii_bit;

    /* Where each slot ID is stored: the index of a word in the class and, if that word points to a
     * struct of slots, the index of a word in that struct. Both start at 1; in the class, that is
     * tp_name. */
    struct {
        uint8_t in_class, in_struct;
    } slot_paths[96];
};

SLOTSHIM_BEGIN_C

/* Nothing takes the table's address, so compilers know that a store through a pointer cannot change
 * it, and keep it in registers. With Microsoft's linker, the whole binary shares one table. */
#ifdef _MSC_VER
extern SlotShim_FieldTable slotshim_fields;
__declspec(selectany) SlotShim_FieldTable slotshim_fields;
#else
static SlotShim_FieldTable slotshim_fields;
#endif

static inline void
slotshim_fill_fields(const SlotShim_FieldTable *table)
{
    if (table) {
        slotshim_fields = *table;
    }
}

SLOTSHIM_END_C

#define SLOTSHIM_HAS_FIELDS SLOTSHIM_LIKELY(slotshim_fields.header)

/* In a limited API build, Py_GIL_DISABLED means that the binary runs with and without the GIL. */
#ifdef Py_GIL_DISABLED
#  define SLOTSHIM_HEADER slotshim_fields.header
#else
#  define SLOTSHIM_HEADER sizeof(PyObject)
#endif

/* An object's fields, as the struct slotshim_<kind>_fields. */
#define SLOTSHIM_FIELDS(kind, obj) SLOTSHIM_FIELD(slotshim_##kind##_fields, obj, SLOTSHIM_HEADER)

#if defined(__SANITIZE_THREAD__)
#  define SLOTSHIM_CHECKS_THREADS
#elif defined(__has_feature)
#  if __has_feature(thread_sanitizer)
#    define SLOTSHIM_CHECKS_THREADS
#  endif
#endif

/* Relaxed reads and writes of a field that another thread may change. `volatile` gives the same
 * instructions as atomic operations, but does not make gcc reload the table. */
#if !defined(Py_GIL_DISABLED)
#  define SLOTSHIM_LOAD(type, field) (field)
#  define SLOTSHIM_STORE(type, field, value) ((field) = (value))
#elif defined(SLOTSHIM_CHECKS_THREADS)
#  define SLOTSHIM_LOAD(type, field) __atomic_load_n(&(field), __ATOMIC_RELAXED)
#  define SLOTSHIM_STORE(type, field, value) __atomic_store_n(&(field), value, __ATOMIC_RELAXED)
#else
#  define SLOTSHIM_LOAD(type, field) (*SLOTSHIM_FIELD(type volatile, &(field), 0))
#  define SLOTSHIM_STORE(type, field, value) (SLOTSHIM_LOAD(type, field) = (value))
#endif

/* Starts a fallback function, which is called if the table is empty and has no visible side
 * effects. A loop that might call it need not reload the table. */
#if defined(__GNUC__) && defined(__OPTIMIZE__)
#  define SLOTSHIM_READER static __attribute__((__noinline__, __pure__, __unused__))
#else
#  define SLOTSHIM_READER static inline
#endif

/* Defines slotshim_get_<name>(obj), which gives `field` if the table is filled, and else `call`. */
#define SLOTSHIM_GETTER(type, name, field, call)                             \
    SLOTSHIM_READER type slotshim_ask_##name(PyObject *obj) { return call; } \
    static inline type slotshim_get_##name(PyObject *obj)                    \
    {                                                                        \
        return SLOTSHIM_HAS_FIELDS ? (field) : slotshim_ask_##name(obj);     \
    }

#endif
