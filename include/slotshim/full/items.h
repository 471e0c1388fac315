/* The items and sizes of lists, tuples, dicts and sets. None of these checks its arguments. */
#ifndef SLOTSHIM_FULL_ITEMS_H
#define SLOTSHIM_FULL_ITEMS_H

#include "types.h"

#define SLOTSHIM_LIST_ITEMS(obj) SLOTSHIM_FIELDS(list, obj)->items
#define SLOTSHIM_TUPLE_ITEMS(obj) SLOTSHIM_FIELD(PyObject *, obj, slotshim_fields.tuple_items)
#define SLOTSHIM_DICT_SIZE(obj) SLOTSHIM_LOAD(Py_ssize_t, SLOTSHIM_FIELDS(dict, obj)->used)
#define SLOTSHIM_SET_SIZE(obj) SLOTSHIM_LOAD(Py_ssize_t, SLOTSHIM_FIELDS(set, obj)->used)

SLOTSHIM_BEGIN_C

SLOTSHIM_GETTER(Py_ssize_t, list_size, SLOTSHIM_SIZE(obj), PyList_Size(obj))
SLOTSHIM_GETTER(Py_ssize_t, tuple_size, SLOTSHIM_SIZE(obj), PyTuple_Size(obj))
SLOTSHIM_GETTER(Py_ssize_t, dict_size, SLOTSHIM_DICT_SIZE(obj), PyDict_Size(obj))
SLOTSHIM_GETTER(Py_ssize_t, set_size, SLOTSHIM_SET_SIZE(obj), PySet_Size(obj))
SLOTSHIM_GETTER(Py_ssize_t, fast_size, SLOTSHIM_SIZE(obj),
                PyList_Check(obj) ? PyList_Size(obj) : PyTuple_Size(obj))

SLOTSHIM_READER PyObject *
slotshim_ask_list_item(PyObject *list, Py_ssize_t index)
{
    return slotshim_list_item(list, index);
}

SLOTSHIM_READER PyObject *
slotshim_ask_tuple_item(PyObject *tuple, Py_ssize_t index)
{
    return slotshim_tuple_item(tuple, index);
}

static inline PyObject *
slotshim_get_list_item(PyObject *obj, Py_ssize_t index)
{
    return SLOTSHIM_HAS_FIELDS ? SLOTSHIM_LIST_ITEMS(obj)[index]
                               : slotshim_ask_list_item(obj, index);
}

static inline PyObject *
slotshim_get_tuple_item(PyObject *obj, Py_ssize_t index)
{
    return SLOTSHIM_HAS_FIELDS ? SLOTSHIM_TUPLE_ITEMS(obj)[index]
                               : slotshim_ask_tuple_item(obj, index);
}

static inline PyObject *
slotshim_get_fast_item(PyObject *obj, Py_ssize_t index)
{
    return PyList_Check(obj) ? slotshim_get_list_item(obj, index)
                             : slotshim_get_tuple_item(obj, index);
}

static inline void
slotshim_set_list_item(PyObject *obj, Py_ssize_t index, PyObject *value)
{
    if (SLOTSHIM_HAS_FIELDS) {
        SLOTSHIM_LIST_ITEMS(obj)[index] = value;
    }
    else {
        slotshim_store_list_item(obj, index, value);
    }
}

static inline void
slotshim_set_tuple_item(PyObject *obj, Py_ssize_t index, PyObject *value)
{
    if (SLOTSHIM_HAS_FIELDS) {
        SLOTSHIM_TUPLE_ITEMS(obj)[index] = value;
    }
    else {
        slotshim_store_tuple_item(obj, index, value);
    }
}

SLOTSHIM_END_C

#define PyList_GET_SIZE(obj) slotshim_get_list_size(_PyObject_CAST(obj))
#define PyList_GET_ITEM(obj, index) slotshim_get_list_item(_PyObject_CAST(obj), index)
#define PyList_SET_ITEM(obj, index, value) \
    slotshim_set_list_item(_PyObject_CAST(obj), index, _PyObject_CAST(value))
#define PyTuple_GET_SIZE(obj) slotshim_get_tuple_size(_PyObject_CAST(obj))
#define PyTuple_GET_ITEM(obj, index) slotshim_get_tuple_item(_PyObject_CAST(obj), index)
#define PyTuple_SET_ITEM(obj, index, value) \
    slotshim_set_tuple_item(_PyObject_CAST(obj), index, _PyObject_CAST(value))
#define PyStructSequence_GET_ITEM(obj, index) PyTuple_GET_ITEM(obj, index)
#define PyStructSequence_SET_ITEM(obj, index, value) PyTuple_SET_ITEM(obj, index, value)
#define PyDict_GET_SIZE(obj) slotshim_get_dict_size(_PyObject_CAST(obj))
#define PySet_GET_SIZE(obj) slotshim_get_set_size(_PyObject_CAST(obj))

/* Before 3.14, the limited API has definitions of these that do not compile. */
#undef PySequence_Fast_GET_SIZE
#undef PySequence_Fast_GET_ITEM
#define PySequence_Fast_GET_SIZE(obj) slotshim_get_fast_size(_PyObject_CAST(obj))
#define PySequence_Fast_GET_ITEM(obj, index) slotshim_get_fast_item(_PyObject_CAST(obj), index)

#endif
