//! Compares each function of `slotshim_compat.h` and `slotshim_full.h` with CPython 3.15's own, on
//! generated arguments.
//!
//! To add a function, write a `SUBJECT` line in a file of `c/` (see `subject.h`) and a `compare`
//! line in a file of `python/topics/` (see `python/cases.py`). New files in both are found. For
//! `slotshim_full.h`, the two folders' names start with `full_`.
//! `SLOTSHIM_SUBJECTS=PyDict` runs only the subjects whose names contain that word.

mod suite;
#[path = "../support/mod.rs"]
mod support;

use std::sync::OnceLock;

use libtest_mimic::Trial;
use suite::Suite;
use support::{ABI3, ABI3T, FALLBACK, Python, gnu};

static COMPAT: Suite = Suite {
    name: "compat",
    earlier: "slotshim.h",
    prefix: "",
    flags: &[],
    record: OnceLock::new(),
};
static FULL: Suite = Suite {
    name: "full",
    earlier: "slotshim_compat.h",
    prefix: "full_",
    flags: &["-DFULL_NAMES"],
    record: OnceLock::new(),
};

fn oldest_with_gil() -> Option<&'static Python> {
    support::with_headers().into_iter().find(|python| !python.is_free_threaded())
}

fn compat_trials() -> Vec<Trial> {
    let oldest = oldest_with_gil();
    let abi3 = oldest.map(|python| COMPAT.build(python, "limited", &[ABI3]));
    let oldest_debug = support::with_headers().into_iter().find(|python| python.is_debug());
    let optimised: &[_] = if support::is_thorough() && !cfg!(windows) { &["-O1"] } else { &[] };

    let mut trials = Vec::from_iter(oldest.map(|python| COMPAT.accounting(python)));
    for python in support::pythons() {
        let own = |name, flags| python.has_headers().then(|| COMPAT.build(python, name, flags));
        let has_abi3 = !python.is_free_threaded();
        // Before 3.10, a debug build's headers refuse the limited API.
        let has_limited = has_abi3 && !(python.is_debug() && python.minor < 10);
        let is = |other: Option<&Python>| other.is_some_and(|it| it.label == python.label);
        for (kind, build, is_quick) in [
            ("abi3", abi3.clone().filter(|_| has_abi3), !python.is_debug()),
            ("full", own("full", optimised), is(oldest) || is(oldest_debug)),
            ("own-headers-abi3", own("limited", &[ABI3]).filter(|_| has_limited), false),
        ] {
            let name = format!("{}::{kind}", python.label);
            let is_repeat = kind == "own-headers-abi3" && is(oldest);
            if is_repeat || !(is_quick || support::is_thorough()) {
                continue;
            }
            let Some(run) = build.map(|build| build.run(&name, python)) else {
                trials.push(support::skipped(&name, "the headers do not allow this build"));
                continue;
            };
            trials.extend(python.is_debug().then(|| run.leaks()));
            if !python.is_debug() || support::is_thorough() {
                let is_late = kind == "abi3" || python.is_free_threaded() && kind == "full";
                trials.extend(is_late.then(|| run.late()));
                trials.push(run.outcomes());
            }
        }
    }
    trials
}

/// One binary in the abi3t mode runs everywhere, inline and on the fallback. The other builds
/// differ from it in little, so each runs where its own code does.
fn full_trials() -> Vec<Trial> {
    let (oldest, headers) = (oldest_with_gil(), support::sampled_headers());
    let Some(&newest) = headers.last() else { return Vec::new() };
    let posing = support::posing_as_later();
    let can_pose = gnu::lacking_for_elf(&[]).is_none();
    let flags = if can_pose { vec![ABI3T, "-O2", &posing[0], &posing[1]] } else { vec![ABI3T] };
    let abi3t = FULL.build(headers[0], "abi3t", &flags);
    let abi3 = oldest.map(|python| FULL.build(python, "abi3", &[ABI3]));

    let mut trials = Vec::from_iter(oldest.map(|python| FULL.accounting(python)));
    for python in support::pythons().iter().filter(|python| support::is_sampled(python)) {
        let name = |kind| format!("{}::{kind}", python.label);
        let run = abi3t.run(&name("abi3t"), python);
        let mut ways = vec![run.with("fallback", FALLBACK), run];
        if python.minor == 15 && can_pose {
            ways.push(ways[1].with("as_3.16", support::later_version(python)));
        }
        if cfg!(windows) && python.is_free_threaded() != headers[0].is_free_threaded() {
            trials.push(support::skipped(&name("abi3t"), "on Windows it has another DLL"));
            ways.clear();
        }
        if python.is_debug() {
            trials.extend(ways.iter().map(|run| run.leaks()));
            continue;
        }
        trials.extend(ways.last().map(|run| run.late()));
        let has_abi3 = !python.is_free_threaded();
        ways.extend(abi3.as_ref().filter(|_| has_abi3).map(|it| it.run(&name("abi3"), python)));
        if python.has_headers() {
            ways.push(FULL.build(python, "full", &[]).run(&name("full"), python));
        }
        if python.label == newest.label {
            let floor = format!("-DSLOTSHIM_TARGET_ABI3T=0x03{:02X}0000", python.minor);
            let run = FULL.build(python, "own-floor", &[&floor]).run(&name("own-floor"), python);
            ways.extend([run.with("fallback", FALLBACK), run]);
        }
        trials.extend(ways.iter().map(|run| run.outcomes()));
    }
    trials
}

fn main() {
    let rest = support::left_to_thorough("the other builds, and more arguments");
    support::finish_topics([
        ("compat", compat_trials()),
        ("full", full_trials()),
        ("all", rest.into_iter().collect()),
    ])
}
