//! `Record` is a `dict` with a fallback for missing keys. Its metaclass, `Counted`, keeps a count of
//! instances in each class.

#![forbid(unsafe_code)]

use pyo3::exceptions::PyKeyError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyType};
use slotshim::{ClassBuilder, ClassData, DataMethods, DataRef, traverse};

/// The data of each class whose metaclass is `Counted`.
struct Counted {
    created: u64,
}
traverse!(Counted {});

impl ClassData for Counted {
    fn initial(_class: &Bound<'_, PyAny>) -> PyResult<Self> {
        Ok(Self { created: 0 })
    }
}

/// How many instances of exactly this class have been initialised.
#[pyfunction]
fn created(class: DataRef<'_, Counted>) -> u64 {
    class.created
}

/// The data of each `Record`.
struct Record {
    serial: u64,
    fallback: Option<Py<PyAny>>,
}
traverse!(Record { fallback });
impl ClassData for Record {}

#[pyfunction]
#[pyo3(signature = (this, /, fallback = None))]
fn init(this: &Bound<'_, PyDict>, fallback: Option<Py<PyAny>>) -> PyResult<()> {
    let serial = {
        let mut class = this.get_type().data_mut::<Counted>()?;
        class.created += 1;
        class.created
    };
    this.set_data(Record { serial, fallback })
}

#[pyfunction]
fn missing<'py>(this: DataRef<'py, Record>, key: Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    match &this.fallback {
        Some(fallback) => fallback.bind(key.py()).call1((key,)),
        None => Err(PyKeyError::new_err((key.unbind(),))),
    }
}

/// This record's number among the instances of its class.
#[pyfunction]
fn serial(this: DataRef<'_, Record>) -> u64 {
    this.serial
}

#[pymodule]
fn records(module: &Bound<'_, PyModule>) -> PyResult<()> {
    let py = module.py();
    let counted = ClassBuilder::<Counted>::new(py, "records.Counted")
        .base(&py.get_type::<PyType>())
        .getter("created", wrap_pyfunction!(created, module)?)
        .build()?;
    let record = ClassBuilder::<Record>::new(py, "records.Record")
        .base(&py.get_type::<PyDict>())
        .metaclass(&counted)
        .method("__init__", wrap_pyfunction!(init, module)?)
        .method("__missing__", wrap_pyfunction!(missing, module)?)
        .getter("serial", wrap_pyfunction!(serial, module)?)
        .build()?;
    module.add("Counted", counted)?;
    module.add("Record", record)
}
