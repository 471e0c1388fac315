//! Holds each field that the headers read inline to each version's own headers: with the GIL and
//! without, for 64 and 32 bits, and with each way of allocating bit fields.

use std::process::Command;

use libtest_mimic::{Failed, Trial};
use slotshim::internals::Version;
use slotshim::internals::fields::count_limits;
use slotshim::internals::fields::text::{BitFields, State, compact_sizes};

use crate::support::gnu::{self, fixture};
use crate::support::{self, Python, ensure, root, run};

const TARGETS: [(&str, BitFields); 3] = [
    ("x86_64-linux-gnu", BitFields::FromLowest),
    ("x86_64-pc-windows-msvc", BitFields::Microsoft),
    ("powerpc64-linux-gnu", BitFields::FromHighest),
];

/// The compiler, with `fields.c` and the library's numbers for that size of a word.
fn compiler(python: &Python, version: Version, word: usize) -> Command {
    let (incref_below, decref_below) = count_limits(version, word);
    let any_size = 1000;
    let (ascii, compact) = compact_sizes(version, word, any_size);
    let numbers = [
        ("INCREF_BELOW", incref_below as usize),
        ("DECREF_BELOW", decref_below as usize),
        ("BEYOND_ASCII", any_size - ascii),
        ("BEYOND_COMPACT", any_size - compact),
    ];
    let mut command = support::compiler(python);
    command.args(numbers.map(|(name, value)| format!("-D{name}={value}u")));
    command.args(version.free_threaded.then_some("-DFREE_THREADED"));
    command.arg("-w").arg(fixture("fields.c"));
    command
}

fn offsets_agree(python: &Python, version: Version) -> Result<(), Failed> {
    run(compiler(python, version, size_of::<usize>()).arg("-fsyntax-only")).map(drop)
}

/// Nothing is linked, so the headers of the 64-bit C library serve. A `double` is aligned to 4
/// bytes on Linux for x86, and to 8 on Windows and Arm.
fn offsets_agree_on_32_bits(python: &Python, version: Version) -> Result<(), Failed> {
    let mut command = compiler(python, version, 4);
    command.args(["-fsyntax-only", "-m32", "-idirafter", "/usr/include/x86_64-linux-gnu"]);
    run(command.arg("-idirafter").arg(root().join("tests/abi/sources/narrow")))?;
    run(command.arg("-malign-double")).map(drop)
}

/// Compiles the struct of a `str`'s bit fields alone, and looks at its bytes in the object file.
fn bit_fields_agree(python: &Python, version: Version) -> Result<(), Failed> {
    let code = run(compiler(python, version, size_of::<usize>()).args(["-E", "-P"]))?;
    let (before, after) = code.split_once("kind:3;").ok_or("the struct was not found")?;
    let (before, after) = (before.rsplit('{').next(), after.split('}').next());
    let source = gnu::product(&format!("state-{}-{}.c", python.label, version.free_threaded));
    let text = format!(
        "union state {{ struct {{ {} kind:3; {} }} bits; char bytes[8]; }};
         struct {{ char mark[8]; union state each[3]; }} probe = {{\"the mark\",
             {{{{{{.kind = 7}}}}, {{{{.compact = 1}}}}, {{{{.ascii = 1}}}}}}}};",
        before.unwrap_or_default(),
        after.unwrap_or_default()
    );
    std::fs::write(&source, text)?;
    for (target, order) in TARGETS {
        let object = source.with_extension(target);
        run(Command::new("clang")
            .args(["-c", "-target", target])
            .arg(&source)
            .arg("-o")
            .arg(&object))?;
        let bytes = std::fs::read(object)?;
        let mark = bytes.windows(8).position(|it| it == b"the mark").ok_or("no mark")?;
        // With words of no size, the offset counts from the start of the bit fields.
        let state = State::of(version, 0, order);
        let found = [8, 16, 24].map(|start| bytes[mark + start + state.offset]);
        let expected = [7 << state.kind_shift, state.compact, state.ascii];
        ensure(found == expected, format!("{target} has {found:?}, not {expected:?}"))?;
    }
    Ok(())
}

pub fn trials() -> Vec<Trial> {
    type Check = fn(&Python, Version) -> Result<(), Failed>;
    let has_x86_headers = std::path::Path::new("/usr/include/x86_64-linux-gnu").is_dir();
    let checks: [(_, Check, _); 3] = [
        ("offsets", offsets_agree, gnu::lacking(&[])),
        (
            "32-bit",
            offsets_agree_on_32_bits,
            (!has_x86_headers).then(|| "needs Debian on x86-64".into()),
        ),
        ("bit_fields", bit_fields_agree, gnu::lacking(&["clang"])),
    ];
    let mut trials = Vec::new();
    for python in support::sampled_headers().into_iter().filter(|python| python.minor <= 15) {
        for free_threaded in [false, true].into_iter().filter(|&it| !it || python.minor >= 13) {
            let version =
                Version { hex: u32::from_be_bytes([3, python.minor, 0, 0xF0]), free_threaded };
            for (topic, check, skip) in checks.clone() {
                let build = if free_threaded { "no_gil" } else { "gil" };
                let name = format!("{}::{build}::{topic}", python.label);
                trials.push(gnu::trial(&name, &skip, move || check(python, version)));
            }
        }
    }
    trials
}
