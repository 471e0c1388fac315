//! Our headers compile beside other projects' headers that define some of the same names, and our
//! functions stay in use. `python3 -m ci.prepare neighbours` fetches those headers.
//!
//! The compilers take turns, which keeps this quick. With `SLOTSHIM_ALL_COMPILERS` set, each
//! compiles every case.

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::process::Command;

use libtest_mimic::{Failed, Trial};

use crate::support::gnu::{self, Api, fixture, none};
use crate::support::{self, Python, ensure, root, run};

struct Neighbour {
    /// `None` stands for the fixtures, which need no fetching.
    package: Option<&'static str>,
    header: &'static str,
    /// Where to look for headers, within the package.
    folders: &'static [&'static str],
    compilers: &'static [&'static str],
    /// The minor versions whose headers it is tried with.
    versions: RangeInclusive<u8>,
    limited: Limited,
    /// The fixtures that it is tried with.
    sources: &'static [Source],
}

/// A fixture, and functions that it calls, each with the floor from which CPython's own will do.
struct Source {
    file: &'static str,
    shared: &'static [(&'static str, u8)],
}

const PLAIN: Source = Source {
    file: "neighbour.c",
    shared: &[("PyModule_AddObjectRef", 10), ("PyModule_AddType", 12), ("PyModule_Add", 13)],
};

const COMPAT: Source = Source {
    file: "compat_neighbour.c",
    shared: &[("PyDict_GetItemRef", 13), ("PyObject_GetOptionalAttr", 13)],
};

const FULL: Source = Source { file: "full.c", shared: &[("PyDict_Pop", 13)] };

/// Whether a neighbour compiles with the limited API of 3.8.
enum Limited {
    Yes,
    No,
    /// Only after slotshim.h, and with the headers of this minor version or a later one.
    AfterOursFrom(u8),
}

const VENDORED: Neighbour = Neighbour {
    package: None,
    header: "vendored.h",
    folders: &["."],
    compilers: &["gcc", "clang++", "g++", "clang"],
    versions: 8..=u8::MAX,
    limited: Limited::Yes,
    sources: &[PLAIN, COMPAT],
};

const PYTHONCAPI_COMPAT: &str = "pythoncapi_compat.h";

/// mypy's releases hold copies of pythoncapi_compat.h of different ages.
const fn copy_in(package: &'static str, limited: Limited) -> Neighbour {
    let (header, folders) = (PYTHONCAPI_COMPAT, &["mypyc/lib-rt"]);
    Neighbour { package: Some(package), header, folders, limited, ..VENDORED }
}

static NEIGHBOURS: [Neighbour; 6] = [
    VENDORED,
    copy_in("mypy-0.971", Limited::AfterOursFrom(11)),
    copy_in("mypy-1.15.0", Limited::AfterOursFrom(14)),
    copy_in("mypy-2.5.0", Limited::Yes),
    Neighbour {
        package: Some("numpy-1.24.4"),
        header: "numpy/npy_3kcompat.h",
        folders: &["numpy/core/include"],
        versions: 8..=11,
        limited: Limited::No,
        ..VENDORED
    },
    Neighbour {
        package: Some("nanobind-3.1.0"),
        header: "nb_internals.h",
        folders: &["nanobind/src", "nanobind/include", "nanobind/ext/robin_map/include"],
        compilers: &["g++", "clang++"],
        versions: 10..=11,
        limited: Limited::No,
        sources: &[PLAIN],
    },
];

const OURS_FIRST: &str = "-DOURS_FIRST";
const OURS_LAST: &str = "-DOURS_LAST";

impl Neighbour {
    fn folder(&self) -> PathBuf {
        self.package.map_or(fixture(""), |package| root().join("target/neighbours").join(package))
    }

    /// The flags for each order of the two headers that can compile.
    fn orders(&self, api: Api) -> &'static [&'static str] {
        match (api.limited, &self.limited) {
            _ if !self.versions.contains(&api.python.minor) => &[],
            (None, _) | (Some(8), Limited::Yes) => &[OURS_FIRST, OURS_LAST],
            (Some(8), &Limited::AfterOursFrom(minor)) if api.python.minor >= minor => &[OURS_FIRST],
            _ => &[],
        }
    }

    fn leaves_ours_in_use(&self, api: Api, compiler: &str, name: &str) -> Result<(), Failed> {
        let object = gnu::product(&format!("{}.o", name.replace("::", "-")));
        let with_sources = |order| self.sources.iter().map(move |source| (order, source));
        let mut cases: Vec<_> = self.orders(api).iter().flat_map(with_sources).collect();
        if self.header == PYTHONCAPI_COMPAT {
            // After slotshim_full.h, any copy compiles under the limited API.
            cases.push((&OURS_FIRST, &FULL));
            cases.extend(api.limited.is_none().then_some((&OURS_LAST, &FULL)));
        }
        for (order, source) in cases {
            let mut command = Command::new(compiler);
            let is_cpp = compiler.ends_with("++");
            command.args(if is_cpp { ["-xc++", "-std=c++17"] } else { ["-xc", "-std=c11"] });
            command.args(["-Wall", "-Wextra", "-Werror", order]).args(api.flag());
            command.arg("-I").arg(root().join("include")).arg("-I").arg(&api.python.include);
            for folder in self.folders {
                command.arg("-I").arg(self.folder().join(folder));
            }
            command.arg(format!("-DNEIGHBOUR=<{}>", self.header));
            run(command.arg("-c").arg(fixture(source.file)).arg("-o").arg(&object))?;

            let imports = gnu::symbols(&object, &["--undefined-only"])?;
            let is_wrong = |(name, floor): &&(&str, u8)| {
                let is_ours = imports.contains(&format!("slotshim_{name}"));
                api.floor() < *floor && (!is_ours || imports.contains(*name))
            };
            none(&format!("not slotshim's with {order}"), source.shared.iter().filter(is_wrong))?;
        }
        Ok(())
    }

    fn trials(&'static self) -> Vec<Trial> {
        let package = self.package.unwrap_or("vendored");
        if !self.folder().is_dir() {
            return vec![support::skipped(package, "run `python3 -m ci.prepare neighbours`")];
        }
        let all = std::env::var_os("SLOTSHIM_ALL_COMPILERS").is_some();
        let pythons = support::sampled_headers().into_iter();
        let apis: Vec<_> = pythons.flat_map(Api::usual).collect();
        let mut trials = Vec::new();
        for (turn, &compiler) in self.compilers.iter().enumerate() {
            let skip = gnu::lacking_for_elf(&[compiler, "nm"]);
            let is_tried = |api| self.header == PYTHONCAPI_COMPAT || !self.orders(api).is_empty();
            for &api in apis.iter().filter(|&&api| is_tried(api)) {
                if all || usize::from(api.python.minor) % self.compilers.len() == turn {
                    let name = format!("{package}::{}::{compiler}", api.label());
                    let label = name.clone();
                    let body = move || self.leaves_ours_in_use(api, compiler, &name);
                    trials.push(gnu::trial(&label, &skip, body));
                }
            }
        }
        trials
    }
}

/// A C program's own definitions compile, and neither take nor need a symbol of the library.
fn own_functions_are_kept(python: &Python, compiler: &str) -> Result<(), Failed> {
    let object = gnu::product(&format!("own-{}-{compiler}.o", python.label));
    for (storage, level) in [("", "-O0"), ("", "-O2"), ("static", "-O0"), ("static inline", "-O2")]
    {
        let mut command = Command::new(compiler);
        command.args(["-Wall", "-Wextra", "-Werror", "-fPIC", level, "-include", "slotshim.h"]);
        command.arg("-I").arg(root().join("include")).arg("-I").arg(&python.include);
        command.arg(format!("-DSTORAGE={storage}"));
        run(command.arg("-c").arg(fixture("own_functions.c")).arg("-o").arg(&object))?;
        let symbols = gnu::symbols(&object, &[])?;
        none("the library's", symbols.iter().filter(|name| name.starts_with("slotshim_Py")))?;
    }
    Ok(())
}

/// Pairs of sources that no one header can compile, and the macro that chooses the first.
const CHOICES: [(&str, &str, &[&str]); 2] = [
    (
        "-DSLOTSHIM_NO_STAND_INS",
        "member_call.c",
        &["-include", "slotshim.h", "-DSTORAGE=static", "own_functions.c"],
    ),
    (
        "-DSLOTSHIM_KEEP_MEMBER_MACROS",
        "member_macros.c",
        &[OURS_FIRST, "-DNEIGHBOUR=\"vendored.h\"", "neighbour.c"],
    ),
];

fn a_macro_chooses(api: Api) -> Result<(), Failed> {
    let compiles = |flags: &[&str]| {
        let mut command = api.cc();
        run(command.current_dir(fixture("")).arg("-fsyntax-only").args(flags))
    };
    for (flag, first, second) in CHOICES {
        compiles(&[flag, first])?;
        compiles(second)?;
        let both = compiles(&[first]).is_ok() || compiles(&[&[flag], second].concat()).is_ok();
        ensure(!both, format!("one header serves both sources, so {flag} is not needed"))?;
    }
    Ok(())
}

pub fn trials() -> Vec<Trial> {
    let mut trials: Vec<_> = NEIGHBOURS.iter().flat_map(Neighbour::trials).collect();
    // The oldest headers lack the most functions.
    let oldest = support::with_headers()[0];
    for compiler in ["gcc", "clang"] {
        let (name, skip) = (format!("own_functions::{compiler}"), [compiler, "nm"]);
        let body = move || own_functions_are_kept(oldest, compiler);
        trials.push(gnu::trial(&name, &gnu::lacking_for_elf(&skip), body));
    }
    let is_new = (oldest.minor >= 12).then(|| "needs headers before 3.12".into());
    let api = Api { python: oldest, limited: None };
    trials.push(gnu::trial("a_macro_chooses", &gnu::lacking(&[]).or(is_new), move || {
        a_macro_chooses(api)
    }));
    trials
}
