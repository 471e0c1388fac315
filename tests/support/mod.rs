//! Interpreters, the built library and the C compiler, for the test programs.

#![allow(dead_code)]

pub mod gnu;
pub mod items;

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::OnceLock;

use libtest_mimic::{Arguments, Failed, Trial};

pub const ABI3: &str = "-DPy_LIMITED_API=0x03080000";
pub const ABI3T: &str = "-DSLOTSHIM_TARGET_ABI3T=0x03080000";
/// The environment variable that keeps the headers from reading objects inline.
pub const FALLBACK: (&str, &str) = ("SLOTSHIM_FALLBACK", "1");

/// Compiler arguments with which the library takes its version from `later_version`'s variable.
pub fn posing_as_later() -> [String; 2] {
    let source = root().join("tests/hosts/sources/claim.c");
    ["-Wl,--wrap=Py_GetVersion".into(), source.to_string_lossy().into()]
}

pub fn later_version(python: &Python) -> (&'static str, &'static str) {
    let free = python.is_free_threaded();
    ("CLAIMED_VERSION", if free { "3.16.0 free-threading build (main)" } else { "3.16.0 (main)" })
}

#[derive(Clone)]
pub struct Python {
    pub path: PathBuf,
    /// Such as `3.11.2d`.
    pub label: String,
    pub minor: u8,
    pub include: PathBuf,
    pub prefix: PathBuf,
}

impl Python {
    pub fn is_debug(&self) -> bool {
        self.label.ends_with('d')
    }

    pub fn is_free_threaded(&self) -> bool {
        self.label.contains('t')
    }

    pub fn command(&self) -> Command {
        interpreter(&self.path)
    }

    pub fn has_headers(&self) -> bool {
        self.include.join("Python.h").is_file()
    }
}

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// A folder of that name for build products.
pub fn scratch(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::create_dir_all(&folder).unwrap();
    folder
}

/// A command for Python that keeps its bytecode among the build products. Without bytecode, which
/// some installations lack, every process would take a second to compile `unittest`.
pub fn interpreter(path: &Path) -> Command {
    let mut command = Command::new(path);
    command.env("PYTHONPYCACHEPREFIX", scratch("bytecode")).env_remove("PYTHONDONTWRITEBYTECODE");
    command
}

/// Runs Python code that imports from a folder of the repository, and returns what it prints.
pub fn script(folder: &str, code: &str) -> String {
    let listed = std::env::var_os("SLOTSHIM_PYTHONS").filter(|paths| !paths.is_empty());
    let default = PathBuf::from(if cfg!(windows) { "python" } else { "python3" });
    let python = listed.and_then(|paths| std::env::split_paths(&paths).next()).unwrap_or(default);
    let output =
        run(interpreter(&python).args(["-c", code]).env("PYTHONPATH", root().join(folder)));
    output.unwrap_or_else(|failure| panic!("{}", failure.message().unwrap_or_default()))
}

fn toolchain(code: &str) -> String {
    script("python", &format!("import toolchain; {code}"))
}

/// Oldest first.
pub fn pythons() -> &'static [Python] {
    static PYTHONS: OnceLock<Vec<Python>> = OnceLock::new();
    let parse = |line: &str| match line.split('\t').collect::<Vec<_>>()[..] {
        [path, label, minor, include, prefix] => Python {
            path: path.into(),
            label: label.into(),
            minor: minor.parse().unwrap(),
            include: include.into(),
            prefix: prefix.into(),
        },
        _ => panic!("cannot read {line:?}"),
    };
    PYTHONS.get_or_init(|| toolchain("toolchain.main()").lines().map(parse).collect())
}

/// The interpreters with headers. The others are reported.
pub fn with_headers() -> Vec<&'static Python> {
    let (with, without): (Vec<_>, Vec<_>) =
        pythons().iter().partition(|python| python.has_headers());
    without
        .iter()
        .for_each(|python| println!("skipped builds for {}: it has no Python.h", python.label));
    assert!(!with.is_empty(), "no interpreter has Python.h; install CPython's headers");
    with
}

/// Whether to run the long loops too, as CI does.
pub fn is_thorough() -> bool {
    std::env::var_os("SLOTSHIM_THOROUGH").is_some_and(|value| !value.is_empty())
}

/// Whether this is the oldest or the newest release build. A quick run tries some things in these
/// alone, and a thorough one counts every interpreter as sampled.
pub fn is_sampled(python: &Python) -> bool {
    let releases: Vec<_> = pythons().iter().filter(|python| !python.is_debug()).collect();
    let is_it = |end: Option<&&Python>| end.is_some_and(|end| end.label == python.label);
    is_thorough() || is_it(releases.first()) || is_it(releases.last())
}

/// The sampled release builds that have headers.
pub fn sampled_headers() -> Vec<&'static Python> {
    with_headers().into_iter().filter(|python| !python.is_debug() && is_sampled(python)).collect()
}

/// In a quick run, a skipped trial that names what was left out.
pub fn left_to_thorough(what: &str) -> Option<Trial> {
    (!is_thorough()).then(|| skipped(what, "set SLOTSHIM_THOROUGH=1"))
}

/// A file from `cargo build --release`.
fn built(name: &str) -> PathBuf {
    static FOLDER: OnceLock<PathBuf> = OnceLock::new();
    FOLDER
        .get_or_init(|| toolchain("print(toolchain.build_library())").trim_end().into())
        .join(name)
}

pub fn static_library() -> PathBuf {
    built(if cfg!(windows) { "slotshim.lib" } else { "libslotshim.a" })
}

pub fn shared_library() -> PathBuf {
    use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
    built(&format!("{DLL_PREFIX}slotshim{DLL_SUFFIX}"))
}

/// The C compiler, with our headers and the interpreter's, and warnings as errors.
pub fn compiler(python: &Python) -> Command {
    compiler_of(python, false)
}

pub fn compiler_of(python: &Python, cpp: bool) -> Command {
    let mut build = cc::Build::new();
    build
        .cpp(cpp)
        .target(env!("TARGET"))
        .host(env!("TARGET"))
        .opt_level(1)
        .debug(false)
        .cargo_metadata(false)
        .emit_rerun_if_env_changed(false);
    build.include(root().join("include")).include(&python.include).warnings_into_errors(true);
    let mut command = build.get_compiler().to_command();
    if cfg!(windows) {
        command
            .args([if cpp { "-EHs" } else { "-std:c11" }, "-W3"])
            .args(python.is_free_threaded().then_some("-DPy_GIL_DISABLED=1"));
    } else {
        command.args([if cpp { "-std=c++11" } else { "-std=c11" }, "-Wall", "-Wextra"]);
    }
    command
}

pub fn is_cpp(source: &Path) -> bool {
    source.extension().is_some_and(|extension| extension == "cpp")
}

/// Compiles `source` into an extension module in `folder`.
pub fn extension(
    python: &Python,
    source: &Path,
    folder: &Path,
    flags: &[&str],
    link: bool,
) -> Result<(), Failed> {
    let output = folder.join(source.file_name().unwrap()).with_extension(if cfg!(windows) {
        "pyd"
    } else {
        "so"
    });
    let mut command = compiler_of(python, is_cpp(source));
    command.current_dir(folder).args(flags).arg(source).args(link.then(static_library));
    if cfg!(windows) {
        command.args(["-LD", &format!("-Fe{}", output.display()), "-link"]);
        command.arg(format!("-LIBPATH:{}", python.prefix.join("libs").display()));
    } else {
        let linking = if cfg!(target_vendor = "apple") {
            "-Wl,-undefined,dynamic_lookup"
        } else {
            "-Wl,--gc-sections,--exclude-libs,ALL"
        };
        command.args(["-shared", linking, "-o"]).arg(output);
    }
    run(&mut command).map(drop)
}

pub fn output(command: &mut Command) -> Result<Output, Failed> {
    command
        .output()
        .map_err(|error| format!("cannot run {:?}: {error}", command.get_program()).into())
}

/// What a command prints, if it succeeds.
pub fn run(command: &mut Command) -> Result<String, Failed> {
    let Output { status, stdout, stderr } = output(command)?;
    let (stdout, stderr) = (String::from_utf8_lossy(&stdout), String::from_utf8_lossy(&stderr));
    if status.success() {
        Ok(stdout.into())
    } else {
        Err(format!(
            "{:?} {:?}: {status}\n{stdout}{stderr}",
            command.get_program(),
            command.get_args().collect::<Vec<_>>()
        )
        .into())
    }
}

pub fn has_tool(name: &str) -> bool {
    Command::new(name).arg("--version").output().is_ok()
}

pub fn ensure(holds: bool, complaint: impl std::fmt::Display) -> Result<(), Failed> {
    if holds { Ok(()) } else { Err(complaint.into()) }
}

/// A trial that is printed as ignored, with its reason.
pub fn skipped(name: &str, reason: &str) -> Trial {
    Trial::test(format!("{name} ({reason})"), || Err("this trial cannot run here".into()))
        .with_ignored_flag(true)
}

/// Runs the trials of several topics, each under its topic's name.
pub fn finish_topics(topics: impl IntoIterator<Item = (&'static str, Vec<Trial>)>) -> ! {
    let named =
        |(topic, trials): (_, Vec<Trial>)| trials.into_iter().map(move |t| t.with_kind(topic));
    finish(topics.into_iter().flat_map(named).collect())
}

pub fn finish(trials: Vec<Trial>) -> ! {
    libtest_mimic::run(&Arguments::from_args(), trials).exit()
}
