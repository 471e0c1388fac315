//! The generated files are current: each `library.h`, which cbindgen makes from `src/exports`,
//! `src/compat` or `src/full`, and all that comes from `api/names.txt`.

use std::path::{Path, PathBuf};

use libtest_mimic::Trial;

use crate::support::{root, scratch, script};

/// A copy of `src/exports` as the C libraries see it, because cbindgen does not read `cfg_attr`.
fn as_exported(root: &Path) -> PathBuf {
    let folder = scratch("exports");
    for entry in std::fs::read_dir(root.join("src/exports")).unwrap().flatten() {
        let source = std::fs::read_to_string(entry.path()).unwrap();
        let attribute = r#"cfg_attr(feature = "c-symbols", unsafe(no_mangle))"#;
        let source = source.replace(attribute, "unsafe(no_mangle)");
        std::fs::write(folder.join(entry.file_name()), source).unwrap();
    }
    folder.join("mod.rs")
}

/// Compares a committed header with what cbindgen makes of a module, or rewrites it.
fn is_current(header: &str, module: &Path, adjust: impl FnOnce(&mut cbindgen::Config)) {
    let mut config = cbindgen::Config::from_file(root().join("capi/cbindgen.toml")).unwrap();
    adjust(&mut config);
    let mut generated = Vec::new();
    let builder = cbindgen::Builder::new().with_config(config);
    builder.with_src(module).generate().unwrap().write(&mut generated);

    let path = root().join(header);
    if std::env::var_os("SLOTSHIM_UPDATE").is_some() {
        std::fs::write(&path, &generated).unwrap();
    }
    let committed = std::fs::read(path).unwrap();
    assert!(committed == generated, "run `SLOTSHIM_UPDATE=1 cargo test --test abi`");
}

fn header_is_current() {
    let part = |text: &str| text.parse::<u32>().unwrap();
    let number = (part(env!("CARGO_PKG_VERSION_MAJOR")) << 16)
        | (part(env!("CARGO_PKG_VERSION_MINOR")) << 8)
        | part(env!("CARGO_PKG_VERSION_PATCH"));
    let version = format!(
        "\n#define SLOTSHIM_VERSION \"{}\"\n#define SLOTSHIM_VERSION_HEX {number:#08x}",
        env!("CARGO_PKG_VERSION")
    );
    let module = as_exported(root());
    is_current("include/slotshim/library.h", &module, |config| {
        config.after_includes = Some(version)
    });
}

/// The header for `src/compat` or `src/full`.
fn further_header_is_current(name: &str) {
    let module = root().join("src").join(name).join("mod.rs");
    is_current(&format!("include/slotshim/{name}/library.h"), &module, |config| {
        let (folder, header) = (format!("src/{name}"), format!("slotshim_{name}.h"));
        let rename =
            |text: &String| text.replace("src/exports", &folder).replace("slotshim.h", &header);
        config.header = config.header.as_ref().map(rename);
        config.include_guard = Some(format!("SLOTSHIM_{}_LIBRARY_H", name.to_uppercase()));
        config.export.item_types = vec![cbindgen::ItemType::Functions];
    });
}

fn lists_of_names_are_current() {
    let options = if std::env::var_os("SLOTSHIM_UPDATE").is_some() { "" } else { "'--check'" };
    script("api", &format!("import generate; generate.main([{options}])"));
}

fn the_crate_has_every_public_function_of_the_header() {
    let root = root();
    let header = std::fs::read_to_string(root.join("include/slotshim/library.h")).unwrap();
    let ffi = std::fs::read_to_string(root.join("src/ffi/mod.rs")).unwrap();
    let functions = header.split("SLOTSHIM_API").skip(1);
    let names = functions.filter_map(|text| text.split('(').next()?.rsplit([' ', '*']).next());
    let spelling = |name: &str| match name.strip_prefix("slotshim_") {
        Some(plain) if plain.starts_with("Py") => Some(format!("{name} as {plain}")),
        Some(_) => None,
        None => Some(name.to_owned()),
    };
    let public: Vec<_> = names.filter_map(spelling).collect();
    assert!(public.len() > 40, "the header was not understood");
    let absent: Vec<_> = public.iter().filter(|&name| !ffi.contains(name)).collect();
    assert!(absent.is_empty(), "not in slotshim::ffi: {absent:?}");
}

pub fn trials() -> Vec<Trial> {
    let trial = |name, body: fn()| {
        Trial::test(name, move || {
            body();
            Ok(())
        })
    };
    vec![
        trial("header_is_current", header_is_current),
        trial("compat_header_is_current", || further_header_is_current("compat")),
        trial("full_header_is_current", || further_header_is_current("full")),
        trial("lists_of_names_are_current", lists_of_names_are_current),
        trial("the_crate_has_every_function", the_crate_has_every_public_function_of_the_header),
    ]
}
