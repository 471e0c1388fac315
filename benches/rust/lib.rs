//! One class twice: as a `#[pyclass]`, and through slotshim's safe API.

use pyo3::prelude::*;
use slotshim::{ClassBuilder, ClassData, DataMethods, DataRef, traverse};

#[pyclass]
struct Baseline(u64);

#[pymethods]
impl Baseline {
    #[new]
    fn new(number: u64) -> Self {
        Self(number)
    }

    fn number(&self) -> u64 {
        self.0
    }
}

struct Ticket(u64);
traverse!(Ticket {});
impl ClassData for Ticket {}

#[pyfunction]
fn init(this: &Bound<'_, PyAny>, number: u64) -> PyResult<()> {
    this.set_data(Ticket(number))
}

#[pyfunction]
fn number(this: DataRef<'_, Ticket>) -> u64 {
    this.0
}

#[pymodule]
fn safe_api(module: &Bound<'_, PyModule>) -> PyResult<()> {
    let ticket = ClassBuilder::<Ticket>::new(module.py(), "safe_api.Ticket")
        .method("__init__", wrap_pyfunction!(init, module)?)
        .method("number", wrap_pyfunction!(number, module)?)
        .build()?;
    module.add("Ticket", ticket)?;
    module.add_class::<Baseline>()
}
