//! The interpreter's own functions that 3.8's stable ABI lacks.
//!
//! The table here has those of the class and module API, which are found when the library loads.
//! `native!` finds any other when it is first used. Both give a `Native`.

use core::ffi::{CStr, c_char, c_int, c_void};
use core::ptr::NonNull;

use pyo3_ffi::{PyObject, PyType_Spec, PyTypeObject, visitproc};

use super::error::{Raised, Result, raise};
use super::symbols::Binary;
use super::text::Name;
use super::version::Version;

/// One function of the interpreter, as far as the running one has it.
#[derive(Clone, Copy)]
pub enum Native<F> {
    /// This version does not have the function, or the library does not use it there.
    NotInVersion,
    /// The interpreter exports no function of that name. Only the calls that need the function
    /// fail, because CPython may drop any that is outside its stable ABI.
    Missing(&'static CStr),
    Found(F),
}

impl<F> Native<F> {
    #[inline]
    pub fn found(self) -> Option<F> {
        if let Self::Found(function) = self { Some(function) } else { None }
    }

    /// Returns `None` where the library must emulate the function, and raises if it is missing.
    pub fn get(self) -> Result<Option<F>> {
        match self {
            Self::Missing(name) => Err(missing(name)),
            _ => Ok(self.found()),
        }
    }

    /// For a function that the caller knows this version to have.
    #[inline]
    pub fn require(self) -> Result<F> {
        match self {
            Self::Found(function) => Ok(function),
            Self::Missing(name) => Err(missing(name)),
            Self::NotInVersion => {
                Err(raise!(System, "this call needs a function that this version of CPython lacks"))
            }
        }
    }
}

impl Native<NonNull<c_void>> {
    /// Falls back on another symbol that does the same job, if this version should have it.
    #[inline(never)]
    fn or_find(self, binary: Option<&Binary>, name: &'static CStr, is_expected: bool) -> Self {
        if !is_expected || self.found().is_some() {
            return self;
        }
        binary.and_then(|binary| binary.function(name)).map_or(Self::Missing(name), Self::Found)
    }

    /// # Safety
    /// `F` is the type of a pointer to the function that was found.
    unsafe fn typed<F>(self) -> Native<F> {
        match self {
            Self::NotInVersion => Native::NotInVersion,
            Self::Missing(name) => Native::Missing(name),
            // SAFETY: the caller's promise.
            Self::Found(address) => Native::Found(unsafe { core::mem::transmute_copy(&address) }),
        }
    }
}

#[cold]
pub fn missing(name: &CStr) -> Raised {
    raise!(System, "slotshim needs {}, which this CPython does not export", Name(name))
}

/// Short names for the signatures of CPython's functions.
pub type Obj = *mut PyObject;
pub type Type = *mut PyTypeObject;
type Ptr = *mut c_void;

/// Each row gives a field, its signature, and the symbols that can fill it, best first, with the
/// minor versions in which to look for them.
macro_rules! natives {
    ($($field:ident: fn($($argument:ty),*) $(-> $result:ty)? =
        $($symbol:literal in $minors:expr),+;)*) => {
        #[derive(Clone, Copy)]
        pub struct Natives {
            $(pub $field: Native<unsafe extern "C" fn($($argument),*) $(-> $result)?>,)*
        }

        impl Natives {
            /// Looks for the functions in the binary that contains `anchor`.
            pub(super) fn find(version: Version, anchor: *const c_void) -> Self {
                let (binary, minor) = (Binary::containing(anchor), version.minor());
                // SAFETY: each row gives the signature that its symbols have in those versions.
                let found = unsafe {
                    Self {$(
                        $field: Native::NotInVersion
                            $(.or_find(binary.as_ref(), $symbol, ($minors).contains(&minor)))+
                            .typed(),
                    )*}
                };
                found.without_unsafe_ones(version)
            }
        }
    };
}

natives! {
    type_data: fn(Obj, Type) -> Ptr = c"PyObject_GetTypeData" in 12..;
    type_data_during_gc: fn(Obj, Type) -> Ptr =
        c"PyObject_GetTypeData_DuringGC" in 15.., c"PyObject_GetTypeData" in 12..;
    type_data_size: fn(Type) -> isize = c"PyType_GetTypeDataSize" in 12..;
    item_data: fn(Obj) -> Ptr =
        c"PyObject_GetItemData_DuringGC" in 15.., c"PyObject_GetItemData" in 12..;
    type_of: fn(Obj) -> Type = c"Py_TYPE" in 16..;
    namespace_of: fn(Obj, Ptr) -> Obj = c"PyObject_GenericGetDict" in 16..;
    from_metaclass: fn(Type, Obj, *mut PyType_Spec, Obj) -> Obj = c"PyType_FromMetaclass" in 12..;
    from_module_and_spec: fn(Obj, *mut PyType_Spec, Obj) -> Obj =
        c"PyType_FromModuleAndSpec" in 12..;
    from_slots: fn(*const c_void) -> Obj = c"PyType_FromSlots" in 15..;
    base_by_token: fn(Type, Ptr, *mut Type) -> c_int = c"PyType_GetBaseByToken" in 14..;
    base_by_token_during_gc: fn(Type, Ptr, *mut Type) -> c_int =
        c"PyType_GetBaseByToken_DuringGC" in 15..;
    module_of_type: fn(Type) -> Obj = c"PyType_GetModule_DuringGC" in 16..;
    visit_managed_dict: fn(Obj, visitproc, Ptr) -> c_int =
        c"PyObject_VisitManagedDict" in 13.., c"_PyObject_VisitManagedDict" in 12..=12;
    clear_managed_dict: fn(Obj) =
        c"PyObject_ClearManagedDict" in 13.., c"_PyObject_ClearManagedDict" in 12..=12;
    dict_pointer: fn(Obj) -> *mut Obj = c"_PyObject_GetDictPtr" in 11..=11;
    module_from_slots: fn(*const c_void, Obj) -> Obj = c"PyModule_FromSlotsAndSpec" in 15..;
    module_exec: fn(Obj) -> c_int = c"PyModule_Exec" in 15..;
    module_token: fn(Obj, *mut Ptr) -> c_int =
        c"PyModule_GetToken_DuringGC" in 15.., c"PyModule_GetToken" in 15..;
    module_state_size: fn(Obj, *mut isize) -> c_int = c"PyModule_GetStateSize" in 15..;
    module_add_type: fn(Obj, Type) -> c_int = c"PyModule_AddType" in 9..;
    check_abi: fn(*const c_void, *const c_char) -> c_int = c"PyABIInfo_Check" in 15..;
    // Importing this one would keep 3.7 from loading the library, and so from being told why not.
    interpreter_dict: fn(Ptr) -> Obj = c"PyInterpreterState_GetDict" in 8..;
    frame_code: fn(Ptr) -> Obj = c"PyFrame_GetCode" in 9..;
    frame_back: fn(Ptr) -> Obj = c"PyFrame_GetBack" in 9..;
    thread_frame: fn(Ptr) -> Obj = c"PyThreadState_GetFrame" in 9..;
    thread_id: fn(Ptr) -> u64 = c"PyThreadState_GetID" in 9..;
    thread_interpreter: fn(Ptr) -> Ptr = c"PyThreadState_GetInterpreter" in 9..;
}

impl Natives {
    fn without_unsafe_ones(mut self, version: Version) -> Self {
        if version.assigns_bases_concurrently() {
            // It reads the MRO without a lock or a reference.
            self.base_by_token = Native::NotInVersion;
        }
        self
    }
}
