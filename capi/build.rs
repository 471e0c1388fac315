//! Linker settings for the shared library.

fn main() {
    println!("cargo:rerun-if-changed=build.rs");
    let target = |key| std::env::var(format!("CARGO_CFG_TARGET_{key}")).unwrap_or_default();
    if target("VENDOR") == "apple" {
        // CPython's symbols come from the process that loads the library.
        println!("cargo:rustc-cdylib-link-arg=-Wl,-undefined,dynamic_lookup");
        println!("cargo:rustc-cdylib-link-arg=-Wl,-install_name,@rpath/libslotshim.dylib");
    } else if target("OS") == "linux" {
        println!("cargo:rustc-cdylib-link-arg=-Wl,-soname,libslotshim.so");
        // Calls between the library's own exports must not land in another copy of it.
        println!("cargo:rustc-cdylib-link-arg=-Wl,-Bsymbolic");
        // The library has no constructors or destructors for the C start files to run.
        println!("cargo:rustc-cdylib-link-arg=-nostartfiles");
    }
}
