/* The end of fields.c: holds the structs of full/static_structs.h to the same headers. */
#if PY_VERSION_HEX < 0x030A0000
typedef int PySendResult;
#endif
#define PyNumberMethods our_PyNumberMethods
#define PySequenceMethods our_PySequenceMethods
#define PyMappingMethods our_PyMappingMethods
#define PyAsyncMethods our_PyAsyncMethods
#define PyBufferProcs our_PyBufferProcs
#include "slotshim/full/static_structs.h"
#undef PyNumberMethods
#undef PySequenceMethods
#undef PyMappingMethods
#undef PyAsyncMethods
#undef PyBufferProcs

/* The class starts this far into the definition, within the room for its header. */
#define START (offsetof(SlotShim_StaticType, tp_name) - offsetof(PyTypeObject, tp_name))
HOLDS(sizeof(PyObject) <= SIZE(slotshim_static_head, slotshim_header))
HOLDS(START + sizeof(PyTypeObject) <= sizeof(SlotShim_StaticType))

#define TP(name) IS(PyTypeObject, START, tp_##name, SlotShim_StaticType, tp_##name)
#define SAME(type, field) \
    IS(our_##type, 0, field, type, field) HOLDS(sizeof(type) <= sizeof(our_##type))
#define NB(name) SAME(PyNumberMethods, nb_##name)
#define SQ(name) SAME(PySequenceMethods, sq_##name)
#define MP(name) SAME(PyMappingMethods, mp_##name)
#define AM(name) SAME(PyAsyncMethods, am_##name)
#define BF(name) SAME(PyBufferProcs, bf_##name)

TP(name) TP(basicsize) TP(itemsize) TP(dealloc) TP(vectorcall_offset) TP(getattr) TP(setattr)
TP(as_async) TP(repr) TP(as_number) TP(as_sequence) TP(as_mapping) TP(hash) TP(call) TP(str)
TP(getattro) TP(setattro) TP(as_buffer) TP(flags) TP(doc) TP(traverse) TP(clear) TP(richcompare)
TP(weaklistoffset) TP(iter) TP(iternext) TP(methods) TP(members) TP(getset) TP(base) TP(dict)
TP(descr_get) TP(descr_set) TP(dictoffset) TP(init) TP(alloc) TP(new) TP(free) TP(is_gc) TP(bases)
TP(mro) TP(cache) TP(subclasses) TP(weaklist) TP(del) TP(version_tag) TP(finalize) TP(vectorcall)
NB(add) NB(subtract) NB(multiply) NB(remainder) NB(divmod) NB(power) NB(negative) NB(positive)
NB(absolute) NB(bool) NB(invert) NB(lshift) NB(rshift) NB(and) NB(xor) NB(or) NB(int) NB(reserved)
NB(float) NB(inplace_add) NB(inplace_subtract) NB(inplace_multiply) NB(inplace_remainder)
NB(inplace_power) NB(inplace_lshift) NB(inplace_rshift) NB(inplace_and) NB(inplace_xor)
NB(inplace_or) NB(floor_divide) NB(true_divide) NB(inplace_floor_divide) NB(inplace_true_divide)
NB(index) NB(matrix_multiply) NB(inplace_matrix_multiply)
SQ(length) SQ(concat) SQ(repeat) SQ(item) SQ(ass_item) SQ(contains) SQ(inplace_concat)
SQ(inplace_repeat)
MP(length) MP(subscript) MP(ass_subscript)
AM(await) AM(aiter) AM(anext)
BF(getbuffer) BF(releasebuffer)
#if PY_VERSION_HEX >= 0x030A0000
AM(send)
#endif
#if PY_VERSION_HEX >= 0x030D0000
TP(watched) TP(versions_used)
#endif
