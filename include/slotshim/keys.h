/* From an object to its type data, as fast as a cast.
 *
 *     static SlotShim_Key key;                  // also the class's Py_tp_token
 *     SlotShim_KeyBind(&key, cls);              // once the class exists; 0 or -1
 *     Data *own = SlotShim_SelfData(self, &key);
 *     Data *other = SlotShim_FindData(arg, &key);   // NULL if arg is no instance
 */
#ifndef SLOTSHIM_KEYS_H
#define SLOTSHIM_KEYS_H

#include "base.h"

/* It starts as zeros, and only SlotShim_KeyBind writes to it. */
struct SlotShim_Key {
    Py_ssize_t offset;
};

/* The type data of an object that the caller knows to be an instance of the key's class. */
static inline void *
SlotShim_SelfData(PyObject *self, const SlotShim_Key *key)
{
    return SLOTSHIM_CAST(char *, self) + key->offset;
}

#endif
