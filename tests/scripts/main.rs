//! The test runner and the examples' script say what went wrong.

#[path = "../support/mod.rs"]
mod support;

use std::path::PathBuf;
use std::process::Command;

use libtest_mimic::{Failed, Trial};
use support::gnu;
use support::{Python, ensure, root};

fn script(python: &Python, path: &str) -> Command {
    let mut command = python.command();
    command.arg(root().join(path));
    command
}

/// The command exits with `status`, and prints the `phrases` in order. Returns all it printed.
fn expect(command: &mut Command, status: i32, phrases: &[&str]) -> Result<String, Failed> {
    let output = support::output(command)?;
    let text = String::from_utf8([output.stdout, output.stderr].concat())?;
    let found = phrases.iter().try_fold(&text[..], |rest, phrase| Some(rest.split_once(phrase)?.1));
    let complaint = format!("expected {status} and {phrases:?}, got {}:\n{text}", output.status);
    ensure(output.status.code() == Some(status) && found.is_some(), complaint)?;
    Ok(text)
}

fn runner(python: &Python) -> Result<(), Failed> {
    let failed = "FAILED mishaps.Mishaps.test_1_fails";
    let crashed = "FAILED mishaps.Mishaps.test_2_crashes: crashed";
    let raised = "FAILED mishaps.Mishaps.test_3_raises";
    let skipped = "skipped mishaps.Mishaps.test_4_skips: the reason";
    let passed = "the last case ran";
    let runs: [(&[&str], i32, &[&str]); 8] = [
        (&["mishaps"], 1, &[failed, crashed, raised, skipped, passed, "ran 5 cases"]),
        (&["mishaps", "fails"], 1, &[failed, "'actual' != 'expected'", "ran 1 cases"]),
        (&["mishaps", "crashes"], 1, &[crashed, "ran 1 cases"]),
        (&["mishaps", "raises"], 1, &[raised, "KeyError"]),
        (&["mishaps", "skips"], 0, &[skipped]),
        (&["mishaps", "passes"], 0, &[passed]),
        (&["mishaps", "absent"], 1, &["no case matches"]),
        (&["no_such_module"], 1, &["FAILED", "no_such_module"]),
    ];
    for (arguments, status, phrases) in runs {
        let mut command = script(python, "tests/behaviour/python/runner.py");
        expect(command.args(arguments).env("PYTHONPATH", gnu::fixture("")), status, phrases)?;
    }
    Ok(())
}

/// A folder for PATH that has the real `tool` and nothing else.
fn path_with_only(tool: &str) -> Result<PathBuf, Failed> {
    let path = std::env::var_os("PATH").unwrap_or_default();
    let real = std::env::split_paths(&path).map(|folder| folder.join(tool)).find(|at| at.is_file());
    let folder = gnu::product(&format!("only-{tool}"));
    std::fs::create_dir_all(&folder)?;
    let _ = std::fs::remove_file(folder.join(tool));
    let real = real.ok_or(format!("no {tool} on PATH"))?;
    #[cfg(unix)]
    std::os::unix::fs::symlink(real, folder.join(tool))?;
    #[cfg(not(unix))]
    std::fs::copy(real, folder.join(tool))?;
    Ok(folder)
}

fn examples_name(python: &Python, present: &str, missing: &str) -> Result<(), Failed> {
    let mut command = script(python, "examples/run.py");
    command.env("PATH", path_with_only(present)?).env("SLOTSHIM_PYTHONS", &python.path);
    let text = expect(command.env_remove("CC"), 1, &[missing])?;
    ensure(text.lines().count() == 1, format!("expected one line, got:\n{text}"))
}

fn main() {
    let mut trials = Vec::new();
    let mut ends = vec![&support::pythons()[0], support::pythons().last().unwrap()];
    ends.dedup_by_key(|python| &python.label);
    for python in ends {
        trials.push(Trial::test(format!("{}::runner", python.label), || runner(python)));
    }
    trials.push(Trial::test("bad_rows_of_the_table", || {
        expect(&mut script(&support::pythons()[0], "tests/scripts/sources/bad_rows.py"), 0, &[])
            .map(drop)
    }));
    let host = support::with_headers().into_iter().find(|python| !python.is_free_threaded());
    for (name, present, missing) in [
        ("examples_name_a_missing_cargo", "cc", "error: found no cargo"),
        ("examples_name_a_missing_compiler", "cargo", "error: found no C compiler"),
    ] {
        let skip = gnu::lacking(&[present]).or(host.is_none().then(|| "no abi3 headers".into()));
        trials
            .push(gnu::trial(name, &skip, move || examples_name(host.unwrap(), present, missing)));
    }
    support::finish(trials)
}
