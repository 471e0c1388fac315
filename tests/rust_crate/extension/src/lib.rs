//! The extension that the Python tests beside this crate drive.

mod raw;
mod safe;

use pyo3::prelude::*;

#[pymodule]
fn subject(module: &Bound<'_, PyModule>) -> PyResult<()> {
    raw::add_to(module)?;
    safe::add_to(module)
}
