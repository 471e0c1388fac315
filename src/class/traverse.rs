//! Tells the garbage collector which Python objects a Rust value holds.

use core::ffi::{c_int, c_void};
use std::boxed::Box;
use std::collections::{BTreeMap, HashMap, VecDeque};
use std::vec::Vec;

use pyo3::Py;

use crate::ffi::visitproc;

/// A value that can report the Python objects that it owns, so that cycles through it are freed.
///
/// [`traverse!`](crate::traverse) implements this for a struct without `unsafe`. It is implemented
/// for `Py`, and for the standard containers of such values. Of a map, only the values are reported.
///
/// # Safety
///
/// The collector frees objects that are in use if it is told of more references than there are. So
/// `traverse` must:
///
/// - report only references that the value alone owns, and each at most once, which rules out
///   those behind an `Arc` or a `&`;
/// - report the same ones each time until the value is next borrowed mutably, which rules out those
///   behind a `Mutex`;
/// - not use Python in any other way: no `Python::attach`, and no cloning or dropping of a `Py`.
///
/// Leaving a reference out is safe, and only keeps cycles through it alive. A panic ends the report,
/// and goes to `sys.unraisablehook` after the collection.
///
/// # Examples
///
/// ```
/// use pyo3::prelude::*;
/// use slotshim::{Traverse, Visit};
///
/// enum Answer {
///     Pending,
///     Known(Py<PyAny>),
/// }
///
/// // SAFETY: the value owns the one reference that it reports.
/// unsafe impl Traverse for Answer {
///     fn traverse(&self, visit: &mut Visit) {
///         if let Self::Known(object) = self {
///             object.traverse(visit);
///         }
///     }
/// }
/// ```
pub unsafe trait Traverse {
    /// Calls `traverse` on each part of the value that holds Python objects.
    fn traverse(&self, visit: &mut Visit);
}

/// The collector's request for a report. Pass it on to each part, as the example of [`Traverse`]
/// does.
pub struct Visit {
    function: visitproc,
    argument: *mut c_void,
    /// The first result of `function` that is not 0. After that, it is not called again.
    pub(super) status: c_int,
}

impl Visit {
    /// # Safety
    /// While the result lives, `function` may be called with any object and `argument`.
    pub(super) unsafe fn new(function: visitproc, argument: *mut c_void) -> Self {
        Self { function, argument, status: 0 }
    }
}

/// Implements [`Traverse`] for a struct, given the fields that hold Python objects.
///
/// # Examples
///
/// ```
/// #![forbid(unsafe_code)]
/// use pyo3::prelude::*;
///
/// struct Node {
///     weight: f64,
///     parent: Option<Py<PyAny>>,
///     children: Vec<Py<PyAny>>,
/// }
/// slotshim::traverse!(Node { parent, children });
///
/// struct Plain(u64);
/// slotshim::traverse!(Plain {});
/// ```
///
/// Naming a field twice does not compile:
///
/// ```compile_fail,E0025
/// # use pyo3::prelude::*;
/// struct Node { parent: Py<PyAny> }
/// slotshim::traverse!(Node { parent, parent });
/// ```
///
/// Nor does naming one that the struct shares with others:
///
/// ```compile_fail,E0277
/// # use pyo3::prelude::*;
/// struct Node { parent: std::sync::Arc<Py<PyAny>> }
/// slotshim::traverse!(Node { parent });
/// ```
#[macro_export]
macro_rules! traverse {
    ($name:ty { $($field:ident),* $(,)? }) => {
        // SAFETY: a pattern can name only the struct's own fields, and each only once.
        unsafe impl $crate::Traverse for $name {
            fn traverse(&self, _visit: &mut $crate::Visit) {
                let Self { $($field,)* .. } = self;
                $($crate::Traverse::traverse($field, _visit);)*
            }
        }
    };
}

// SAFETY: a `Py` owns one reference, and reports it once.
unsafe impl<T> Traverse for Py<T> {
    fn traverse(&self, visit: &mut Visit) {
        if visit.status == 0 {
            // SAFETY: `Visit::new` was promised that this call is allowed, and the object is live.
            visit.status = unsafe { (visit.function)(self.as_ptr(), visit.argument) };
        }
    }
}

// SAFETY: a box alone owns its content.
unsafe impl<T: Traverse + ?Sized> Traverse for Box<T> {
    fn traverse(&self, visit: &mut Visit) {
        T::traverse(self, visit);
    }
}

macro_rules! traverse_items {
    ($([$($parameters:tt)*] $container:ty => $items:ident,)*) => {$(
        // SAFETY: the container alone owns its items, and yields each once without calling them.
        unsafe impl<T: Traverse, $($parameters)*> Traverse for $container {
            fn traverse(&self, visit: &mut Visit) {
                self.$items().for_each(|item| T::traverse(item, visit));
            }
        }
    )*};
}

traverse_items! {
    [] Option<T> => iter,
    [] [T] => iter,
    [const N: usize] [T; N] => iter,
    [] Vec<T> => iter,
    [] VecDeque<T> => iter,
    [K] BTreeMap<K, T> => values,
    [K, S] HashMap<K, T, S> => values,
}
