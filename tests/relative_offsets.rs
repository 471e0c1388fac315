//! The functions that take a member refuse one whose `Py_RELATIVE_OFFSET` is unresolved.

#[path = "support/gnu.rs"]
mod gnu;
mod support;

use std::process::Command;

use gnu::{Api, fixture};
use libtest_mimic::Failed;
use support::run;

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
        run(Command::new(&python.path).arg(fixture("relative.py")).current_dir(&folder))?;
    }
    Ok(())
}

fn main() {
    let skip = gnu::lacking(&[]);
    let mut trials = Vec::new();
    for python in support::with_headers().into_iter().filter(|python| !python.is_debug()) {
        for api in Api::usual(python).into_iter().filter(|api| api.limited.unwrap_or(8) == 8) {
            for (order, flags) in ORDERS.into_iter().take(if python.minor < 12 { 3 } else { 1 }) {
                let name = format!("{}::{order}", api.label());
                trials.push(gnu::trial(&name, &skip, move || are_refused(api, order, flags)));
            }
        }
    }
    support::finish(trials)
}
