/* Keys. A key is a class's token that also stores the offset of its type data. */
#ifndef SLOTSHIM_KEYS_H
#define SLOTSHIM_KEYS_H

#include "base.h"
#ifdef Py_LIMITED_API
#  include "fields/objects.h"
#endif

/* It starts as zeros, and only SlotShim_KeyBind writes it. */
struct SlotShim_Key {
    Py_ssize_t offset;
};

SLOTSHIM_BEGIN_C

/* The type data of an object that the caller knows to be an instance of the key's class. */
static inline void *
SlotShim_SelfData(PyObject *self, const SlotShim_Key *key)
{
    return SLOTSHIM_CAST(char *, self) + key->offset;
}

#ifdef Py_LIMITED_API

/* Whether inline reads alone show that the key is the token of the object's own class. Before 3.14,
 * slotshim keeps the token in the class's "record": a bytes object, which on 3.8 may be the first
 * item of a tuple. */
static inline int
slotshim_has_own_key(PyObject *obj, const SlotShim_Key *key)
{
    PyTypeObject *cls;
    PyObject *record;
    if (!SLOTSHIM_HAS_FIELDS) {
        return 0;
    }
    cls = SLOTSHIM_TYPE(obj);
    if (slotshim_fields.token) {
        return SLOTSHIM_LIKELY(SLOTSHIM_FLAGS(cls) & Py_TPFLAGS_HEAPTYPE)
               && *SLOTSHIM_FIELD(void *, cls, slotshim_fields.token) == key;
    }
    record = SLOTSHIM_FIELDS(class, cls)->record;
    if (!SLOTSHIM_LIKELY(record && SLOTSHIM_TYPE(record) == &PyBytes_Type)) {
        if (!record || SLOTSHIM_TYPE(record) != &PyTuple_Type || SLOTSHIM_SIZE(record) == 0) {
            return 0;
        }
        record = *SLOTSHIM_FIELD(PyObject *, record, slotshim_fields.tuple_items);
        if (SLOTSHIM_TYPE(record) != &PyBytes_Type) {
            return 0;
        }
    }
    return SLOTSHIM_LIKELY(SLOTSHIM_SIZE(record) >= 16)
           && *SLOTSHIM_FIELD(void *, record, slotshim_fields.record_token) == key;
}

static inline void *
slotshim_find_data(PyObject *obj, const SlotShim_Key *key)
{
    if (SLOTSHIM_LIKELY(obj && key && slotshim_has_own_key(obj, key) && key->offset)) {
        return SlotShim_SelfData(obj, key);
    }
    return SlotShim_FindData(obj, key);
}

#  include "fields/key_names.h"

#endif

SLOTSHIM_END_C

#endif
