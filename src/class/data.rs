//! What a Rust type needs to be the data of a class.

use core::any::type_name;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use super::traverse::Traverse;

/// A Rust type that can be the data of a class.
///
/// An instance starts without data, however it is made: by a call, by `dict.__new__`, by `copy`, or
/// as a class from `PyType_FromMetaclass`. It gets data from
/// [`set_data`](crate::DataMethods::set_data), usually in `__init__`, or else from
/// [`initial`](Self::initial) when it is first asked for it.
///
/// The value is dropped when its instance is gone and no borrow is left, on any thread. If it holds
/// Python objects and becomes garbage in a cycle, it is dropped when the collector calls `__del__`
/// methods, so that `Drop` finds those objects intact. A panic in `Drop` goes to
/// `sys.unraisablehook`.
///
/// # Examples
///
/// ```
/// use pyo3::prelude::*;
/// use slotshim::{ClassData, traverse};
///
/// struct Counter(u64);
/// traverse!(Counter {});
/// impl ClassData for Counter {}
/// ```
///
/// Any thread may use an instance, so the type must be `Send` and `Sync`:
///
/// ```compile_fail,E0277
/// struct Counter(std::cell::Cell<u64>);
/// slotshim::traverse!(Counter {});
/// impl slotshim::ClassData for Counter {}
/// ```
pub trait ClassData: Traverse + Send + Sync + Sized + 'static {
    /// Makes the data for an instance that has none. By default this raises `RuntimeError`.
    ///
    /// It must not ask `instance` for this same data. If threads race, the first result is kept.
    ///
    /// # Examples
    ///
    /// ```
    /// # use pyo3::prelude::*;
    /// # struct Counter(u64);
    /// # slotshim::traverse!(Counter {});
    /// impl slotshim::ClassData for Counter {
    ///     fn initial(_instance: &Bound<'_, PyAny>) -> PyResult<Self> {
    ///         Ok(Self(0))
    ///     }
    /// }
    /// ```
    fn initial(instance: &Bound<'_, PyAny>) -> PyResult<Self> {
        let (class, data) = (instance.get_type().name()?, type_name::<Self>());
        let message = format!("this '{class}' object has no {data} yet; call its __init__ first");
        Err(PyRuntimeError::new_err(message))
    }
}
