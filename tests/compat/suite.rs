//! A header's subjects: compiling them, and running them against what 3.15 does.

use std::collections::BTreeSet;
use std::fs::read_to_string;
use std::path::PathBuf;
use std::process::Command;
use std::sync::{Arc, OnceLock};

use libtest_mimic::{Failed, Trial};

use crate::support::gnu::{self, Api};
use crate::support::{self, Python, ensure, root};

type Product = OnceLock<Result<PathBuf, Failed>>;

pub struct Suite {
    /// As in the header's name.
    pub name: &'static str,
    /// The header that this one includes.
    pub earlier: &'static str,
    /// What comes before the names of the folders `c` and `topics`.
    pub prefix: &'static str,
    pub flags: &'static [&'static str],
    /// What CPython's own functions do, recorded when the first trial needs it.
    pub record: Product,
}

/// The extension `subjects`, compiled when the first trial needs it.
pub struct Build {
    suite: &'static Suite,
    headers: &'static Python,
    name: String,
    flags: Vec<String>,
    folder: Product,
}

/// The interpreter that the others are compared with.
fn reference() -> Option<&'static Python> {
    let is_it = |it: &&Python| it.minor == 15 && !it.is_debug() && it.has_headers();
    support::pythons().iter().find(is_it)
}

impl Suite {
    pub fn build(
        &'static self,
        headers: &'static Python,
        name: &str,
        flags: &[&str],
    ) -> Arc<Build> {
        let flags = flags.iter().chain(self.flags).map(|flag| flag.to_string()).collect();
        Arc::new(Build { suite: self, headers, name: name.into(), flags, folder: OnceLock::new() })
    }

    fn topics(&self) -> Result<BTreeSet<PathBuf>, Failed> {
        let entries = std::fs::read_dir(root().join(format!("tests/compat/{}c", self.prefix)))?;
        Ok(entries.flatten().map(|entry| entry.path()).collect())
    }

    /// Every topic's C code, followed by a module with a method for each subject.
    fn module_source(&self) -> Result<String, Failed> {
        let include = |path: PathBuf| format!("#include \"{}\"\n", path.display());
        let (mut source, mut methods) =
            (include(root().join("tests/compat/subject.h")), String::new());
        for topic in self.topics()? {
            for line in read_to_string(&topic)?.lines() {
                let subject = line.strip_prefix("SUBJECT(").and_then(|rest| rest.split_once(','));
                methods.extend(subject.map(|(name, _)| {
                    format!("{{\"{name}\", subject_{name}, METH_VARARGS, NULL}}, ")
                }));
            }
            source += &include(topic);
        }
        Ok(format!("{source}MODULE({methods})\n"))
    }

    fn driver(&self, python: &Python, action: &str) -> Command {
        let mut command = python.command();
        command.arg(root().join("tests/compat/python/driver.py")).arg(action);
        command
            .env("SLOTSHIM_TOPICS", format!("{}topics", self.prefix))
            .env("PYTHONMALLOC", "debug");
        command.envs(python.is_free_threaded().then_some(("PYTHON_GIL", "0")));
        command
    }

    fn record(&'static self, python: &'static Python) -> Result<PathBuf, Failed> {
        let record = || {
            let folder = self.build(python, NATIVE, &["-DNATIVE"]).folder()?;
            let path = folder.join("outcomes.json");
            support::run(self.driver(python, "record").arg(&path).env("PYTHONPATH", folder))?;
            Ok(path)
        };
        self.record.get_or_init(record).clone()
    }

    /// Each name that the header maps to code of slotshim's is compared, or exempt for a reason.
    fn accounts_for_every_name(&self, python: &'static Python) -> Result<(), Failed> {
        let api = Api { python, limited: Some(8) };
        let earlier = api.macros(self.earlier)?;
        let mut supplied = api.macros(&format!("slotshim_{}.h", self.name))?;
        supplied.retain(|name, meaning| {
            let is_ours = ["slotshim_", "SLOTSHIM_SHARED", "SLOTSHIM_YIELDED"]
                .iter()
                .any(|it| meaning.contains(it));
            name.trim_start_matches('_').starts_with("Py")
                && is_ours
                && earlier.get(name) != Some(meaning)
        });
        ensure(supplied.len() > 100, "the header was not understood")?;

        let listed = |action| support::run(&mut self.driver(python, action));
        let (compared, exempt) = (listed("compared")?, listed("exempt")?);
        let code = self.topics()?.iter().map(read_to_string).collect::<Result<String, _>>()?;
        let called: BTreeSet<_> = gnu::identifiers(&code).collect();
        let is_compared =
            |name: &str| compared.lines().any(|it| it == name) && called.contains(name);
        let is_listed = |name: &&String| is_compared(name) || exempt.lines().any(|it| it == *name);
        gnu::none("neither compared nor exempt", supplied.keys().filter(|name| !is_listed(name)))
    }

    pub fn accounting(&'static self, python: &'static Python) -> Trial {
        let body = move || self.accounts_for_every_name(python);
        gnu::trial("every_function_is_accounted_for", &gnu::lacking(&[]), body)
    }
}

/// The name of the build with `Python.h` alone, and nothing linked.
const NATIVE: &str = "native";

impl Build {
    fn folder(&self) -> Result<PathBuf, Failed> {
        let compile = || {
            let name = format!("{}/{}-{}", self.suite.name, self.headers.label, self.name);
            let folder = support::scratch(&name);
            let source = folder.join("subjects.c");
            std::fs::write(&source, self.suite.module_source()?)?;
            // Optimising takes most of the compiler's time, so a build has to ask for it.
            let haste = (!cfg!(windows)).then_some("-O0");
            let flags: Vec<_> =
                haste.into_iter().chain(self.flags.iter().map(String::as_str)).collect();
            support::extension(self.headers, &source, &folder, &flags, self.name != NATIVE)?;
            Ok(folder)
        };
        self.folder.get_or_init(compile).clone()
    }

    pub fn run(self: &Arc<Self>, name: &str, python: &'static Python) -> Run {
        Run { build: self.clone(), name: name.into(), python, variable: None }
    }
}

/// A build in an interpreter.
#[derive(Clone)]
pub struct Run {
    build: Arc<Build>,
    name: String,
    python: &'static Python,
    variable: Option<(&'static str, &'static str)>,
}

impl Run {
    /// The same, under a longer name and with an environment variable.
    pub fn with(&self, name: &str, variable: (&'static str, &'static str)) -> Self {
        Self { name: format!("{}::{name}", self.name), variable: Some(variable), ..self.clone() }
    }

    fn output(&self, action: &str, argument: Option<PathBuf>) -> Result<String, Failed> {
        let mut command = self.build.suite.driver(self.python, action);
        support::run(
            command.args(argument).envs(self.variable).env("PYTHONPATH", self.build.folder()?),
        )
    }

    fn report(&self, action: &str, argument: Option<PathBuf>) -> Result<(), Failed> {
        self.output(action, argument)?.lines().for_each(|line| println!("{}: {line}", self.name));
        Ok(())
    }

    pub fn outcomes(&self) -> Trial {
        let (name, run) = (format!("{}::outcomes", self.name), self.clone());
        match reference() {
            Some(python) => Trial::test(name, move || {
                run.report("compare", Some(run.build.suite.record(python)?))
            }),
            None => support::skipped(&name, "needs CPython 3.15 with its headers"),
        }
    }

    pub fn leaks(&self) -> Trial {
        let run = self.clone();
        Trial::test(format!("{}::leaks", self.name), move || run.report("leaks", None))
    }

    /// No function ends the process when it is called at the very end of finalization.
    pub fn late(&self) -> Trial {
        let run = self.clone();
        Trial::test(format!("{}::late", self.name), move || {
            let output = run.output("late", None)?;
            let skips = output.lines().filter(|it| it.starts_with("skipped"));
            skips.for_each(|it| println!("{}: {it}", run.name));
            ensure(output.ends_with("the late action has returned"), output)
        })
    }
}
