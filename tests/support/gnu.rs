//! Asks gcc, clang and binutils about headers and binaries.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::process::Command;

use libtest_mimic::{Failed, Trial};

use crate::support::{self, Python, ensure, root, run};

/// The first of these tools that is absent, as a reason to skip.
pub fn lacking(tools: &[&str]) -> Option<String> {
    if cfg!(windows) {
        return Some("needs a Unix toolchain".into());
    }
    tools.iter().find(|tool| !support::has_tool(tool)).map(|tool| format!("no {tool}"))
}

/// As `lacking`, for checks that only make sense for ELF files.
pub fn lacking_for_elf(tools: &[&str]) -> Option<String> {
    if cfg!(target_os = "linux") { lacking(tools) } else { Some("only for Linux".into()) }
}

/// Whether a compiler is clang, whatever it is called. On macOS, `gcc` is.
pub fn is_clang(compiler: &str) -> bool {
    let macros = run(Command::new(compiler).args(["-dM", "-E", "-xc", "/dev/null"]));
    macros.is_ok_and(|text| text.contains("#define __clang__ "))
}

pub fn trial(
    name: &str,
    skip: &Option<String>,
    body: impl FnOnce() -> Result<(), Failed> + Send + 'static,
) -> Trial {
    match skip {
        Some(reason) => support::skipped(name, reason),
        None => Trial::test(name, body),
    }
}

/// A file in the folder `sources` of this test program.
pub fn fixture(name: &str) -> PathBuf {
    root().join("tests").join(env!("CARGO_CRATE_NAME")).join("sources").join(name)
}

/// A path for a build product of this test program.
pub fn product(name: &str) -> PathBuf {
    support::scratch(env!("CARGO_CRATE_NAME")).join(name)
}

/// One interpreter's headers, with the full API or limited to a minor version.
#[derive(Clone, Copy)]
pub struct Api {
    pub python: &'static Python,
    pub limited: Option<u8>,
}

impl Api {
    /// The full API, then the limited API of 3.8 and of the interpreter's own version.
    pub fn usual(python: &'static Python) -> Vec<Self> {
        let mut floors = vec![None, Some(8), Some(python.minor)];
        floors.dedup();
        floors.retain(|floor| floor.is_none() || !python.is_free_threaded());
        floors.into_iter().map(|limited| Self { python, limited }).collect()
    }

    pub fn floor(self) -> u8 {
        self.limited.unwrap_or(self.python.minor)
    }

    pub fn label(self) -> String {
        let api = self.limited.map_or("full".into(), |minor| format!("cp3{minor}-abi3"));
        format!("{}::{api}", self.python.label)
    }

    pub fn flag(self) -> Option<String> {
        self.limited.map(|minor| format!("-DPy_LIMITED_API=0x03{minor:02X}0000"))
    }

    /// The default C compiler.
    pub fn cc(self) -> Command {
        let mut command = support::compiler(self.python);
        command.args(self.flag());
        command
    }

    /// Every macro that `header` leaves defined, with what follows its name.
    pub fn macros(self, header: &str) -> Result<BTreeMap<String, String>, Failed> {
        let text = run(self.cc().args(["-dM", "-E", "-include", header, "-xc", "/dev/null"]))?;
        let definitions = text.lines().filter_map(|line| line.strip_prefix("#define "));
        let split = |line: &str| {
            let (name, rest) = line.split_at(line.find([' ', '(']).unwrap_or(line.len()));
            (name.to_owned(), rest.trim().to_owned())
        };
        Ok(definitions.map(split).collect())
    }

    /// Compiles a program that needs nothing from the interpreter but its headers, and runs it.
    pub fn execute(self, source: &Path) -> Result<(), Failed> {
        let stem = source.file_stem().unwrap().to_string_lossy();
        let program = product(&format!("{stem}-{}.out", self.label().replace("::", "-")));
        run(self.cc().arg(source).arg("-o").arg(&program))?;
        run(&mut Command::new(program)).map(drop)
    }
}

/// The names that `nm` lists with these options, without symbol versions.
pub fn symbols(file: &Path, options: &[&str]) -> Result<BTreeSet<String>, Failed> {
    let listing = run(Command::new("nm").arg("-P").args(options).arg(file))?;
    Ok(listing.lines().filter_map(|line| line.split([' ', '@']).next()).map(Into::into).collect())
}

pub fn identifiers(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// Fails with the complaint and the offenders, if there are any.
pub fn none<T: std::fmt::Debug>(
    complaint: &str,
    offenders: impl IntoIterator<Item = T>,
) -> Result<(), Failed> {
    let offenders: Vec<_> = offenders.into_iter().collect();
    ensure(offenders.is_empty(), format!("{complaint}: {offenders:#?}"))
}
