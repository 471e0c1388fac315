/* Custom slots (SEP 200), for consumers: find a C-level interface in an object's class.
 *
 * Nothing here needs the GIL, a set-up call or an import of the provider. The caller must keep the
 * object alive, and its class must not be reassigned meanwhile. With the full API there is nothing
 * to link. Under Py_LIMITED_API, link libslotshim. On PyPy and GraalPy no class has custom
 * slots. */
#ifndef SLOTSHIM_CUSTOMSLOTS_H
#define SLOTSHIM_CUSTOMSLOTS_H

#include "slotshim/base.h"
#if SLOTSHIM_OPAQUE_OBJECTS
/* With SLOTSHIM_TARGET_ABI3T, critical sections must really lock. This header defines them. */
#  include "slotshim.h"
#endif

typedef struct {
    uintptr_t id;
    union {
        void *pointer;
        Py_ssize_t objoffset;
        uintptr_t flags;
    } data;
} PyCustomSlot;

/* An unused position at the end of a table. */
#define PyCustomSlot_ID_EMPTY 0
/* Padding, which moves later slots to their expected positions. */
#define PyCustomSlot_ID_SKIP 1

/* An allocated ID: 8 bits of registrar, 16 of idea and 7 of version. */
#define PyCustomSlot_ID(registrar, idea, version)                                        \
    ((SLOTSHIM_CAST(uintptr_t, registrar) << 24) | (SLOTSHIM_CAST(uintptr_t, idea) << 8) \
     | (SLOTSHIM_CAST(uintptr_t, version) << 1) | 1)
/* A pointer ID: an even address that provider and consumer both know. */
#define PyCustomSlot_POINTER_ID(address) SLOTSHIM_CAST(uintptr_t, address)

#define PyCustomSlot_REGISTRAR_PRIVATE 0x01 /* never in a released library */
#define PyCustomSlot_REGISTRAR_CYTHON 0x02
#define PyCustomSlot_REGISTRAR_NUMPY 0x03
#define PyCustomSlot_REGISTRAR_NUMFOCUS 0x04

/* SEP 200's layout: an extensible class has these two fields after its PyHeapTypeObject. */
typedef struct {
    Py_ssize_t count;
    PyCustomSlot *table;
} SlotShim_CustomSlots;

SLOTSHIM_BEGIN_C

#if SLOTSHIM_ACTIVE && !defined(Py_LIMITED_API)
/* Whether this is the metaclass that all providers share. Its Py_tp_token is a fixed number that
 * cannot be a real address. */
static inline int
slotshim_is_extensibletype(PyTypeObject *metaclass)
{
    PyHeapTypeObject *heap = SLOTSHIM_CAST(PyHeapTypeObject *, metaclass);
    return SLOTSHIM_LIKELY(metaclass->tp_flags & Py_TPFLAGS_HEAPTYPE)
#  if PY_VERSION_HEX >= 0x030E0000
           && SLOTSHIM_CAST(uintptr_t, heap->ht_token) == 0xC81;
#  else
           /* A copy of the token is kept in an unused field. */
           && SLOTSHIM_CAST(uintptr_t, heap->as_number.nb_reserved) == 0xC81;
#  endif
}
#endif

#if SLOTSHIM_ACTIVE && defined(Py_LIMITED_API)
/* Where the running interpreter keeps some fields, in bytes. */
struct SlotShim_Offsets {
    Py_ssize_t type;      /* ob_type, in an object */
    Py_ssize_t flags;     /* tp_flags, in a class */
    Py_ssize_t mark;      /* the word of a heap class that is 0xC81 in the shared metaclass */
    Py_ssize_t extension; /* SlotShim_CustomSlots, in a class that has them */
};

/* The library's offsets, or NULL on a CPython that slotshim does not know. Threads that race here
 * store the same value. */
static inline const SlotShim_Offsets *
slotshim_known_offsets(void)
{
    static const SlotShim_Offsets *volatile known;
#  ifdef __GNUC__
    const SlotShim_Offsets *offsets = __atomic_load_n(&known, __ATOMIC_ACQUIRE);
    if (!SLOTSHIM_LIKELY(offsets)) {
        offsets = slotshim_offsets();
        __atomic_store_n(&known, offsets, __ATOMIC_RELEASE);
    }
    return offsets;
#  else
    if (!known) {
        known = slotshim_offsets();
    }
    return known;
#  endif
}
#endif

/* The slots of an object's class, or NULL for an ordinary object. */
static inline SlotShim_CustomSlots *
slotshim_custom_slots(PyObject *obj)
{
#if !SLOTSHIM_ACTIVE
    (void)obj;
    return SLOTSHIM_NULL;
#elif defined(Py_LIMITED_API)
    /* The two usual metaclasses are recognised here. The library searches the bases of any other. */
    const SlotShim_Offsets *at = slotshim_known_offsets();
    if (SLOTSHIM_LIKELY(at)) {
        PyTypeObject *cls = *SLOTSHIM_FIELD(PyTypeObject *, obj, at->type);
        PyTypeObject *metaclass = *SLOTSHIM_FIELD(PyTypeObject *, cls, at->type);
        if (metaclass == &PyType_Type) {
            return SLOTSHIM_NULL;
        }
        if (SLOTSHIM_LIKELY(*SLOTSHIM_FIELD(unsigned long, metaclass, at->flags) & Py_TPFLAGS_HEAPTYPE)
            && SLOTSHIM_LIKELY(*SLOTSHIM_FIELD(uintptr_t, metaclass, at->mark) == 0xC81)) {
            return SLOTSHIM_FIELD(SlotShim_CustomSlots, cls, at->extension);
        }
    }
    return SLOTSHIM_CAST(SlotShim_CustomSlots *, slotshim_custom_slots_of(obj));
#else
    PyTypeObject *cls = Py_TYPE(obj);
    PyTypeObject *metaclass = Py_TYPE(cls);
    while (!SLOTSHIM_LIKELY(slotshim_is_extensibletype(metaclass))) {
        if (metaclass == &PyType_Type || !(metaclass = metaclass->tp_base)) {
            return SLOTSHIM_NULL;
        }
    }
    return SLOTSHIM_CAST(SlotShim_CustomSlots *, SLOTSHIM_CAST(PyHeapTypeObject *, cls) + 1);
#endif
}

/* Whether the object supports the protocol. The functions below also take objects that do not. */
static inline int
PyCustomSlots_Check(PyObject *obj)
{
    return slotshim_custom_slots(obj) != SLOTSHIM_NULL;
}

static inline Py_ssize_t
PyCustomSlots_Count(PyObject *obj)
{
    SlotShim_CustomSlots *slots = slotshim_custom_slots(obj);
    return slots ? slots->count : 0;
}

static inline PyCustomSlot *
PyCustomSlots_Table(PyObject *obj)
{
    SlotShim_CustomSlots *slots = slotshim_custom_slots(obj);
    return slots ? slots->table : SLOTSHIM_NULL;
}

/* The slot with this ID, or NULL. `expected_pos` is tried first, and may be out of range. */
static inline PyCustomSlot *
PyCustomSlots_Find(PyObject *obj, uintptr_t id, Py_ssize_t expected_pos)
{
    SlotShim_CustomSlots *slots = slotshim_custom_slots(obj);
    Py_ssize_t position;
    if (!slots || id <= PyCustomSlot_ID_SKIP) {
        return SLOTSHIM_NULL;
    }
    if (SLOTSHIM_LIKELY(SLOTSHIM_CAST(size_t, expected_pos) < SLOTSHIM_CAST(size_t, slots->count)
                        && slots->table[expected_pos].id == id)) {
        return &slots->table[expected_pos];
    }
    for (position = 0; position < slots->count; position++) {
        if (slots->table[position].id == id) {
            return &slots->table[position];
        }
    }
    return SLOTSHIM_NULL;
}

SLOTSHIM_END_C

#endif
