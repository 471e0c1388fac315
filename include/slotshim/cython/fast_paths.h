/* The inline functions that speed.h puts in the place of Cython's. With an empty field table, each
 * declines, and Cython's own code runs. */
#ifndef SLOTSHIM_CYTHON_FAST_PATHS_H
#define SLOTSHIM_CYTHON_FAST_PATHS_H

#define SLOTSHIM_SHORT_TEXT 256

SLOTSHIM_BEGIN_C

/* Whether the object is exactly a list or a tuple, as `cls` says, and has an item at this index. */
static inline int
slotshim_has_index(PyObject *obj, PyTypeObject *cls, Py_ssize_t index)
{
    return SLOTSHIM_IS_EXACTLY(obj, *cls) && SLOTSHIM_IS_BELOW(index, SLOTSHIM_SIZE(obj));
}

/* Whether the table is filled and there is a GIL, so that a list's fields need no lock. */
#define SLOTSHIM_IS_LOCKED SLOTSHIM_LIKELY(slotshim_fields.count_mask)

/* PyList_GetItemRef, for an object that is known to be a list. */
static inline SLOTSHIM_COUNTING PyObject *
slotshim_list_item_ref(PyObject *list, Py_ssize_t index)
{
    PyObject *item;
    if (!SLOTSHIM_IS_LOCKED || !SLOTSHIM_IS_BELOW(index, SLOTSHIM_SIZE(list))) {
        return PyList_GetItemRef(list, index);
    }
    item = SLOTSHIM_LIST_ITEMS(list)[index];
    Py_INCREF(item);
    return item;
}

/* `list[index] = item`, where slotshim_has_index is true. */
static inline int
slotshim_replace_item(PyObject *list, Py_ssize_t index, PyObject *item)
{
    Py_INCREF(item);
    if (!SLOTSHIM_IS_LOCKED) {
        return PyList_SetItem(list, index, item);
    }
    Py_XSETREF(SLOTSHIM_LIST_ITEMS(list)[index], item);
    return 0;
}

static inline SLOTSHIM_COUNTING int
slotshim_inline_Append(PyObject *list, PyObject *item)
{
    slotshim_list_fields *fields;
    if (!SLOTSHIM_IS_LOCKED || !SLOTSHIM_IS_EXACTLY(list, PyList_Type) || !item) {
        return PyList_Append(list, item);
    }
    fields = SLOTSHIM_FIELDS(list, list);
    if (!SLOTSHIM_LIKELY(fields->size < fields->allocated)) {
        return PyList_Append(list, item);
    }
    Py_INCREF(item);
    fields->items[fields->size++] = item;
    return 0;
}

/* Starts a loop over a str. Returns 0 if it cannot. */
static inline int
slotshim_begin_scan(PyObject *text, Py_ssize_t *length, void **data, int *kind)
{
    if (!SLOTSHIM_IS_COMPACT(text)) {
        return 0;
    }
    *length = SLOTSHIM_TEXT_LENGTH(text);
    *data = SLOTSHIM_COMPACT_DATA(text);
    *kind = SLOTSHIM_TEXT_KIND(text);
    return 1;
}

/* Where Cython starts the loop itself, the kind is 0 and the data is the str. */
static inline Py_UCS4
slotshim_read_scanned(int kind, void *data, Py_ssize_t index)
{
    return SLOTSHIM_LIKELY(kind) ? slotshim_read_character(kind, data, index)
                                 : PyUnicode_ReadChar(SLOTSHIM_CAST(PyObject *, data), index);
}

/* Whether these parts of an f-string are ASCII, and fit in SLOTSHIM_SHORT_TEXT together. */
static inline int
slotshim_is_short_ascii(PyObject **parts, Py_ssize_t count)
{
    Py_ssize_t room = SLOTSHIM_SHORT_TEXT;
    for (Py_ssize_t i = 0; i < count && room >= 0; i++) {
        if (!SLOTSHIM_IS_COMPACT(parts[i]) || !SLOTSHIM_TEXT_HAS(parts[i], ascii_bit)) {
            return 0;
        }
        room -= SLOTSHIM_TEXT_LENGTH(parts[i]);
    }
    return room >= 0;
}

static inline PyObject *
slotshim_join_ascii(PyObject **parts, Py_ssize_t count)
{
    char joined[SLOTSHIM_SHORT_TEXT];
    size_t length = 0;
    for (Py_ssize_t i = 0; i < count; i++) {
        const size_t size = SLOTSHIM_CAST(size_t, SLOTSHIM_TEXT_LENGTH(parts[i]));
        memcpy(joined + length, SLOTSHIM_COMPACT_DATA(parts[i]), size);
        length += size;
    }
    return PyUnicode_DecodeASCII(joined, SLOTSHIM_CAST(Py_ssize_t, length), SLOTSHIM_NULL);
}

SLOTSHIM_END_C

#endif
