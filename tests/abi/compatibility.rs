//! Holds what releases share to committed lists: `lists/exports.txt` for linking, and
//! `lists/records.txt` for two copies in one process.
//!
//! After an addition, `SLOTSHIM_UPDATE=1 cargo test --test abi` rewrites both. It
//! refuses to drop or change a line.

use std::collections::BTreeMap;
use std::fs::read_to_string;

use libtest_mimic::{Failed, Trial};
use slotshim::ffi;
use slotshim::internals::{class_record, custom_slots, module_record};

use crate::support::gnu::{self, none};
use crate::support::items::{Field, constants, layout};
use crate::support::{self, root};

fn matches_list(name: &str, actual: &[String]) -> Result<(), Failed> {
    let path = root().join("tests/abi/lists").join(name);
    let text = read_to_string(&path)?;
    let (comments, listed): (Vec<_>, Vec<_>) = text.lines().partition(|line| line.starts_with('#'));
    let actual: Vec<_> = actual.iter().map(String::as_str).collect();
    let lost = listed.iter().filter(|line| !actual.contains(line));
    none(&format!("dropped or changed, though {name} promises them"), lost)?;
    if std::env::var_os("SLOTSHIM_UPDATE").is_some() {
        return Ok(std::fs::write(path, [comments, actual].concat().join("\n") + "\n")?);
    }
    let new = actual.iter().filter(|line| !listed.contains(line));
    none(&format!("not in {name}; run `SLOTSHIM_UPDATE=1 cargo test --test abi`"), new)
}

/// Splits `const char *name` into its type and its name.
fn split_declarator(text: &str) -> (&str, &str) {
    let (kind, name) = text.trim().split_at(text.trim().rfind([' ', '*']).map_or(0, |at| at + 1));
    if kind.is_empty() { (name, "") } else { (kind.trim_end(), name) }
}

/// The type of each function in `library.h`, which another test holds to the Rust source.
fn signatures() -> Result<BTreeMap<String, String>, Failed> {
    let read =
        |folder| read_to_string(root().join("include/slotshim").join(folder).join("library.h"));
    let header = ["", "compat", "full"].map(read).into_iter().collect::<Result<String, _>>()?;
    let mut signatures = BTreeMap::new();
    for declaration in header.split("SLOTSHIM_API").skip(1) {
        let (head, rest) = declaration.split_once('(').ok_or(declaration)?;
        let parameters = rest.split_once(')').ok_or(declaration)?.0.split(',');
        let parameters: Vec<_> = parameters.map(|text| split_declarator(text).0).collect();
        let (result, name) = split_declarator(head);
        signatures.insert(name.to_owned(), format!("({}) -> {result}", parameters.join(", ")));
    }
    Ok(signatures)
}

fn exports() -> Result<(), Failed> {
    let signatures = signatures()?;
    let exports = gnu::symbols(&support::shared_library(), &["-D", "--defined-only"])?;
    none("declared, but not exported", signatures.keys().filter(|name| !exports.contains(*name)))?;
    let mut lines = Vec::new();
    for name in exports {
        // A plain name hands its arguments, unconverted, to the prefixed function.
        let signature = signatures.get(&name).or(signatures.get(&format!("slotshim_{name}")));
        lines.push(name.clone() + signature.ok_or(format!("{name} is exported, but undeclared"))?);
    }
    matches_list("exports.txt", &lines)
}

fn records() -> Result<(), Failed> {
    let constants = [
        ("class record", constants!(class_record: MAGIC VERSION HIDES_DICT HIDES_WEAKLIST)),
        ("module record", constants!(module_record: MAGIC VERSION VISIBLE FOR_AUTHOR)),
        ("SEP 200", constants!(custom_slots: TOKEN)),
        ("SEP 200", constants!(ffi: PyCustomSlot_ID_EMPTY PyCustomSlot_ID_SKIP)),
    ];
    // A record may grow at its end, so its size is promised only where something follows it.
    let structs = [
        ("class record", false, layout!(class_record::Record: magic version flags token hidden)),
        (
            "module record",
            true,
            layout!(module_record::Record: magic version flags token state_size),
        ),
        ("substitute definition", true, layout!(module_record::Head: fields record)),
        ("SEP 200 class", false, layout!(custom_slots::Extension: count table owned)),
        ("SEP 200 slot", true, layout!(ffi::PyCustomSlot: id data)),
    ];
    let mut lines = Vec::new();
    for (owner, constants) in constants {
        lines.extend(constants.iter().map(|(name, value)| format!("{owner}: {name} = {value}")));
    }
    for (owner, has_fixed_size, whole) in structs {
        for Field { name, offset, size } in whole.fields {
            lines.push(format!("{owner}: {name} is {size} bytes at {offset}"));
        }
        lines.extend(has_fixed_size.then(|| format!("{owner}: {} bytes in all", whole.size)));
    }
    matches_list("records.txt", &lines)
}

pub fn trials() -> Vec<Trial> {
    let narrow = (size_of::<usize>() != 8).then(|| "the list is for 64-bit targets".into());
    vec![
        gnu::trial("exports", &gnu::lacking_for_elf(&["nm"]), exports),
        gnu::trial("records", &narrow, records),
    ]
}
