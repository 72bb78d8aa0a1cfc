//! Tells the tests which data and oracles are at hand. The command itself needs none of them.

use std::env;
use std::path::Path;

fn main() {
    println!("cargo::rerun-if-env-changed=SENTENTIAL_DATA");
    println!("cargo::rerun-if-env-changed=PATH");
    let folders = env::var_os("PATH").unwrap_or_default();
    let is_installed = |name| env::split_paths(&folders).any(|folder| folder.join(name).is_file());
    for (flag, is_set) in [
        ("has_data", env::var_os("SENTENTIAL_DATA").is_some_and(|path| !path.is_empty())),
        ("has_bison", is_installed("bison")),
        ("has_bison_examples", Path::new("/usr/share/doc/bison/examples/c/calc").is_dir()),
        ("has_chromium", is_installed("chromium")),
        ("has_graphviz", is_installed("dot")),
    ] {
        println!("cargo::rustc-check-cfg=cfg({flag})");
        if is_set {
            println!("cargo::rustc-cfg={flag}");
        }
    }
}
