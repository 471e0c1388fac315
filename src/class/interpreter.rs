//! The current interpreter, of which a process may have several.

use core::cell::Cell;
use core::ffi::c_void;
use core::mem::transmute;
use core::ptr::{NonNull, null_mut};

use pyo3::exceptions::{PyMemoryError, PyTypeError};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyCFunction, PyDict, PyTuple, PyType};

use crate::ffi;

type Body<'a> = dyn FnMut(Python<'_>) -> PyResult<Py<PyAny>> + 'a;

std::thread_local! {
    /// What `enter` has asked the entrance to run.
    static BODY: Cell<Option<NonNull<Body<'static>>>> = const { Cell::new(None) };
}

/// A PyO3 function that runs `BODY`.
fn entrance(py: Python<'_>) -> PyResult<&Bound<'_, PyCFunction>> {
    static ENTRANCE: PyOnceLock<Py<PyCFunction>> = PyOnceLock::new();
    let run = |arguments: &Bound<'_, PyTuple>, _: Option<&Bound<'_, PyDict>>| {
        let mut body =
            BODY.take().ok_or_else(|| PyTypeError::new_err("only slotshim calls this"))?;
        // SAFETY: `enter` is still running on this thread, and the pointer was taken only once.
        (unsafe { body.as_mut() })(arguments.py())
    };
    let make = || PyCFunction::new_closure(py, None, None, run).map(Bound::unbind);
    Ok(ENTRANCE.get_or_try_init(py, make)?.bind(py))
}

/// Runs `body` from a slot function, which the interpreter calls without PyO3's knowledge. Returns
/// a new reference, or NULL with an exception, which a panic also becomes.
///
/// PyO3 must know that the thread is attached, or it puts off the release of each `Py`. Calling one
/// of its functions tells it so. `Python::attach` would use `PyGILState_Ensure`, which before 3.12.4
/// crashes while a thread's state is being cleared, and before 3.12 deadlocks in a subinterpreter.
///
/// # Safety
/// The thread is attached and may run Python code, and no exception is set.
pub unsafe fn enter(body: &mut Body<'_>) -> *mut ffi::PyObject {
    // SAFETY: the thread is attached.
    let py = unsafe { Python::assume_attached() };
    let Ok(entrance) = entrance(py).map_err(|error| error.restore(py)) else { return null_mut() };
    // SAFETY: only the lifetime changes, and the pointer is withdrawn before this returns.
    let body = unsafe { transmute::<NonNull<Body<'_>>, NonNull<Body<'static>>>(body.into()) };
    let outer = BODY.replace(Some(body));
    // Unlike `PyObject_Call`, the slot also works at the recursion limit.
    // SAFETY: a function's class has `tp_call`, and these are valid arguments for it.
    let result = unsafe {
        let call: ffi::ternaryfunc =
            transmute(ffi::PyType_GetSlot(entrance.get_type_ptr(), ffi::Py_tp_call));
        call(entrance.as_ptr(), PyTuple::empty(py).as_ptr(), null_mut())
    };
    BODY.set(outer);
    result
}

/// This interpreter's class whose token is `key`. `make` is called if there is none yet. If threads
/// race, each gets a class, and the last is kept.
pub fn own_class<'py>(
    py: Python<'py>,
    key: *const c_void,
    make: impl FnOnce() -> PyResult<Bound<'py, PyType>>,
) -> PyResult<Bound<'py, PyType>> {
    // SAFETY: the thread is attached, and the dict is a borrowed reference or NULL.
    let dict = unsafe {
        let interpreter = ffi::PyThreadState_GetInterpreter(ffi::PyThreadState_Get());
        Bound::from_borrowed_ptr_or_opt(py, ffi::PyInterpreterState_GetDict(interpreter))
    };
    let dict = dict.ok_or_else(|| PyMemoryError::new_err(()))?.cast_into::<PyDict>()?;
    // Python code can reach the dict through `gc`, and put anything there.
    let kept = dict.get_item(key.addr())?.and_then(|kept| kept.cast_into::<PyType>().ok());
    // SAFETY: the class is live.
    let token = |class: &Bound<'_, PyType>| unsafe {
        ffi::PyType_GetSlot(class.as_type_ptr(), ffi::Py_tp_token)
    };
    if let Some(class) = kept.filter(|class| token(class).cast_const() == key) {
        return Ok(class);
    }
    // The class's slots then need not make it during shutdown.
    entrance(py)?;
    let class = make()?;
    dict.set_item(key.addr(), &class)?;
    Ok(class)
}
