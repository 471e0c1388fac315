//! The interpreter's own functions that 3.8's stable ABI lacks.

use core::ffi::{CStr, c_char, c_int, c_void};
use core::ptr::NonNull;

use pyo3_ffi::{PyObject, PyType_Spec, PyTypeObject, visitproc};

use super::symbols::Binary;
use super::version::Version;

type Obj = *mut PyObject;
type Type = *mut PyTypeObject;
type Ptr = *mut c_void;

macro_rules! natives {
    ($($field:ident: fn($($arg:ty),*) $(-> $result:ty)? = $($symbol:literal since $minor:literal)or+;)*) => {
        /// Each is `None` on the versions that lack it or where the library does not use it.
        #[derive(Clone, Copy)]
        #[repr(C)]
        pub struct Natives {
            $(pub $field: Option<unsafe extern "C" fn($($arg),*) $(-> $result)?>,)*
        }

        #[repr(u8)]
        #[allow(non_camel_case_types)]
        enum Index { $($field,)* Count }

        /// The field and first minor version of each symbol. A later row wins, and an empty
        /// name withdraws the field.
        const ROWS: &[(u8, u8)] = &[$($((Index::$field as u8, $minor),)+)*];
        const NAMES: &str = concat!($($($symbol, "\0",)+)*);
    };
}

natives! {
    type_data: fn(Obj, Type) -> Ptr = "PyObject_GetTypeData" since 12;
    type_data_during_gc: fn(Obj, Type) -> Ptr =
        "PyObject_GetTypeData" since 12 or "PyObject_GetTypeData_DuringGC" since 15;
    type_data_size: fn(Type) -> isize = "PyType_GetTypeDataSize" since 12;
    item_data: fn(Obj) -> Ptr =
        "PyObject_GetItemData" since 12 or "PyObject_GetItemData_DuringGC" since 15;
    type_of: fn(Obj) -> Type = "Py_TYPE" since 15;
    from_metaclass: fn(Type, Obj, *mut PyType_Spec, Obj) -> Obj = "PyType_FromMetaclass" since 12;
    from_module_and_spec: fn(Obj, *mut PyType_Spec, Obj) -> Obj =
        "PyType_FromModuleAndSpec" since 12;
    from_slots: fn(*const c_void) -> Obj = "PyType_FromSlots" since 15;
    base_by_token: fn(Type, Ptr, *mut Type) -> c_int = "PyType_GetBaseByToken" since 14;
    base_by_token_during_gc: fn(Type, Ptr, *mut Type) -> c_int =
        "PyType_GetBaseByToken_DuringGC" since 15;
    module_of_type: fn(Type) -> Obj = "PyType_GetModule_DuringGC" since 15;
    module_by_token: fn(Type, *const c_void) -> Obj =
        "PyType_GetModuleByToken_DuringGC" since 15;
    visit_managed_dict: fn(Obj, visitproc, Ptr) -> c_int =
        "_PyObject_VisitManagedDict" since 12 or "PyObject_VisitManagedDict" since 13;
    clear_managed_dict: fn(Obj) =
        "_PyObject_ClearManagedDict" since 12 or "PyObject_ClearManagedDict" since 13;
    dict_pointer: fn(Obj) -> *mut Obj = "_PyObject_GetDictPtr" since 11 or "" since 12;
    presized_dict: fn(isize) -> Obj = "_PyDict_NewPresized" since 8 or "" since 12;
    module_from_slots: fn(*const c_void, Obj) -> Obj = "PyModule_FromSlotsAndSpec" since 15;
    module_exec: fn(Obj) -> c_int = "PyModule_Exec" since 15;
    module_token: fn(Obj, *mut Ptr) -> c_int = "PyModule_GetToken_DuringGC" since 15;
    module_state_size: fn(Obj, *mut isize) -> c_int = "PyModule_GetStateSize" since 15;
    module_add_type: fn(Obj, Type) -> c_int = "PyModule_AddType" since 9;
    check_abi: fn(*const c_void, *const c_char) -> c_int = "PyABIInfo_Check" since 15;
    frame_code: fn(Ptr) -> Obj = "PyFrame_GetCode" since 9;
    frame_back: fn(Ptr) -> Obj = "PyFrame_GetBack" since 9;
    thread_frame: fn(Ptr) -> Obj = "PyThreadState_GetFrame" since 9;
    thread_id: fn(Ptr) -> u64 = "PyThreadState_GetID" since 9;
    thread_interpreter: fn(Ptr) -> Ptr = "PyThreadState_GetInterpreter" since 9;
}

impl Natives {
    /// `None` if the binary that contains `anchor` lacks a function of its version.
    pub(super) fn find(version: Version, anchor: *const c_void) -> Option<Self> {
        let binary = Binary::containing(anchor);
        let mut addresses = [const { None }; Index::Count as usize];
        let (mut next, mut missing) = (NAMES.as_ptr(), 0u32);
        for &(index, minor) in ROWS {
            // SAFETY: `NAMES` has one terminated name for each row.
            let name = unsafe { CStr::from_ptr(next.cast()) };
            next = next.wrapping_add(name.count_bytes() + 1);
            if version.since(minor) {
                let address = binary.as_ref().and_then(|binary| binary.function(name));
                *addresses.get_mut(index as usize)? = address;
                missing &= !(1 << index);
                missing |= u32::from(address.is_none() && !name.is_empty()) << index;
            }
        }
        if missing != 0 {
            return None;
        }
        type Addresses = [Option<NonNull<c_void>>; Index::Count as usize];
        // SAFETY: the struct is these optional pointers in this order, and each symbol has the
        // signature of its field.
        Some(unsafe { core::mem::transmute::<Addresses, Self>(addresses) })
    }
}
