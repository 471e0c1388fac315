/* The fields that are in the same place in every build of CPython 3.8 to 3.15. A test checks each
 * against every version's headers. Use them only if the table in table.h is filled. */
#ifndef SLOTSHIM_FIELDS_STRUCTS_H
#define SLOTSHIM_FIELDS_STRUCTS_H

#include "../language.h"

/* With the GIL, the reference count is in an object's first word. */
typedef struct SLOTSHIM_MAY_ALIAS {
#if PY_BIG_ENDIAN && SIZEOF_VOID_P > 4
    uint32_t high;
#endif
    uint32_t low;
} slotshim_gil_header;

/* Without the GIL, an object has one count for the thread that owns it, and one for all others. */
typedef struct {
    uintptr_t owner;
    uint32_t flags_and_lock;
    uint32_t local;    /* all ones in an immortal object */
    Py_ssize_t shared; /* the two lowest bits are flags */
} slotshim_biased_header;

/* Each of the other structs has the fields that follow an object's header. */
typedef struct SLOTSHIM_MAY_ALIAS {
    Py_ssize_t size;
} slotshim_var_fields;

typedef struct {
    Py_ssize_t size;
    const char *name;
    Py_ssize_t basic_size, item_size;
    void *before_flags[15];
    unsigned long flags;
    void *before_dict[11];
    PyObject *dict;
    void *before_mro[9];
    PyObject *mro, *record;
} slotshim_class_fields;

typedef struct {
    Py_ssize_t size;
    PyObject **items;
    Py_ssize_t allocated;
} slotshim_list_fields;

typedef struct {
    Py_ssize_t used;
} slotshim_dict_fields;

typedef struct {
    Py_ssize_t fill, used;
} slotshim_set_fields;

/* The bytes come next. */
typedef struct {
    Py_ssize_t size;
    Py_hash_t hash;
} slotshim_bytes_fields;

typedef struct {
    Py_ssize_t size, allocated;
    char *block, *start;
} slotshim_bytearray_fields;

typedef struct {
    Py_ssize_t length;
} slotshim_text_fields;

/* A float's value follows the header, after a word of padding if its alignment needs that. */
typedef struct {
    void *word;
    double value;
} slotshim_aligned_double;
#define SLOTSHIM_FLOAT_OFFSET(header) \
    ((header) + ((header) & (sizeof(slotshim_aligned_double) - sizeof(double) - sizeof(void *))))

/* Before 3.12, `size` is the number of digits, with the int's sign. From then on it is that number
 * times 8, plus 0 for a positive int, 1 for zero or 2 for a negative one. */
typedef struct SLOTSHIM_MAY_ALIAS {
    Py_ssize_t size;
    uint32_t digit;
} slotshim_int_fields;

/* Numbers of several bytes are big-endian. A date ends after `day`, and an object without a tzinfo
 * ends after `fold`. */
typedef struct {
    Py_hash_t hash;
    unsigned char has_zone, year[2], month, day, hour, minute, second, microsecond[3], fold;
    PyObject *zone;
} slotshim_date_fields;

typedef struct {
    Py_hash_t hash;
    unsigned char has_zone, hour, minute, second, microsecond[3], fold;
    PyObject *zone;
} slotshim_time_fields;

typedef struct {
    Py_hash_t hash;
    int days, seconds, microseconds;
} slotshim_delta_fields;

#endif
