# Generated from api/names.txt; do not edit.
# slotshim.h's class API for Cython: `from slotshim cimport PyObject_GetTypeData`.
#
# `object` results are new references. A `PyObject *` is borrowed, or may be NULL.

from cpython.object cimport PyObject, PyTypeObject
from libc.stdint cimport int64_t, uint16_t, uint64_t

cdef extern from "slotshim.h":
    ctypedef struct PyType_Slot:
        int slot
        void *pfunc

    ctypedef struct PyType_Spec:
        const char *name
        int basicsize
        int itemsize
        unsigned int flags
        PyType_Slot *slots

    ctypedef struct PyMemberDef:
        const char *name
        int type
        Py_ssize_t offset
        int flags
        const char *doc

    ctypedef struct PySlot:
        uint16_t sl_id
        uint16_t sl_flags
        void *sl_ptr
        void (*sl_func)() noexcept
        Py_ssize_t sl_size
        int64_t sl_int64
        uint64_t sl_uint64

    # CPython's own. Declare the slots of a protocol, such as Py_nb_add, where you use them.
    enum:
        Py_TPFLAGS_DEFAULT, Py_TPFLAGS_BASETYPE, Py_TPFLAGS_HAVE_GC
        Py_tp_alloc, Py_tp_base, Py_tp_bases, Py_tp_call, Py_tp_clear, Py_tp_dealloc
        Py_tp_descr_get, Py_tp_descr_set, Py_tp_doc, Py_tp_finalize, Py_tp_free, Py_tp_getattro
        Py_tp_getset, Py_tp_hash, Py_tp_init, Py_tp_is_gc, Py_tp_iter, Py_tp_iternext
        Py_tp_members, Py_tp_methods, Py_tp_new, Py_tp_repr, Py_tp_richcompare, Py_tp_setattro
        Py_tp_str, Py_tp_traverse

    void *Py_TP_USE_SPEC

    void *PyObject_GetTypeData(object obj, PyTypeObject *cls) except NULL
    Py_ssize_t PyType_GetTypeDataSize(PyTypeObject *cls) except -1
    void *PyObject_GetItemData(object obj) except NULL
    object PyType_FromSpec(PyType_Spec *spec)
    object PyType_FromSpecWithBases(PyType_Spec *spec, PyObject *bases)
    object PyType_FromModuleAndSpec(PyObject *module, PyType_Spec *spec, PyObject *bases)
    object PyType_FromMetaclass(PyTypeObject *metaclass, PyObject *module, PyType_Spec *spec, PyObject *bases)
    object PyType_FromSlots(PySlot *slots)
    void *PyType_GetSlot(PyTypeObject *cls, int slot) except? NULL
    int PyType_GetBaseByToken(PyTypeObject *cls, void *token, PyTypeObject **result) except -1
    PyObject *PyType_GetModule(PyTypeObject *cls) except NULL
    void *PyType_GetModuleState(PyTypeObject *cls) except? NULL
    object PyType_GetModuleByToken(PyTypeObject *cls, const void *token)

    enum:
        Py_TPFLAGS_ITEMS_AT_END, Py_RELATIVE_OFFSET, Py_TPFLAGS_DISALLOW_INSTANTIATION,
        Py_TPFLAGS_IMMUTABLETYPE, Py_T_BOOL, Py_T_CHAR, Py_T_BYTE, Py_T_UBYTE, Py_T_SHORT,
        Py_T_USHORT, Py_T_INT, Py_T_UINT, Py_T_LONG, Py_T_ULONG, Py_T_LONGLONG, Py_T_ULONGLONG,
        Py_T_PYSSIZET, Py_T_FLOAT, Py_T_DOUBLE, Py_T_STRING, Py_T_STRING_INPLACE, Py_T_OBJECT_EX,
        Py_READONLY, Py_AUDIT_READ, PySlot_OPTIONAL, PySlot_STATIC, PySlot_INTPTR, Py_slot_end,
        Py_slot_subslots, Py_tp_slots, Py_tp_name, Py_tp_flags, Py_tp_metaclass, Py_tp_module,
        Py_tp_basicsize, Py_tp_extra_basicsize, Py_tp_itemsize, Py_tp_token, Py_tp_vectorcall
