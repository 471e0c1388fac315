//! The functions that take a member refuse one whose `Py_RELATIVE_OFFSET` is unresolved.

use libtest_mimic::{Failed, Trial};

use crate::support::gnu::{self, Api, fixture};
use crate::support::{self, run};

/// Before 3.12, structmember.h declares two of the functions.
const ORDERS: [(&str, &[&str]); 3] = [
    ("alone", &[]),
    ("structmember.h_first", &["-DFIRST=<structmember.h>"]),
    ("structmember.h_last", &["-DLAST=<structmember.h>"]),
];

/// A limited-API build runs on the oldest interpreter too.
fn are_refused(api: Api, order: &str, flags: &[&str]) -> Result<(), Failed> {
    let label = api.label().replace("::", "-");
    let folder = support::scratch(&format!("relative_offsets/{label}-{order}"));
    let floor = api.flag();
    let flags = [flags, floor.as_deref().as_slice()].concat();
    support::extension(api.python, &fixture("relative.c"), &folder, &flags, true)?;
    let oldest = support::pythons().iter().find(|python| !python.is_free_threaded());
    for python in [api.python].into_iter().chain(api.limited.and(oldest)) {
        run(python.command().arg(fixture("relative.py")).current_dir(&folder))?;
    }
    Ok(())
}

pub fn trials() -> Vec<Trial> {
    let skip = gnu::lacking(&[]);
    let mut trials = Vec::new();
    for python in support::sampled_headers() {
        for api in Api::usual(python).into_iter().filter(|api| api.limited.unwrap_or(8) == 8) {
            for (order, flags) in ORDERS.into_iter().take(if python.minor < 12 { 3 } else { 1 }) {
                let name = format!("{}::{order}", api.label());
                trials.push(gnu::trial(&name, &skip, move || are_refused(api, order, flags)));
            }
        }
    }
    trials
}
