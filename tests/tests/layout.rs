//! Imports go one way, and the library needs none of the macro's dependencies.

use std::path::{Path, PathBuf};
use std::process::Command;

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn children(folder: &Path) -> Vec<PathBuf> {
    std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect()
}

/// The modules, as paths from the crate's root, that the file for `module` mentions.
fn mentions(file: &Path, module: &[String]) -> Vec<Vec<String>> {
    let text = std::fs::read_to_string(file).unwrap();
    let code = text.lines().map(|line| line.split("//").next().unwrap()).collect::<String>();
    let paths = regex::Regex::new(r"\b(crate::|(?:super::)+)((?:\w+::)*)(\w+|\{[^;]*\})").unwrap();
    let mut found = Vec::new();
    for path in paths.captures_iter(&code) {
        let kept =
            if &path[1] == "crate::" { 0 } else { module.len() - path[1].len() / "super::".len() };
        for last in path[3].trim_matches(['{', '}']).split(',') {
            let rest = path[2].split_terminator("::").chain(last.trim().split("::"));
            found.push(module[..kept].iter().cloned().chain(rest.map(str::to_owned)).collect());
        }
    }
    found
}

/// Each module in the folder may use only those before it in `order`, which must list them all.
#[track_caller]
fn assert_order(package: &str, folder: &[&str], order: &str) {
    let (root, order) =
        (repository().join(package).join("src"), Vec::from_iter(order.split_whitespace()));
    let rank = |name: &str| order.iter().position(|known| *known == name);
    let (mut pending, mut imports) = (children(&root.join(folder.join("/"))), 0);
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(children(&path));
            continue;
        }
        let relative = path.strip_prefix(&root).unwrap().with_extension("");
        let parts = relative.iter().map(|part| part.to_str().unwrap().to_owned());
        let module: Vec<String> = parts.filter(|part| part != "mod" && part != "lib").collect();
        let Some(own) = module.get(folder.len()) else { continue };
        assert!(rank(own).is_some(), "`{own}` has no place in the order");
        for used in mentions(&path, &module)
            .iter()
            .filter(|used| used.iter().zip(folder).all(|(a, b)| a == b))
        {
            let Some(other) = used.get(folder.len()) else { continue };
            assert!(rank(other) <= rank(own), "{} uses `{other}`", path.display());
            imports += usize::from(rank(other).is_some());
        }
    }
    assert!(imports >= order.len(), "{imports}");
}

#[test]
fn core() {
    let theory = "collections grammar analysis pushdown ll lr transform";
    assert_order("core", &[], &format!("{theory} diagnostic lexer machine front explain compile"));
    assert_order("core", &["front"], "spec syntax resolve lower");
}

#[test]
fn macros() {
    assert_order(
        "macros",
        &[],
        "spelling diagnostics lexer generate captures navigation expand manual tests",
    );
    let shared = "unnameable context actions conditions steps source values tables catch";
    assert_order("macros", &["generate"], &format!("{shared} direct entries views trees"));
}

#[test]
fn runtime() {
    assert_order(
        "runtime",
        &[],
        "span map indentation values source stack actions lexer error tokens lookahead engine diagnosis \
         direct entry recovery tree manual",
    );
}

#[test]
fn the_library_compiles_nothing_of_the_macros() {
    let arguments =
        "tree --offline --package sentential-core --edges normal --prefix none --depth 1";
    let output = Command::new(env!("CARGO"))
        .args(arguments.split(' '))
        .current_dir(repository())
        .output()
        .unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    let packages: Vec<&str> = text.lines().filter_map(|line| line.split(' ').next()).collect();
    assert_eq!(packages, ["sentential-core", "indexmap"]);
}
