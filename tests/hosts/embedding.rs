//! Builds the programs of `tests/hosts/sources` against each libpython, and runs their parts.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Arc, OnceLock};

use libtest_mimic::{Failed, Trial};

use crate::support::{self, Python, root, run, shared_library, static_library};

/// A trial's name, and the command that it runs in the folder of programs.
const TRIALS: [(&str, &[&str]); 11] = [
    ("append_inittab", &["static", "built_in_modules"]),
    ("finalise_and_initialise_again", &["static", "initialise_again"]),
    ("first_use_in_a_subinterpreter", &["static", "subinterpreter_first"]),
    ("first_use_before_initialising", &["static", "call_before_initialising"]),
    ("first_use_from_several_threads", &["first_use", "from_several_threads"]),
    ("first_use_across_a_fork", &["first_use", "across_a_fork"]),
    ("inline_with_the_static_library", &["inline_static", "across_interpreters"]),
    ("inline_with_the_shared_library", &["inline_shared", "across_interpreters"]),
    ("library_ahead_of_libpython", &["ahead", "plain_names"]),
    ("rtld_local_with_the_static_library", &["launcher", "./static.so", "built_in_modules"]),
    ("rtld_local_with_the_shared_library", &["launcher", "./shared.so", "built_in_modules"]),
];

/// What a program needs to run on an interpreter's own libraries, which may not be the system's.
struct Embedding {
    python: &'static Python,
    libpython: PathBuf,
    loader: Option<String>,
    search_path: Vec<PathBuf>,
    programs: OnceLock<Result<PathBuf, Failed>>,
}

impl Embedding {
    /// The error is the reason to skip.
    fn find(python: &'static Python) -> Result<Self, &'static str> {
        if !cfg!(target_os = "linux") {
            return Err("the embedding programs are written for Linux");
        }
        if !python.has_headers() {
            return Err("no Python.h");
        }
        let elf = run(Command::new("readelf").env("LC_ALL", "C").arg("-ldW").arg(&python.path))
            .map_err(|_| "readelf is missing or cannot read the interpreter")?;
        let field = |label| Some(elf.split_once(label)?.1.split_once(']')?.0);
        let code = "import sysconfig as s; print(*s.get_config_vars('LIBDIR', 'INSTSONAME'))";
        let config = run(python.command().args(["-c", code])).unwrap();
        let (folder, name) = config.trim_end().rsplit_once(' ').unwrap();

        let own = field("Library rpath: [").or(field("Library runpath: [")).unwrap_or_default();
        let mut search_path: Vec<_> =
            std::env::split_paths(own).filter(|path| path.is_absolute()).collect();
        search_path.extend([python.prefix.join("lib"), folder.into()]);
        let libpython = find_in(&search_path, name).filter(|_| name.contains(".so"));
        Ok(Self {
            python,
            libpython: libpython.ok_or("no shared libpython")?,
            loader: field("program interpreter: ").map(String::from),
            search_path,
            programs: OnceLock::new(),
        })
    }

    fn compile(&self, folder: &Path, source: &str) -> Result<PathBuf, Failed> {
        let source = root().join("tests").join(source);
        let object = folder.join(source.file_name().unwrap()).with_extension("o");
        run(support::compiler(self.python).arg("-c").arg(source).arg("-o").arg(&object))?;
        Ok(object)
    }

    /// A name that ends with `.so` gives a shared object. Libraries are searched in their order.
    fn link(&self, output: &Path, inputs: &[&Path], flags: &[&str]) -> Result<(), Failed> {
        let mut command = support::compiler(self.python);
        command.arg("-o").arg(output).args(flags);
        command.arg("-Wl,--no-as-needed,--allow-shlib-undefined,--gc-sections").args(inputs);
        // The interpreter's own C library decides which symbol versions exist.
        let c_library = ["libc.so.6", "libpthread.so.0", "libdl.so.2"];
        command.args(c_library.iter().filter_map(|name| find_in(&self.search_path, name)));
        command.args(["-pthread", "-ldl"]);
        let mut search_path = OsString::from("-Wl,--disable-new-dtags,-rpath=");
        let ours = shared_library().parent().map(PathBuf::from);
        search_path.push(std::env::join_paths(ours.iter().chain(&self.search_path))?);
        command.arg(search_path);
        if output.extension().is_some() {
            command.arg("-shared");
        } else {
            command.args(self.loader.iter().map(|path| format!("-Wl,--dynamic-linker={path}")));
        }
        run(&mut command).map(drop)
    }

    fn build(&self) -> Result<PathBuf, Failed> {
        let folder = support::scratch(&format!("embed/{}", self.python.label));
        let compile = |source| self.compile(&folder, source);
        let (host, hooked, tenant) = (
            compile("hosts/sources/host.c")?,
            compile("behaviour/c/hooked.c")?,
            compile("behaviour/c/tenant.c")?,
        );
        let (main, launcher, first_use) = (
            compile("hosts/sources/linked.c")?,
            compile("hosts/sources/launcher.c")?,
            compile("hosts/sources/first_use.c")?,
        );
        let (archive, shared, libpython) = (static_library(), shared_library(), &self.libpython);
        let link =
            |name, inputs: &[&Path], flags: &[&str]| self.link(&folder.join(name), inputs, flags);
        let private = "-Wl,--exclude-libs,ALL";

        link("static", &[&main, &host, &hooked, &tenant, &archive, libpython], &[private])?;
        link("ahead", &[&main, &host, &hooked, &tenant, &shared, libpython], &[])?;
        link("launcher", &[&launcher], &[])?;
        link("static.so", &[&host, &hooked, &tenant, &archive, libpython], &[private])?;
        link("shared.so", &[&host, &hooked, &tenant, &shared, libpython], &[])?;
        let gated = [private, "-Wl,--wrap=Py_GetVersion"];
        link("first_use", &[&main, &first_use, &archive, libpython], &gated)?;
        let inline = compile("hosts/sources/inline.c")?;
        link("inline_static", &[&main, &inline, &archive, libpython], &[private])?;
        link("inline_shared", &[&main, &inline, &shared, libpython], &[])?;
        link("tenant.so", &[&tenant, &archive], &[private])?;
        Ok(folder)
    }

    fn run(&self, words: &[&str]) -> Result<(), Failed> {
        let folder = self.programs.get_or_init(|| self.build()).clone()?;
        let imports = [
            root().join("tests/hosts/sources"),
            root().join("tests/behaviour/python"),
            folder.clone(),
        ];
        let mut command = Command::new(folder.join(words[0]));
        command.args(&words[1..]).current_dir(&folder);
        command
            .env("PYTHONHOME", &self.python.prefix)
            .env_remove("PYTHONDONTWRITEBYTECODE")
            .env("PYTHONPYCACHEPREFIX", support::scratch("bytecode"));
        command.env("PYTHONPATH", std::env::join_paths(imports)?).env("PYTHONMALLOC", "debug");
        command.envs(self.python.is_free_threaded().then_some(("PYTHON_GIL", "0")));
        run(command.env_remove("PYTHONOPTIMIZE")).map(drop)
    }
}

fn find_in(folders: &[PathBuf], name: &str) -> Option<PathBuf> {
    folders.iter().map(|folder| folder.join(name)).find(|path| path.is_file())
}

pub fn trials() -> Vec<Trial> {
    let mut trials = Vec::new();
    trials.extend(support::left_to_thorough("the versions in between"));
    for python in support::pythons().iter().filter(|python| support::is_sampled(python)) {
        match Embedding::find(python).map(Arc::new) {
            Err(reason) => trials.push(support::skipped(&python.label, reason)),
            Ok(embedding) => trials.extend(TRIALS.map(|(name, words)| {
                let embedding = embedding.clone();
                Trial::test(format!("{}::{name}", python.label), move || embedding.run(words))
            })),
        }
    }
    trials
}
