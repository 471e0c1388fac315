//! From an object to its Rust data, with the checks that make that safe.

use core::any::type_name;
use core::marker::PhantomData;
use core::ops::{Deref, DerefMut};
use core::ptr::NonNull;
use std::sync::{RwLockReadGuard, RwLockWriteGuard};

use pyo3::exceptions::{PyRuntimeError, PyTypeError};
use pyo3::prelude::*;
use pyo3::sync::critical_section::with_critical_section;

use super::data::ClassData;
use super::holder::{Holder, unless_borrowed};
use super::tokens::Tokens;
use crate::ffi::{self, PyObject, SlotShim_Key};

/// Checked access to the Rust data of an object, for every `Bound`.
///
/// Each method raises `TypeError` unless the object's class, or one of its bases, was made by a
/// [`ClassBuilder<T>`](crate::ClassBuilder) in this extension. Borrows follow the rules of a
/// `RefCell`, across threads too: one that conflicts raises `RuntimeError`, and never waits.
///
/// # Examples
///
/// ```
/// use pyo3::prelude::*;
/// use slotshim::DataMethods;
/// # struct Counter(u64);
/// # slotshim::traverse!(Counter {});
/// # impl slotshim::ClassData for Counter {}
///
/// fn count_to_one(object: &Bound<'_, PyAny>) -> PyResult<u64> {
///     object.set_data(Counter(0))?;
///     object.data_mut::<Counter>()?.0 += 1;
///     Ok(object.data::<Counter>()?.0)
/// }
/// ```
pub trait DataMethods<'py> {
    /// Borrows the data. An object that has none first gets [`ClassData::initial`].
    fn data<T: ClassData>(&self) -> PyResult<DataRef<'py, T>>;

    /// As [`data`](Self::data), but borrows mutably.
    fn data_mut<T: ClassData>(&self) -> PyResult<DataMut<'py, T>>;

    /// Gives the object new data. The old value is dropped, after any borrows of it have ended.
    fn set_data<T: ClassData>(&self, value: T) -> PyResult<()>;
}

impl<'py, O> DataMethods<'py> for Bound<'py, O> {
    fn data<T: ClassData>(&self) -> PyResult<DataRef<'py, T>> {
        let holder = Place::<T>::of(self.as_any())?.get_or_fill()?;
        // SAFETY: only the guard keeps the reference, and it is dropped before the holder.
        let guard = unless_borrowed(unsafe { holder.value() }.try_read());
        Ok(DataRef { guard: usable(guard, "borrowed mutably")?, _holder: holder })
    }

    fn data_mut<T: ClassData>(&self) -> PyResult<DataMut<'py, T>> {
        let holder = Place::<T>::of(self.as_any())?.get_or_fill()?;
        // SAFETY: only the guard keeps the reference, and it is dropped before the holder.
        let guard = unless_borrowed(unsafe { holder.value() }.try_write());
        Ok(DataMut { guard: usable(guard, "borrowed")?, _holder: holder })
    }

    fn set_data<T: ClassData>(&self, value: T) -> PyResult<()> {
        let place = Place::<T>::of(self.as_any())?;
        let new = Holder::new(self.py(), value)?;
        let old = with_critical_section(self.as_any(), || place.replace(new));
        drop(old);
        Ok(())
    }
}

fn usable<T, G: Deref<Target = Option<T>>>(guard: Option<G>, conflict: &str) -> PyResult<G> {
    let data = type_name::<T>();
    Err(PyRuntimeError::new_err(match guard {
        Some(guard) if guard.is_some() => return Ok(guard),
        Some(_) => format!("the garbage collector has already dropped this object's {data}"),
        None => format!("this object's {data} is already {conflict}"),
    }))
}

/// Where an instance keeps the reference to its holder of a `T`. As for any object member, the
/// field is NULL or owns a reference, and the instance's critical section guards it.
struct Place<'a, 'py, T> {
    instance: &'a Bound<'py, PyAny>,
    field: *mut *mut PyObject,
    tokens: &'static Tokens,
    data: PhantomData<T>,
}

impl<'a, 'py, T: ClassData> Place<'a, 'py, T> {
    /// This is the only way from an object to its data.
    fn of(instance: &'a Bound<'py, PyAny>) -> PyResult<Self> {
        let tokens = Tokens::of::<T>();
        let find = |key: &SlotShim_Key| {
            // SAFETY: the object is live, and a key is never freed.
            NonNull::new(unsafe { ffi::SlotShim_FindData(instance.as_ptr(), key) })
        };
        let Some(field) = tokens.keys().find_map(find).map(NonNull::as_ptr) else {
            let (data, class) = (type_name::<T>(), instance.get_type().name()?);
            let message = format!("expected an object whose data is a {data}, got '{class}'");
            return Err(PyTypeError::new_err(message));
        };
        Ok(Self { instance, field: field.cast(), tokens, data: PhantomData })
    }

    fn get_or_fill(&self) -> PyResult<Holder<'py, T>> {
        loop {
            if let Some(holder) = with_critical_section(self.instance, || self.get()) {
                return Ok(holder);
            }
            let new = Holder::new(self.instance.py(), T::initial(self.instance)?)?;
            // `initial` may have run code that filled the place.
            let unused = with_critical_section(self.instance, || match self.get() {
                Some(_) => Err(new),
                None => Ok(self.replace(new)),
            });
            drop(unused);
        }
    }

    /// A metaclass can keep the member's descriptor and store any object, so this checks.
    fn get(&self) -> Option<Holder<'py, T>> {
        // SAFETY: the instance is live, and its field is NULL or a live object.
        let object = unsafe { Bound::from_borrowed_ptr_or_opt(self.instance.py(), *self.field) };
        Holder::cast(object?, self.tokens)
    }

    fn replace(&self, holder: Holder<'py, T>) -> Option<Bound<'py, PyAny>> {
        let py = self.instance.py();
        // SAFETY: the instance is live. Its field takes one reference and gives up the other.
        unsafe { Bound::from_owned_ptr_or_opt(py, self.field.replace(holder.into_ptr())) }
    }
}

/// A shared borrow of an object's data, from [`DataMethods::data`] or as a function's argument.
///
/// # Examples
///
/// ```
/// # use pyo3::prelude::*;
/// # struct Counter(u64);
/// # slotshim::traverse!(Counter {});
/// # impl slotshim::ClassData for Counter {}
/// #[pyfunction]
/// fn count(this: slotshim::DataRef<'_, Counter>) -> u64 {
///     this.0
/// }
/// ```
pub struct DataRef<'py, T: 'static> {
    // The guard points into the holder, so it comes first and is dropped first.
    guard: RwLockReadGuard<'py, Option<T>>,
    _holder: Holder<'py, T>,
}

/// A mutable borrow of an object's data, from [`DataMethods::data_mut`] or as a function's argument.
///
/// # Examples
///
/// ```
/// # use pyo3::prelude::*;
/// # struct Counter(u64);
/// # slotshim::traverse!(Counter {});
/// # impl slotshim::ClassData for Counter {}
/// #[pyfunction]
/// fn add(mut this: slotshim::DataMut<'_, Counter>, amount: u64) {
///     this.0 += amount;
/// }
/// ```
pub struct DataMut<'py, T: 'static> {
    // The guard points into the holder, so it comes first and is dropped first.
    guard: RwLockWriteGuard<'py, Option<T>>,
    _holder: Holder<'py, T>,
}

impl<T> Deref for DataRef<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        checked(self.guard.as_ref())
    }
}

impl<T> Deref for DataMut<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        checked(self.guard.as_ref())
    }
}

impl<T> DerefMut for DataMut<'_, T> {
    fn deref_mut(&mut self) -> &mut T {
        checked(self.guard.as_mut())
    }
}

fn checked<R>(value: Option<R>) -> R {
    value.unwrap_or_else(|| unreachable!("`usable` found a value, and the guard keeps it there"))
}

impl<'py, T: ClassData> FromPyObject<'_, 'py> for DataRef<'py, T> {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        object.data()
    }
}

impl<'py, T: ClassData> FromPyObject<'_, 'py> for DataMut<'py, T> {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        object.data_mut()
    }
}
