//! The integer constants and `#[repr(C)]` structs of the library, private ones included.
//!
//! Most live in modules that link only inside an interpreter, so their items are lifted into a
//! program of their own, and rustc says what they come to.

#![allow(dead_code)]

use std::fmt::Write;
use std::process::Command;
use std::sync::OnceLock;

use quote::ToTokens;
use syn::{Field, Ident, Item};

use crate::support::{root, run, scratch};

const FILES: &[&str] = &[
    "custom_slots/metaclass",
    "custom_slots/mod",
    "custom_slots/table",
    "modules/abi_info",
    "modules/def",
    "modules/hooks",
    "modules/synthetic",
    "runtime/fields",
    "runtime/flags",
    "slots/abi",
    "slots/walk",
    "types/record",
];

/// What the items take from other crates and from each other.
const PRELUDE: &str = "
    #![allow(warnings)]
    use core::{ffi::*, mem::offset_of};
    use {custom_slots_table::PyCustomSlot, slots_abi::LegacySlot};
    use {modules_def::*, modules_hooks::Hooks};
    enum PyObject {}
    enum PyModuleDef {}
    type traverseproc = fn();
    type inquiry = fn();
    type freefunc = fn();
";

pub struct Fact {
    /// The file and inner module of a constant (`runtime/fields::tp`), or the file and struct of a
    /// field (`slots/abi::PySlot`).
    pub owner: String,
    /// `sizeof` for a struct as a whole.
    pub name: String,
    /// A constant's value, a field's offset or a struct's size.
    pub value: String,
    /// The size of a field.
    pub size: Option<usize>,
}

fn text(tokens: &impl ToTokens) -> String {
    tokens.to_token_stream().to_string()
}

fn is_plain_data(kind: &syn::Type) -> bool {
    let kind = text(kind);
    let width = kind.strip_prefix(['u', 'i']).unwrap_or_default();
    ["8", "16", "32", "64", "size"].contains(&width) || kind == "c_int" || kind.starts_with("[u8")
}

fn print_fields<'a>(owner: &str, name: &Ident, fields: impl Iterator<Item = &'a Field>) -> String {
    let mut code = String::new();
    for field in fields {
        let (kind, field) = (text(&field.ty), text(&field.ident));
        let values = format!("offset_of!({name}, {field}), size_of::<{kind}>()");
        writeln!(code, r#"println!("{owner}::{name}|{field}|{{}}|{{}}", {values});"#).unwrap();
    }
    code + &format!(r#"println!("{owner}::{name}|sizeof|{{}}|", size_of::<{name}>());"#)
}

/// A module with the items that matter, and a function `show` that prints their facts.
fn lift(module: &str, owner: &str, items: &[Item]) -> String {
    let is_c = |attributes: &[syn::Attribute]| attributes.iter().any(|a| text(a) == "# [repr (C)]");
    let (mut kept, mut show) = (String::new(), String::new());
    for item in items {
        show += &match item {
            Item::Const(syn::ItemConst { ident, ty, .. }) if is_plain_data(ty) => {
                format!(r#"println!("{owner}|{ident}|{{:?}}|", {ident});"#)
            }
            Item::Struct(item) if is_c(&item.attrs) => {
                print_fields(owner, &item.ident, item.fields.iter())
            }
            Item::Union(item) => print_fields(owner, &item.ident, item.fields.named.iter()),
            Item::Type(alias) if matches!(*alias.ty, syn::Type::BareFn(_)) => String::new(),
            Item::Mod(syn::ItemMod { ident, content: Some((_, items)), .. }) => {
                kept += &lift(&text(ident), &format!("{owner}::{ident}"), items);
                show += &format!("{ident}::show();");
                continue;
            }
            _ => continue,
        };
        kept += &text(item);
    }
    format!("pub mod {module} {{ use super::*; {kept}\n pub fn show() {{ {show} }} }}\n")
}

fn measure() -> Vec<Fact> {
    let (mut program, mut main) = (PRELUDE.to_owned(), String::new());
    for file in FILES {
        let source = std::fs::read_to_string(root().join(format!("src/{file}.rs"))).unwrap();
        let module = file.replace('/', "_");
        program += &lift(&module, file, &syn::parse_file(&source).unwrap().items);
        main += &format!("{module}::show();");
    }
    let folder = scratch(env!("CARGO_CRATE_NAME"));
    std::fs::write(folder.join("items.rs"), format!("{program} fn main() {{ {main} }}")).unwrap();
    let mut rustc = Command::new("rustc");
    rustc.current_dir(&folder).args(["--edition=2024", "--target", env!("TARGET"), "items.rs"]);
    let printed = run(&mut rustc).and_then(|_| run(&mut Command::new(folder.join("items"))));
    let printed = printed.unwrap_or_else(|failure| panic!("{}", failure.message().unwrap()));
    let parse = |line: &str| {
        let [owner, name, value, size] = line.split('|').collect::<Vec<_>>().try_into().unwrap();
        Fact {
            owner: owner.into(),
            name: name.into(),
            value: value.into(),
            size: size.parse().ok(),
        }
    };
    printed.lines().map(parse).collect()
}

/// In the order of the source.
pub fn of(owner: &str) -> Vec<&'static Fact> {
    static FACTS: OnceLock<Vec<Fact>> = OnceLock::new();
    let facts: Vec<_> = FACTS.get_or_init(measure).iter().filter(|f| f.owner == owner).collect();
    assert!(!facts.is_empty(), "src has no {owner}");
    facts
}

pub fn value(owner: &str, name: &str) -> &'static str {
    let fact = of(owner).into_iter().find(|fact| fact.name == name);
    &fact.unwrap_or_else(|| panic!("src has no {owner}::{name}")).value
}
