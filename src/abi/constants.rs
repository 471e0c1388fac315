//! Slot IDs, flags and slot values, with the types that pyo3-ffi gives them where it has them.

use core::ffi::{c_int, c_ulong, c_void};
use core::ptr::without_provenance_mut;

/// Ends an array.
pub const Py_slot_end: c_int = 0;
/// A nested `PySlot` array.
pub const Py_slot_subslots: c_int = 92;
/// A nested `PyType_Slot` array.
pub const Py_tp_slots: c_int = 93;
/// A nested `PyModuleDef_Slot` array.
pub const Py_mod_slots: c_int = 94;
/// The class's dotted name.
pub const Py_tp_name: c_int = 95;
/// The size of a whole instance.
pub const Py_tp_basicsize: c_int = 96;
/// The size of the class's type data.
pub const Py_tp_extra_basicsize: c_int = 97;
/// The size of each item of an instance.
pub const Py_tp_itemsize: c_int = 98;
/// The `Py_TPFLAGS_` bits.
pub const Py_tp_flags: c_int = 99;
/// The module's name, for debugging.
pub const Py_mod_name: c_int = 100;
/// The module's docstring.
pub const Py_mod_doc: c_int = 101;
/// The size of the module's state.
pub const Py_mod_state_size: c_int = 102;
/// The module's static `PyMethodDef` array.
pub const Py_mod_methods: c_int = 103;
/// Visits the objects in the module's state.
pub const Py_mod_state_traverse: c_int = 104;
/// Releases the objects in the module's state.
pub const Py_mod_state_clear: c_int = 105;
/// Runs when the module is freed.
pub const Py_mod_state_free: c_int = 106;
/// The class's metaclass.
pub const Py_tp_metaclass: c_int = 107;
/// The module that defines the class.
pub const Py_tp_module: c_int = 108;
/// The module's `PyABIInfo`, which is required.
pub const Py_mod_abi: c_int = 109;
/// The pointer by which the module is found.
pub const Py_mod_token: c_int = 110;
/// An array of `PyCustomSlot` that ends with ID 0. The ID is far from CPython's.
pub const SlotShim_tp_custom_slots: c_int = 0xFEC8;

/// The instances can be weakly referenced, and the class needs no field for that.
pub const Py_TPFLAGS_MANAGED_WEAKREF: c_ulong = 1 << 3;
/// The instances have a dict, and the class needs no field for it.
pub const Py_TPFLAGS_MANAGED_DICT: c_ulong = 1 << 4;
/// Calling the class raises `TypeError`.
pub const Py_TPFLAGS_DISALLOW_INSTANTIATION: c_ulong = 1 << 7;
/// The class's attributes cannot be set. 3.8 and 3.9 do not enforce this.
pub const Py_TPFLAGS_IMMUTABLETYPE: c_ulong = 1 << 8;
/// The items of an instance follow all its fields, so a subclass may add type data.
pub const Py_TPFLAGS_ITEMS_AT_END: c_ulong = 1 << 23;

/// Reading the member raises an audit event.
pub const Py_AUDIT_READ: c_int = 2;

/// As the value of `Py_tp_token`, stands for the address of the `PyType_Spec`.
pub const Py_TP_USE_SPEC: *mut c_void = without_provenance_mut(0);
/// The module must be imported in the main interpreter.
pub const Py_MOD_MULTIPLE_INTERPRETERS_NOT_SUPPORTED: *mut c_void = without_provenance_mut(0);
/// The module may be imported in interpreters that share the GIL.
pub const Py_MOD_MULTIPLE_INTERPRETERS_SUPPORTED: *mut c_void = without_provenance_mut(1);
/// The module may be imported in interpreters with their own GIL.
pub const Py_MOD_PER_INTERPRETER_GIL_SUPPORTED: *mut c_void = without_provenance_mut(2);
/// The module needs the GIL.
pub const Py_MOD_GIL_USED: *mut c_void = without_provenance_mut(0);
/// The module runs without the GIL on free-threaded builds.
pub const Py_MOD_GIL_NOT_USED: *mut c_void = without_provenance_mut(1);
