"""The C API's structs and constants, and its functions as a probe's build maps them."""

import ctypes
from ctypes import c_char_p, c_int, c_ssize_t, c_uint, c_uint16, c_uint32, c_uint64, c_void_p
from types import SimpleNamespace

import probe

WORD = ctypes.sizeof(c_void_p)

# Slot names in the order of 3.15's IDs, from 5.
SLOT_NAMES = """
mp_subscript nb_absolute nb_add nb_and nb_bool nb_divmod nb_float nb_floor_divide nb_index
nb_inplace_add nb_inplace_and nb_inplace_floor_divide nb_inplace_lshift nb_inplace_multiply
nb_inplace_or nb_inplace_power nb_inplace_remainder nb_inplace_rshift nb_inplace_subtract
nb_inplace_true_divide nb_inplace_xor nb_int nb_invert nb_lshift nb_multiply nb_negative nb_or
nb_positive nb_power nb_remainder nb_rshift nb_subtract nb_true_divide nb_xor sq_ass_item sq_concat
sq_contains sq_inplace_concat sq_inplace_repeat sq_item sq_length sq_repeat tp_alloc tp_base
tp_bases tp_call tp_clear tp_dealloc tp_del tp_descr_get tp_descr_set tp_doc tp_getattr tp_getattro
tp_hash tp_init tp_is_gc tp_iter tp_iternext tp_methods tp_new tp_repr tp_richcompare tp_setattr
tp_setattro tp_str tp_traverse tp_members tp_getset tp_free nb_matrix_multiply
nb_inplace_matrix_multiply am_await am_aiter am_anext tp_finalize am_send tp_vectorcall tp_token
mod_create mod_exec mod_multiple_interpreters mod_gil bf_getbuffer bf_releasebuffer
mp_ass_subscript mp_length slot_subslots tp_slots mod_slots tp_name tp_basicsize tp_extra_basicsize
tp_itemsize tp_flags mod_name mod_doc mod_state_size mod_methods mod_state_traverse mod_state_clear
mod_state_free tp_metaclass tp_module mod_abi mod_token
"""
ID = {name: number for number, name in enumerate(SLOT_NAMES.split(), 5)}
ID.update(slot_end=0, slot_invalid=0xFFFF, tp_custom_slots=0xFEC8)

OPTIONAL, STATIC, INTPTR = 1, 2, 4
HAS_FALLBACK, SKIP_IF_NULL, SIZED_ARRAY = 0x2000, 0x4000, 0x8000

MANAGED_WEAKREF, MANAGED_DICT, DISALLOW_INSTANTIATION, IMMUTABLETYPE = 8, 16, 1 << 7, 1 << 8
BASETYPE, HAVE_VECTORCALL, READY, HAVE_GC, ITEMS_AT_END = (
    1 << 10,
    1 << 11,
    1 << 12,
    1 << 14,
    1 << 23,
)

T_INT, T_OBJECT_EX, T_PYSSIZET = 1, 16, 19
READONLY, RELATIVE = 1, 8
METH_NOARGS = 4


def struct(name, /, **fields):
    return type(name, (ctypes.Structure,), {"_fields_": list(fields.items())})


class Value(ctypes.Union):
    _fields_ = (("word", c_void_p), ("bits", c_uint64))


PySlot = struct("PySlot", id=c_uint16, flags=c_uint16, length=c_uint32, value=Value)
LegacySlot = struct("LegacySlot", id=c_int, value=c_void_p)
Spec = struct("Spec", name=c_void_p, basicsize=c_int, itemsize=c_int, flags=c_uint, slots=c_void_p)
Member = struct("Member", name=c_char_p, type=c_int, offset=c_ssize_t, flags=c_int, doc=c_char_p)
Method = struct("Method", name=c_char_p, function=c_void_p, flags=c_int, doc=c_char_p)
GetSet = struct("GetSet", name=c_char_p, get=c_void_p, set=c_void_p, doc=c_char_p, closure=c_void_p)
CustomSlot = struct("CustomSlot", id=ctypes.c_size_t, data=c_ssize_t)
ABIInfo = struct(
    "ABIInfo",
    major=ctypes.c_uint8,
    minor=ctypes.c_uint8,
    flags=c_uint16,
    build=c_uint32,
    abi=c_uint32,
)
ModuleDef = struct(
    "ModuleDef",
    header=ctypes.c_ubyte * object.__basicsize__,
    import_state=c_void_p * 3,
    name=c_char_p,
    doc=c_char_p,
    size=c_ssize_t,
    methods=c_void_p,
    slots=c_void_p,
    traverse=c_void_p,
    clear=c_void_p,
    free=c_void_p,
)

C_DATA = (ctypes.Array, ctypes.Structure, ctypes._SimpleCData)


def address(value):
    """What C gets for a value: None is NULL, an int is itself, anything else is its address."""
    if value is None or type(value) is int:
        return (value or 0) % (1 << 8 * WORD)
    if isinstance(value, ctypes._CFuncPtr):
        return ctypes.cast(value, c_void_p).value
    return ctypes.addressof(value) if isinstance(value, C_DATA) else id(value)


def borrow(pointer):
    return ctypes.cast(pointer, ctypes.py_object).value if pointer else None


def take(pointer):
    """The object behind a new reference."""
    value = borrow(pointer)
    ctypes.pythonapi.Py_DecRef(c_void_p(pointer))
    return value


# How each function's result is read.
RESULTS = {
    (c_void_p, take): """
        PyType_FromSpec PyType_FromSpecWithBases PyType_FromModuleAndSpec PyType_FromMetaclass
        PyType_FromSlots PyType_GenericAlloc PyType_GetModuleByToken PyModule_FromSlotsAndSpec
        PyModule_FromDefAndSpec2 SlotShim_TypeFromSlots SlotShim_ModuleFromSlots
        PyExtensibleType_Import PyObject_CallNoArgs PyObject_CallOneArg PyFrame_GetCode
        PyFrame_GetBack PyThreadState_GetFrame PyCMethod_New PyCFunction_NewEx PyDescr_NewMethod
        PyDescr_NewClassMethod""",
    (c_void_p, borrow): """
        PyType_GetModule PyType_GetModule_DuringGC PyType_GetModuleByDef
        PyType_GetModuleByToken_DuringGC""",
    (c_int, int): """
        PyType_GetBaseByToken PyType_GetBaseByToken_DuringGC PyModule_Exec PyModule_GetToken
        PyModule_GetToken_DuringGC PyModule_GetStateSize PyModule_Add PyModule_AddObjectRef
        PyModule_AddType PyModule_ExecDef PyABIInfo_Check PyType_Ready
        PyObject_VisitManagedDict PyType_Freeze PyObject_GC_IsFinalized SlotShim_KeyBind""",
    # Not `int`: on 32 bits that would be the key above.
    (c_ssize_t, lambda size: size): "PyType_GetTypeDataSize",
    (c_uint64, int): "PyThreadState_GetID PyInterpreterState_GetID",
}
RESULT = {name: result for result, names in RESULTS.items() for name in names.split()}


def function(name, pointer):
    restype, convert = RESULT.get(name, (c_void_p, lambda pointer: pointer or 0))
    calls = [ctypes.PYFUNCTYPE(restype, *[c_void_p] * count)(pointer) for count in range(5)]

    def call(*arguments):
        return convert(calls[len(arguments)](*map(address, arguments)))

    call.address = pointer
    return call


def bind(module):
    """The API's functions as callables, and the probe's own names as addresses."""
    names = module.names()
    is_api = lambda name: name.startswith(("Py", "SlotShim_"))  # noqa: E731
    return SimpleNamespace(**{n: function(n, p) if is_api(n) else p for n, p in names.items()})


api = bind(probe)
