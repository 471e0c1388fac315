//! `SLOTSHIM_RESERVE_HEAD` and `SLOTSHIM_STATIC_CLASSES`: source for the full API, as one binary.

#[path = "../support/mod.rs"]
mod support;

use std::path::{Path, PathBuf};

use libtest_mimic::{Failed, Trial};
use support::gnu::{self, fixture};
use support::{ABI3, ABI3T, Python, ensure, run};

const FILES: [&str; 3] = ["written", "other", "heap"];

/// What would misplace a field, and words that the compiler must print.
const REFUSED: [(&str, &str); 6] = [
    ("#include <Python.h>\n#include \"written.h\"", "before Python.h"),
    ("#define SLOTSHIM_STATIC_CLASSES\n#include \"slotshim_full.h\"", "SLOTSHIM_RESERVE_HEAD"),
    ("#include \"written.h\"\ntypedef struct { PyObject_HEAD } PyArrayObject_fields;", "NumPy"),
    ("#include \"written.h\"\nvoid *f(Point *p) { return p->ob_base.ob_type; }", "use_Py_TYPE"),
    ("#include \"written.h\"\nPoint p = {PyObject_HEAD_INIT(NULL)};", "no static objects"),
    ("#include \"written.h\"\nPyVarObject v = {PyVarObject_HEAD_INIT(NULL, 0)};", "slotshim_mark"),
];

#[derive(Clone, Copy)]
struct Build {
    name: &'static str,
    api: Option<&'static str>,
    language: &'static str,
    single_phase: bool,
}

const fn build(name: &'static str, api: Option<&'static str>, language: &'static str) -> Build {
    Build { name, api, language, single_phase: false }
}

const ONE_BINARY: Build = build("abi3t", Some(ABI3T), "c");
const BUILDS: [Build; 5] = [
    build("full", None, "c"),
    build("abi3", Some(ABI3), "c"),
    ONE_BINARY,
    Build { single_phase: true, ..build("abi3t_single_phase_cpp", Some(ABI3T), "cpp") },
    build("abi3t_floor_3.15", Some("-DSLOTSHIM_TARGET_ABI3T=0x030F0000"), "c"),
];

impl Build {
    fn compile(self, headers: &Python, more: &[&str]) -> Result<PathBuf, Failed> {
        let folder = format!("as_written/{}-{}-{}", headers.label, self.name, more.len());
        let folder = support::scratch(&folder);
        let source = |name: &str| folder.join(name).with_extension(self.language);
        std::fs::copy(fixture("written.h"), folder.join("written.h"))?;
        for name in FILES {
            std::fs::copy(fixture(&format!("{name}.c")), source(name))?;
        }
        let others: Vec<_> =
            FILES[1..].iter().map(|name| source(name).display().to_string()).collect();
        let mut flags: Vec<_> = others.iter().map(String::as_str).chain(self.api).collect();
        flags.extend(self.single_phase.then_some("-DSINGLE_PHASE").iter().chain(more));
        support::extension(headers, &source(FILES[0]), &folder, &flags, true)?;
        Ok(folder)
    }

    fn serves(self, headers: &Python, python: &Python) -> bool {
        match self.api {
            None => python.label == headers.label,
            Some(ABI3) => !python.is_free_threaded(),
            Some(ABI3T) => true,
            Some(_) => python.minor >= 15,
        }
    }

    fn command(self, python: &Python, folder: &Path) -> std::process::Command {
        let mut command = python.command();
        command.env("PYTHONPATH", folder).env_remove("PYTHON_GIL").env("PYTHONMALLOC", "debug");
        command.envs(self.single_phase.then_some(("SINGLE_PHASE", "1")));
        command
    }

    fn runs(self, headers: &Python) -> Result<(), Failed> {
        let folder = self.compile(headers, &[])?;
        for python in support::pythons().iter().filter(|python| self.serves(headers, python)) {
            run(self.command(python, &folder).arg(fixture("use_written.py")))?;
        }
        Ok(())
    }

    /// Each 3.15 poses as 3.16.
    fn runs_later(self, headers: &Python) -> Result<(), Failed> {
        let [wrap, claim] = support::posing_as_later();
        let folder = self.compile(headers, &[&wrap, &claim])?;
        let is_tried = |python: &&Python| python.minor == 15 && self.serves(headers, python);
        for python in support::pythons().iter().filter(is_tried) {
            let later = || {
                let mut command = self.command(python, &folder);
                command.envs([support::later_version(python)]);
                command
            };
            run(later().arg(fixture("use_written.py")))?;
            run(later().arg(fixture("larger_header.py")))?;
        }
        Ok(())
    }
}

fn wrong_code_is_refused(headers: &Python) -> Result<(), Failed> {
    for (code, words) in REFUSED {
        let source = gnu::product(&format!("refused-{}.c", headers.label));
        std::fs::write(&source, code)?;
        let mut command = support::compiler(headers);
        command.args([ABI3T, "-fsyntax-only", "-I"]).arg(fixture("")).arg(source);
        let output = support::output(&mut command)?;
        let printed = String::from_utf8_lossy(&output.stderr);
        ensure(!output.status.success() && printed.contains(words), format!("{code}\n{printed}"))?;
    }
    Ok(())
}

fn main() {
    let unix = gnu::lacking(&[]);
    let mut trials: Vec<Trial> =
        support::left_to_thorough("the headers in between").into_iter().collect();
    for headers in support::sampled_headers() {
        let name = |topic: &str| format!("{}::{topic}", headers.label);
        for build in BUILDS.into_iter().filter(|build| build.serves(headers, headers)) {
            trials.push(gnu::trial(&name(build.name), &unix, move || build.runs(headers)));
        }
        trials.push(gnu::trial(&name("refused"), &unix, || wrong_code_is_refused(headers)));
    }
    let newest =
        support::with_headers().into_iter().find(|it| it.minor == 15 && !it.is_free_threaded());
    for build in [BUILDS[1], ONE_BINARY] {
        let name = format!("as_3.16::{}", build.name);
        trials.push(match newest {
            Some(headers) => {
                gnu::trial(&name, &gnu::lacking_for_elf(&[]), move || build.runs_later(headers))
            }
            None => support::skipped(&name, "no CPython 3.15 with headers"),
        });
    }
    support::finish(trials)
}
