//! Reading objects inline: that it happens, in each kind of build, and that the reference counts
//! follow each interpreter's rules. `tests/compat` compares the results of `slotshim_full.h`.

#[path = "../support/mod.rs"]
mod support;

use std::path::PathBuf;

use libtest_mimic::Failed;
use support::gnu::{self, fixture, identifiers};
use support::{FALLBACK, Python, run};

#[derive(Clone, Copy, PartialEq)]
enum Library {
    Static,
    Shared,
    Absent,
}

#[derive(Clone, Copy)]
struct Build {
    /// `Py_LIMITED_API` or `SLOTSHIM_TARGET_ABI3T`.
    mode: &'static str,
    floor: u8,
    header: &'static str,
    language: &'static str,
    library: Library,
}

const ABI3T: Build = Build {
    mode: "SLOTSHIM_TARGET_ABI3T",
    floor: 8,
    header: "slotshim.h",
    language: "c",
    library: Library::Static,
};
const ABI3: Build = Build { mode: "Py_LIMITED_API", ..ABI3T };
const FULL: &str = "slotshim_full.h";

const BUILDS: [Build; 9] = [
    ABI3T,
    Build { header: FULL, language: "c++", library: Library::Shared, ..ABI3T },
    Build { header: FULL, floor: 15, ..ABI3T },
    ABI3,
    Build { header: FULL, floor: 11, language: "c++", ..ABI3 },
    Build { floor: 12, library: Library::Shared, ..ABI3 },
    Build { floor: 12, library: Library::Absent, ..ABI3 },
    Build { floor: 14, language: "c++", ..ABI3 },
    Build { header: FULL, floor: 15, ..ABI3 },
];

impl Build {
    fn name(self) -> String {
        let library = ["static", "shared", "unlinked"][self.library as usize];
        format!("{}-3.{}-{}-{}-{library}", self.mode, self.floor, self.header, self.language)
    }

    fn serves(self, python: &Python) -> bool {
        python.minor >= self.floor && (self.mode == ABI3T.mode || !python.is_free_threaded())
    }

    fn compile(self, headers: &Python) -> Result<PathBuf, Failed> {
        let folder = support::scratch(&format!("fields/{}", self.name()));
        let mut command = support::compiler_of(headers, self.language == "c++");
        command.arg(format!("-D{}=0x03{:02X}0000", self.mode, self.floor));
        command.args(["-O2", "-include", self.header, "-x", self.language]);
        command.args(["reader.c", "early.c"].map(fixture)).args(["-x", "none"]);
        command.args((self.library == Library::Absent).then_some("-DUNLINKED"));
        // Each call of these functions goes through a counter.
        let counters = std::fs::read_to_string(fixture("counters.h"))?;
        for line in counters.lines().filter(|line| line.starts_with("COUNT(")) {
            command.arg(format!("-Wl,--wrap={}", identifiers(line).nth(1).ok_or(line)?));
        }
        match self.library {
            Library::Static => command.arg(support::static_library()),
            Library::Shared => {
                let library = support::shared_library();
                command
                    .arg(&library)
                    .arg("-Wl,-rpath")
                    .arg(format!("-Wl,{}", library.parent().unwrap().display()))
            }
            Library::Absent => &mut command,
        };
        command.args(["-shared", "-Wl,--gc-sections,--exclude-libs,ALL", "-o"]);
        run(command.arg(folder.join("reader.so")))?;
        Ok(folder)
    }

    fn runs_both_ways(self, headers: &Python) -> Result<(), Failed> {
        let folder = self.compile(headers)?;
        for python in support::pythons().iter().filter(|python| self.serves(python)) {
            for variable in [None, Some(FALLBACK), Some((FALLBACK.0, "0"))] {
                let mut command = python.command();
                command.env("PYTHONPATH", &folder).env("PYTHONMALLOC", "debug");
                run(command.env_remove(FALLBACK.0).envs(variable).arg(fixture("use_reader.py")))?;
            }
        }
        Ok(())
    }
}

fn main() {
    let skip = gnu::lacking_for_elf(&["c++"]);
    let trial = |build: Build| {
        let is_fit = |python: &&Python| build.serves(python) && !python.is_debug();
        match support::with_headers().into_iter().find(is_fit) {
            Some(headers) => {
                gnu::trial(&build.name(), &skip, move || build.runs_both_ways(headers))
            }
            None => support::skipped(&build.name(), "no headers have that floor"),
        }
    };
    support::finish(BUILDS.map(trial).into())
}
