//! Describes a class whose data is a Rust value, and makes it.

use core::any::type_name;
use core::ffi::{CStr, c_ulong, c_void};
use core::marker::PhantomData;
use core::ptr::{from_ref, null, null_mut};
use std::ffi::CString;
use std::string::String;
use std::vec::Vec;

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyDict, PyType};

use super::data::ClassData;
use super::method;
use super::slots::{make_class, pointer};
use super::tokens::Tokens;
use crate::ffi::{self, PyMemberDef, PySlot, SlotShim_Key};

/// Makes a class whose instances each have a `T`, on any base that PEP 697 allows.
///
/// The class can be subclassed, and its instances take part in garbage collection. It inherits
/// `__new__` from its base; [`ClassData`] says how an instance gets its `T`.
///
/// # Examples
///
/// A `dict` that counts its misses:
///
/// ```
/// use pyo3::prelude::*;
/// use pyo3::types::PyDict;
/// use slotshim::{ClassBuilder, ClassData, DataMut, DataRef, traverse};
///
/// struct Misses(u64);
/// traverse!(Misses {});
///
/// impl ClassData for Misses {
///     fn initial(_: &Bound<'_, PyAny>) -> PyResult<Self> {
///         Ok(Self(0))
///     }
/// }
///
/// #[pyfunction]
/// fn missing(mut this: DataMut<'_, Misses>, _key: &Bound<'_, PyAny>) {
///     this.0 += 1;
/// }
///
/// #[pyfunction]
/// fn misses(this: DataRef<'_, Misses>) -> u64 {
///     this.0
/// }
///
/// #[pymodule]
/// fn example(module: &Bound<'_, PyModule>) -> PyResult<()> {
///     let py = module.py();
///     let class = ClassBuilder::<Misses>::new(py, "example.Cache")
///         .doc("A dict that counts its misses.")
///         .base(&py.get_type::<PyDict>())
///         .with_dict()
///         .with_weakref()
///         .method("__missing__", wrap_pyfunction!(missing, module)?)
///         .getter("misses", wrap_pyfunction!(misses, module)?)
///         .build()?;
///     module.add("Cache", class)
/// }
/// ```
#[must_use = "call `build` to make the class"]
pub struct ClassBuilder<'py, T> {
    name: String,
    doc: Option<String>,
    base: Bound<'py, PyType>,
    metaclass: Option<Bound<'py, PyType>>,
    flags: c_ulong,
    methods: Vec<(String, Bound<'py, PyAny>)>,
    getters: Vec<(String, Bound<'py, PyAny>)>,
    data: PhantomData<fn(T)>,
}

impl<'py, T: ClassData> ClassBuilder<'py, T> {
    /// Starts a subclass of `object`. The name includes the module's: `"package.Class"`.
    pub fn new(py: Python<'py>, name: &str) -> Self {
        Self {
            name: name.into(),
            doc: None,
            base: py.get_type::<PyAny>(),
            metaclass: None,
            flags: ffi::Py_TPFLAGS_BASETYPE | ffi::Py_TPFLAGS_HAVE_GC,
            methods: Vec::new(),
            getters: Vec::new(),
            data: PhantomData,
        }
    }

    /// Sets `__doc__`.
    pub fn doc(self, doc: &str) -> Self {
        Self { doc: Some(doc.into()), ..self }
    }

    /// Sets the base: a built-in class, a Python class, a `#[pyclass(subclass)]`, or a class with
    /// other Rust data. With `type` as its base, the class is a metaclass.
    pub fn base(self, base: &Bound<'py, PyType>) -> Self {
        Self { base: base.clone(), ..self }
    }

    /// Sets the metaclass, which must not have a `__new__` of its own. Its `__init__` is not called.
    ///
    /// # Examples
    ///
    /// ```
    /// # use pyo3::{prelude::*, types::PyType};
    /// # use slotshim::{ClassBuilder, ClassData, DataMethods, traverse};
    /// struct Table(&'static str);
    /// struct Row(u64);
    /// # traverse!(Table {});
    /// # traverse!(Row {});
    /// # impl ClassData for Table {}
    /// # impl ClassData for Row {}
    ///
    /// fn user_class(py: Python<'_>) -> PyResult<Bound<'_, PyType>> {
    ///     let type_ = py.get_type::<PyType>();
    ///     let model = ClassBuilder::<Table>::new(py, "orm.Model").base(&type_).build()?;
    ///     let user = ClassBuilder::<Row>::new(py, "orm.User").metaclass(&model).build()?;
    ///     user.set_data(Table("users"))?;
    ///     Ok(user)
    /// }
    /// ```
    pub fn metaclass(self, metaclass: &Bound<'py, PyType>) -> Self {
        Self { metaclass: Some(metaclass.clone()), ..self }
    }

    /// Lets instances take any attribute. `build` refuses this if a built-in base provides it.
    pub fn with_dict(self) -> Self {
        Self { flags: self.flags | ffi::Py_TPFLAGS_MANAGED_DICT, ..self }
    }

    /// Lets instances have weak references. `build` refuses this if a built-in base provides it.
    pub fn with_weakref(self) -> Self {
        Self { flags: self.flags | ffi::Py_TPFLAGS_MANAGED_WEAKREF, ..self }
    }

    /// Adds a method, which may be a special one such as `__init__` or `__len__`. The function,
    /// usually from `wrap_pyfunction!`, gets the instance as its first argument.
    pub fn method<F>(mut self, name: &str, function: Bound<'py, F>) -> Self {
        self.methods.push((name.into(), function.into_any()));
        self
    }

    /// Adds a read-only property. The function gets the instance as its only argument.
    pub fn getter<F>(mut self, name: &str, function: Bound<'py, F>) -> Self {
        self.getters.push((name.into(), function.into_any()));
        self
    }

    /// Makes the class. Set any other attribute on the result, as on a Python class.
    ///
    /// # Errors
    ///
    /// `TypeError` if the base already has a `T`, and what `PyType_FromSlots` raises for the base
    /// or the metaclass. For example, `int`, `tuple` and `bytes` leave no room for data.
    pub fn build(self) -> PyResult<Bound<'py, PyType>> {
        let py = self.base.py();
        if Tokens::of::<T>().keys().any(|key| has_token(&self.base, key)) {
            let (name, data) = (&self.name, type_name::<T>());
            let message = format!("the base of '{name}' already has a {data}; use another type");
            return Err(PyTypeError::new_err(message));
        }
        let key = Tokens::of::<T>().key_for(basic_size(&self.base)?);
        let class = self.bare_class(key)?;
        // SAFETY: the thread is attached, and the key is only written through its atomic field.
        if unsafe { ffi::SlotShim_KeyBind(from_ref(key).cast_mut(), class.as_ptr()) } < 0 {
            return Err(PyErr::fetch(py));
        }
        class.delattr(&*MEMBER_NAME.to_string_lossy())?;
        for (name, function) in &self.methods {
            class.setattr(name, method::wrap(function)?)?;
        }
        for (name, function) in &self.getters {
            class.setattr(name, py.import("builtins")?.call_method1("property", (function,))?)?;
        }
        Ok(class)
    }

    fn bare_class(&self, key: &'static SlotShim_Key) -> PyResult<Bound<'py, PyType>> {
        let py = self.base.py();
        let name = CString::new(&*self.name)?;
        let doc = self.doc.as_deref().map(CString::new).transpose()?;
        let mut slots = vec![
            pointer(ffi::Py_tp_base, self.base.as_ptr()),
            pointer(ffi::Py_tp_token, from_ref(key)),
            ffi::PySlot_SIZE(ffi::Py_tp_extra_basicsize, size_of::<*mut c_void>() as isize),
            ffi::PySlot_STATIC_DATA(ffi::Py_tp_members, (&raw mut MEMBERS).cast()),
        ];
        slots.extend(slots_of_python_classes(py)?);
        slots.extend(doc.iter().map(|doc| pointer(ffi::Py_tp_doc, doc.as_ptr())));
        slots.extend(self.metaclass.iter().map(|it| pointer(ffi::Py_tp_metaclass, it.as_ptr())));
        // SAFETY: the objects and strings outlive the call, and the member fits the type data.
        unsafe { make_class(py, &name, self.flags, slots) }
    }
}

/// Whether the class or one of its ancestors has that key as its token.
fn has_token(class: &Bound<'_, PyType>, key: &SlotShim_Key) -> bool {
    let token = from_ref(key).cast_mut().cast();
    // SAFETY: the class is live, and with a token the call cannot fail.
    unsafe { ffi::PyType_GetBaseByToken(class.as_type_ptr(), token, null_mut()) == 1 }
}

/// `__basicsize__`, through the descriptor of `type` itself, which no metaclass can override.
fn basic_size(class: &Bound<'_, PyType>) -> PyResult<usize> {
    let descriptor =
        class.py().get_type::<PyType>().getattr("__dict__")?.get_item("__basicsize__")?;
    descriptor.call_method1("__get__", (class,))?.extract()
}

const MEMBER_NAME: &CStr = c"__slotshim_data__";

/// Declares the type data as an object member, so that the interpreter visits and releases it.
/// `build` removes the attribute that comes with it. Nothing writes to this array.
static mut MEMBERS: [PyMemberDef; 2] = [
    PyMemberDef {
        name: MEMBER_NAME.as_ptr(),
        type_code: ffi::Py_T_OBJECT_EX,
        offset: 0,
        flags: ffi::Py_RELATIVE_OFFSET,
        doc: null(),
    },
    PyMemberDef { name: null(), type_code: 0, offset: 0, flags: 0, doc: null() },
];

/// The functions that manage the memory of a Python class's instances. CPython does not export all
/// of them, so they are read once from an empty class.
fn slots_of_python_classes(py: Python<'_>) -> PyResult<impl Iterator<Item = PySlot>> {
    use ffi::{Py_tp_alloc, Py_tp_clear, Py_tp_dealloc, Py_tp_free, Py_tp_traverse};
    static FUNCTIONS: PyOnceLock<[usize; 5]> = PyOnceLock::new();
    let ids = [Py_tp_alloc, Py_tp_traverse, Py_tp_clear, Py_tp_dealloc, Py_tp_free];
    let functions = FUNCTIONS.get_or_try_init(py, || {
        let class = py.get_type::<PyType>().call1(("probe", (), PyDict::new(py)))?;
        // SAFETY: `type` returns a class, and every version has these slots.
        let read = |id| unsafe { ffi::PyType_GetSlot(class.as_ptr().cast(), id) } as usize;
        PyResult::Ok(ids.map(read))
    })?;
    Ok(ids.into_iter().zip(*functions).map(|(id, function)| pointer(id, function as *const c_void)))
}
