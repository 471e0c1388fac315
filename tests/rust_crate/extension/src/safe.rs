//! Lets Python make classes with several kinds of Rust data, and use that data in any order.

use std::collections::HashMap;
use std::sync::atomic::{AtomicIsize, Ordering::Relaxed};

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyType;
use slotshim::{ClassBuilder, ClassData, DataMethods, DataMut, DataRef, Traverse, Visit, traverse};

static LIVE_NODES: AtomicIsize = AtomicIsize::new(0);

/// Has no initial value. Its `Drop` calls `on_drop`, and panics if that raises.
struct Node {
    number: i64,
    link: Option<Py<PyAny>>,
    on_drop: Option<Py<PyAny>>,
}
traverse!(Node { link, on_drop });
impl ClassData for Node {}

impl Drop for Node {
    fn drop(&mut self) {
        LIVE_NODES.fetch_sub(1, Relaxed);
        if let Some(on_drop) = &self.on_drop {
            Python::attach(|py| assert!(on_drop.call0(py).is_ok(), "panic in Drop"));
        }
    }
}

/// Is over-aligned. Its initial value comes from the instance's `initial` method, if it has one.
#[repr(align(256))]
struct Wide {
    bytes: [u8; 256],
    groups: HashMap<u8, Vec<Py<PyAny>>>,
}
traverse!(Wide { groups });

impl ClassData for Wide {
    fn initial(instance: &Bound<'_, PyAny>) -> PyResult<Self> {
        let method = instance.getattr_opt("initial")?;
        let byte = method.map_or(Ok(7), |method| method.call0()?.extract())?;
        Ok(Self { bytes: [byte; 256], groups: HashMap::new() })
    }
}

struct Empty;
traverse!(Empty {});

impl ClassData for Empty {
    fn initial(_: &Bound<'_, PyAny>) -> PyResult<Self> {
        Ok(Self)
    }
}

struct Faulty;
impl ClassData for Faulty {}

// SAFETY: it reports nothing.
unsafe impl Traverse for Faulty {
    fn traverse(&self, _: &mut Visit) {
        panic!("panic in traverse");
    }
}

#[pyclass(subclass)]
struct Pyo3Base {
    #[pyo3(get)]
    own: i64,
}

#[pymethods]
impl Pyo3Base {
    #[new]
    fn new() -> Self {
        Self { own: 5 }
    }
}

#[pyfunction]
#[pyo3(signature = (kind, base, metaclass = None, dict = false, weakref = false, methods = None))]
fn make<'py>(
    kind: &str,
    base: &Bound<'py, PyType>,
    metaclass: Option<&Bound<'py, PyType>>,
    dict: bool,
    weakref: bool,
    methods: Option<HashMap<String, Bound<'py, PyAny>>>,
) -> PyResult<Bound<'py, PyType>> {
    macro_rules! build {
        ($data:ty) => {{
            let mut class = ClassBuilder::<$data>::new(base.py(), &format!("subject.{kind}"));
            class = class.base(base).doc("Made for a test.");
            if let Some(metaclass) = metaclass {
                class = class.metaclass(metaclass);
            }
            class = if dict { class.with_dict() } else { class };
            class = if weakref { class.with_weakref() } else { class };
            for (name, function) in methods.unwrap_or_default() {
                class = class.method(&name, function);
            }
            class.build()
        }};
    }
    match kind {
        "Node" => build!(Node),
        "Wide" => build!(Wide),
        "Empty" => build!(Empty),
        "Faulty" => build!(Faulty),
        _ => Err(PyValueError::new_err("unknown kind")),
    }
}

#[pyfunction]
#[pyo3(signature = (this, number = 0, link = None, on_drop = None))]
fn put(
    this: &Bound<'_, PyAny>,
    number: i64,
    link: Option<Py<PyAny>>,
    on_drop: Option<Py<PyAny>>,
) -> PyResult<()> {
    LIVE_NODES.fetch_add(1, Relaxed);
    this.set_data(Node { number, link, on_drop })
}

#[pyfunction]
fn live() -> isize {
    LIVE_NODES.load(Relaxed)
}

#[pyfunction]
fn number(this: DataRef<'_, Node>) -> i64 {
    this.number
}

/// Calls `during` under a shared borrow that does not keep the instance alive, then reads the data.
#[pyfunction]
fn reading(get_instance: &Bound<'_, PyAny>, during: &Bound<'_, PyAny>) -> PyResult<i64> {
    let node = get_instance.call0()?.data::<Node>()?;
    during.call0()?;
    Ok(node.number)
}

/// Calls `during` under a mutable borrow, then adds one to the number.
#[pyfunction]
fn writing(mut this: DataMut<'_, Node>, during: &Bound<'_, PyAny>) -> PyResult<i64> {
    during.call0()?;
    this.number += 1;
    Ok(this.number)
}

#[pyfunction]
fn panic_while_writing(_this: DataMut<'_, Node>) {
    panic!("panic in a method");
}

/// Returns how far the data is from its alignment, and the sum of its bytes.
#[pyfunction]
fn wide(this: DataRef<'_, Wide>) -> (usize, u32) {
    let address = std::hint::black_box(std::ptr::from_ref::<Wide>(&this).addr());
    (address % 256, this.bytes.iter().map(|&byte| u32::from(byte)).sum())
}

#[pyfunction]
fn group(mut this: DataMut<'_, Wide>, key: u8, objects: Vec<Py<PyAny>>) {
    this.groups.insert(key, objects);
}

#[pyfunction]
fn empty(this: DataMut<'_, Empty>) -> usize {
    size_of_val(&*this)
}

#[pyfunction]
fn put_faulty(this: &Bound<'_, PyAny>) -> PyResult<()> {
    this.set_data(Faulty)
}

pub fn add_to(module: &Bound<'_, PyModule>) -> PyResult<()> {
    // The tests see each panic as an exception, so nothing need be printed.
    std::panic::set_hook(Box::new(|_| {}));
    macro_rules! add {
        ($($function:ident),*) => { $(module.add_function(wrap_pyfunction!($function, module)?)?;)* };
    }
    add!(make, put, live, number, reading, writing, panic_while_writing);
    add!(wide, group, empty, put_faulty);
    module.add_class::<Pyo3Base>()
}
