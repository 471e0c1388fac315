//! Uses `slotshim::ffi`: a module from slots, whose class has type data and a custom slot.

use std::ffi::{c_int, c_void};
use std::ptr::null_mut;

use pyo3::prelude::*;
use slotshim::ffi::*;

const SLOT_ID: usize = 0x0100_0701;
static mut ABI: PyABIInfo = _PyABIInfo_DEFAULT;
static TOKEN: u8 = 0;

fn token() -> *mut c_void {
    (&raw const TOKEN).cast_mut().cast()
}

unsafe extern "C" fn exec(module: *mut PyObject) -> c_int {
    let mut custom = [PyCustomSlot { id: SLOT_ID, data: 42 }, PyCustomSlot { id: 0, data: 0 }];
    let mut nested = [PySlot_SIZE(Py_tp_extra_basicsize, 8), PySlot_END()];
    let slots = [
        PySlot_STATIC_DATA(Py_tp_name, c"made.Tally".as_ptr().cast_mut().cast()),
        PySlot_DATA(Py_tp_base, (&raw mut PyList_Type).cast()),
        PySlot_UINT64(Py_tp_flags, Py_TPFLAGS_BASETYPE as _),
        PySlot_DATA(Py_tp_module, module.cast()),
        PySlot_DATA(Py_tp_token, token()),
        PySlot_DATA(Py_slot_subslots, nested.as_mut_ptr().cast()),
        PySlot_DATA(SlotShim_tp_custom_slots, custom.as_mut_ptr().cast()),
        SlotShim_SLOT(Py_slot_invalid.into(), PySlot_OPTIONAL, null_mut()),
    ];
    // SAFETY: the slots are valid, and `PyModule_Add` takes over the class or its error.
    unsafe {
        let class = SlotShim_TypeFromSlots(slots.as_ptr(), slots.len() as Py_ssize_t);
        PyModule_Add(module, c"Tally".as_ptr(), class)
    }
}

#[pyfunction]
fn module_from_slots<'py>(spec: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    let py = spec.py();
    let slots = [
        PySlot_STATIC_DATA(Py_mod_abi, (&raw mut ABI).cast()),
        PySlot_DATA(Py_mod_doc, c"From slots.".as_ptr().cast_mut().cast()),
        PySlot_SIZE(Py_mod_state_size, 8),
        PySlot_DATA(Py_mod_token, token()),
        PySlot_DATA(Py_mod_gil, Py_MOD_GIL_NOT_USED),
        // SAFETY: `exec` has the type of this slot.
        unsafe { PySlot_FUNC(Py_mod_exec, exec as *mut c_void) },
        PySlot_END(),
    ];
    // SAFETY: the slots are valid, and the result is a new reference or NULL.
    let module = unsafe {
        Bound::from_owned_ptr_or_err(py, PyModule_FromSlotsAndSpec(slots.as_ptr(), spec.as_ptr()))
    }?;
    // SAFETY: the module is live.
    if unsafe { PyModule_Exec(module.as_ptr()) } < 0 { Err(PyErr::fetch(py)) } else { Ok(module) }
}

/// Adds one to the counts in a `Tally` and in its module, and returns both.
#[pyfunction]
fn tally(object: &Bound<'_, PyAny>) -> PyResult<(u64, u64)> {
    let (py, class) = (object.py(), object.get_type());
    // SAFETY: the class is live, and the result is a new reference or NULL.
    let module = unsafe {
        Bound::from_owned_ptr_or_err(py, PyType_GetModuleByToken(class.as_type_ptr(), token()))
    }?;
    let mut base = null_mut();
    // SAFETY: the class is live.
    assert_eq!(unsafe { PyType_GetBaseByToken(class.as_type_ptr(), token(), &mut base) }, 1);
    // SAFETY: the tokens show that each has room for a count. The search gave a new reference.
    unsafe {
        let own = PyObject_GetTypeData(object.as_ptr(), base).cast::<u64>();
        let shared = PyModule_GetState(module.as_ptr()).cast::<u64>();
        Py_DecRef(base.cast());
        *own += 1;
        *shared += 1;
        Ok((*own, *shared))
    }
}

#[pyfunction]
fn custom_slot(object: &Bound<'_, PyAny>, expected_position: isize) -> (isize, Option<usize>) {
    // SAFETY: the object is live, and its class keeps the table alive.
    unsafe {
        let slot = PyCustomSlots_Find(object.as_ptr(), SLOT_ID, expected_position);
        (PyCustomSlots_Count(object.as_ptr()), slot.as_ref().map(|slot| slot.data))
    }
}

pub fn add_to(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(module_from_slots, module)?)?;
    module.add_function(wrap_pyfunction!(tally, module)?)?;
    module.add_function(wrap_pyfunction!(custom_slot, module)?)
}
