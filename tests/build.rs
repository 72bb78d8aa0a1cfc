//! Tells the tests whether the real grammars and other data are at hand.

fn main() {
    println!("cargo::rustc-check-cfg=cfg(has_data)");
    println!("cargo::rerun-if-env-changed=SENTENTIAL_DATA");
    if std::env::var_os("SENTENTIAL_DATA").is_some_and(|path| !path.is_empty()) {
        println!("cargo::rustc-cfg=has_data");
    }

    println!("cargo::rustc-check-cfg=cfg(has_lua)");
    let has_files = ["pl", "luarocks"]
        .iter()
        .all(|package| std::path::Path::new("/usr/share/lua/5.1").join(package).exists());
    if has_files && std::process::Command::new("luac5.4").arg("-v").output().is_ok() {
        println!("cargo::rustc-cfg=has_lua");
    }
}
