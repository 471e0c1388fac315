//! The committed `library.h` is what cbindgen makes from `src/exports`.

use std::path::Path;

#[test]
fn header_is_current() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut config = cbindgen::Config::from_file(root.join("cbindgen.toml")).unwrap();
    let part = |text: &str| text.parse::<u32>().unwrap();
    let number = (part(env!("CARGO_PKG_VERSION_MAJOR")) << 16)
        | (part(env!("CARGO_PKG_VERSION_MINOR")) << 8)
        | part(env!("CARGO_PKG_VERSION_PATCH"));
    config.after_includes = Some(format!(
        "\n#define SLOTSHIM_VERSION \"{}\"\n#define SLOTSHIM_VERSION_HEX {number:#08x}",
        env!("CARGO_PKG_VERSION")
    ));
    let builder = cbindgen::Builder::new().with_config(config);
    let mut generated = Vec::new();
    builder.with_src(root.join("src/exports/mod.rs")).generate().unwrap().write(&mut generated);

    let path = root.join("include/slotshim/library.h");
    if std::env::var_os("SLOTSHIM_UPDATE").is_some() {
        std::fs::write(&path, &generated).unwrap();
    }
    let committed = std::fs::read(path).unwrap();
    assert!(committed == generated, "run `SLOTSHIM_UPDATE=1 cargo test --test header`");
}
