//! Tells the tests which data is at hand, and writes the grammars that they compile.

#[path = "build/mixed.rs"]
mod mixed;
#[path = "build/samples.rs"]
mod samples;
#[path = "build/sugared/mod.rs"]
mod sugared;

// A build script cannot depend on its own package, so it takes in the modules that it needs.
#[allow(dead_code)]
#[path = "src/notation.rs"]
mod notation;
#[allow(dead_code)]
#[path = "src/random.rs"]
mod random;
#[allow(dead_code)]
#[path = "src/source.rs"]
mod source;
#[allow(dead_code)]
#[path = "src/textbook.rs"]
mod textbook;
#[allow(dead_code)]
#[path = "src/yacc.rs"]
mod yacc;

const SUGARED_GRAMMARS: usize = 12;
/// One in so many of the mixtures that `SENTENTIAL_MIXTURES` asks for go through rustc.
const COMPILED_SHARE: u64 = 100;
const MIN_COMPILED_MIXTURES: u64 = 20;

fn write(file: &str, text: &str) {
    let directory = std::env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR");
    std::fs::write(std::path::Path::new(&directory).join(file), text).expect("a writable OUT_DIR");
}

fn main() {
    println!("cargo::rustc-check-cfg=cfg(has_data)");
    println!("cargo::rerun-if-env-changed=SENTENTIAL_DATA");
    if std::env::var_os("SENTENTIAL_DATA").is_some_and(|path| !path.is_empty()) {
        println!("cargo::rustc-cfg=has_data");
        let postgres = yacc::load("postgres");
        write("postgres.rs", &source::macro_call(&postgres, "ielr", source::Style::Plain));
    }

    // Another seed gives another sample of random grammars.
    println!("cargo::rerun-if-env-changed=SENTENTIAL_SEED");
    let seed = std::env::var("SENTENTIAL_SEED").map_or(0, |seed| seed.parse().expect("a number"));
    write("textbook.rs", &samples::textbook());
    write("random.rs", &samples::random(seed));
    write("sugared.rs", &sugared::samples(seed, SUGARED_GRAMMARS));
    println!("cargo::rerun-if-env-changed=SENTENTIAL_MIXTURES");
    let count =
        std::env::var("SENTENTIAL_MIXTURES").map_or(0, |count| count.parse().expect("a number"));
    write(
        "mixed.rs",
        &mixed::samples(seed..seed + MIN_COMPILED_MIXTURES.max(count / COMPILED_SHARE)),
    );

    println!("cargo::rustc-check-cfg=cfg(has_node_modules)");
    println!("cargo::rerun-if-env-changed=SENTENTIAL_NODE_MODULES");
    if std::env::var_os("SENTENTIAL_NODE_MODULES").is_some_and(|path| !path.is_empty()) {
        println!("cargo::rustc-cfg=has_node_modules");
    }

    println!("cargo::rustc-check-cfg=cfg(has_lua)");
    let has_files = ["pl", "luarocks"]
        .iter()
        .all(|package| std::path::Path::new("/usr/share/lua/5.1").join(package).exists());
    if has_files && std::process::Command::new("luac5.4").arg("-v").output().is_ok() {
        println!("cargo::rustc-cfg=has_lua");
    }
    for (option, program) in [("has_python", "python3.11"), ("has_cc", "cc")] {
        println!("cargo::rustc-check-cfg=cfg({option})");
        let version = std::process::Command::new(program).arg("--version").output();
        if version.is_ok_and(|output| output.status.success()) {
            println!("cargo::rustc-cfg={option}");
        }
    }
}
