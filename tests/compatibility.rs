//! Holds what releases share to committed lists: `fixtures/interface.h` for source code,
//! `fixtures/exports.txt` for linking, and `fixtures/records.txt` for two copies in one process.
//!
//! After an addition, `SLOTSHIM_UPDATE=1 cargo test --test compatibility` rewrites the last two. It
//! refuses to drop or change a line.

#[path = "support/gnu.rs"]
mod gnu;
#[path = "support/items.rs"]
mod items;
mod support;

use std::collections::{BTreeMap, BTreeSet};
use std::fs::read_to_string;

use gnu::{Api, fixture, identifiers, none};
use items::{Field, constants, layout};
use libtest_mimic::{Failed, Trial};
use slotshim::ffi;
use slotshim::internals::{class_record, custom_slots, module_record};
use support::root;

fn matches_list(name: &str, actual: &[String]) -> Result<(), Failed> {
    let text = read_to_string(fixture(name))?;
    let (comments, listed): (Vec<_>, Vec<_>) = text.lines().partition(|line| line.starts_with('#'));
    let actual: Vec<_> = actual.iter().map(String::as_str).collect();
    let lost = listed.iter().filter(|line| !actual.contains(line));
    none(&format!("dropped or changed, though {name} promises them"), lost)?;
    if std::env::var_os("SLOTSHIM_UPDATE").is_some() {
        return Ok(std::fs::write(fixture(name), [comments, actual].concat().join("\n") + "\n")?);
    }
    let new = actual.iter().filter(|line| !listed.contains(line));
    none(&format!("not in {name}; run `SLOTSHIM_UPDATE=1 cargo test --test compatibility`"), new)
}

/// Splits `const char *name` into its type and its name.
fn split_declarator(text: &str) -> (&str, &str) {
    let (kind, name) = text.trim().split_at(text.trim().rfind([' ', '*']).map_or(0, |at| at + 1));
    if kind.is_empty() { (name, "") } else { (kind.trim_end(), name) }
}

/// The type of each function in `library.h`, which another test holds to the Rust source.
fn signatures() -> Result<BTreeMap<String, String>, Failed> {
    let header = read_to_string(root().join("include/slotshim/library.h"))?;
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
        ("stand-in definition", true, layout!(module_record::Head: fields record)),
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

/// Compiling the fixtures notices a name that goes. This notices one that they never had.
fn every_public_name_is_listed() -> Result<(), Failed> {
    let fixtures =
        read_to_string(fixture("interface.h"))? + &read_to_string(fixture("interface.c"))?;
    let listed: BTreeSet<_> = identifiers(&fixtures).collect();
    let mut unlisted = BTreeSet::new();
    for folder in ["include", "include/slotshim"] {
        for entry in std::fs::read_dir(root().join(folder))? {
            let path = entry?.path();
            let text = if path.is_file() { read_to_string(path)? } else { continue };
            for line in text.lines() {
                let mut words = identifiers(line);
                let name = match words.next() {
                    Some("define") if line.starts_with('#') => words.next(),
                    // A function's name starts its line, and a struct's follows the brace.
                    Some(word) if line.starts_with(word) || line.starts_with("} ") => Some(word),
                    _ => None,
                };
                let is_public =
                    |name: &&str| name.starts_with("Py") || name.starts_with("SlotShim_");
                let is_new = |name: &&str| !listed.contains(name) && *name != "PyAPI_FUNC";
                unlisted.extend(name.filter(is_public).filter(is_new).map(str::to_owned));
            }
        }
    }
    none("in neither tests/fixtures/interface.h nor interface.c", unlisted)
}

fn main() {
    let narrow = (size_of::<usize>() != 8).then(|| "the list is for 64-bit targets".into());
    let mut trials = vec![
        gnu::trial("exports", &gnu::lacking_for_elf(&["nm"]), exports),
        gnu::trial("records", &narrow, records),
        Trial::test("every_public_name_is_listed", every_public_name_is_listed),
    ];
    let skip = gnu::lacking(&[]);
    let pythons = support::with_headers().into_iter().filter(|python| !python.is_debug());
    for api in pythons.flat_map(Api::usual) {
        let body = move || api.execute(&fixture("initializers.c"));
        trials.push(gnu::trial(&format!("{}::initializers", api.label()), &skip, body));
    }
    support::finish(trials)
}
