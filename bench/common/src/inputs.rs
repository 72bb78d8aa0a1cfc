//! The texts that are parsed.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use crate::lua::lexical::source_text;
use crate::{Language, arithmetic};

const ARITHMETIC_BYTES: usize = 5_000_000;
/// Short enough for a branch predictor to learn, which leaves the cost of the instructions.
const BLOCK_BYTES: usize = 1_000;
/// Where Debian's `lua-penlight` and `luarocks` put their files.
const LUA_FOLDERS: [&str; 2] = ["/usr/share/lua/5.1/pl", "/usr/share/lua/5.1/luarocks"];

/// The texts of a workload, or what they need that is missing.
pub type Texts = Result<Vec<String>, &'static str>;

pub struct Workload {
    pub name: &'static str,
    pub language: Language,
    pub load: fn() -> Texts,
}

pub const WORKLOADS: [Workload; 6] = [
    Workload { name: "twitter", language: Language::Json, load: || json("twitter") },
    Workload { name: "citm", language: Language::Json, load: || json("citm_catalog") },
    Workload { name: "canada", language: Language::Json, load: || json("canada") },
    Workload { name: "arith-random", language: Language::Arithmetic, load: random_arithmetic },
    Workload { name: "arith-repeated", language: Language::Arithmetic, load: repeated_arithmetic },
    Workload { name: "lua", language: Language::Lua, load: lua },
];

/// A path within the folder that `SENTENTIAL_DATA` names, if it exists.
pub fn data(path: &str) -> Option<PathBuf> {
    Some(Path::new(&env::var_os("SENTENTIAL_DATA")?).join(path)).filter(|path| path.exists())
}

/// The files below `folder` with this extension, sorted. None if the folder is missing.
pub fn files_in(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for path in fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()) {
        if path.is_dir() {
            files.extend(files_in(&path, extension));
        } else if path.extension().is_some_and(|found| found == extension) {
            files.push(path);
        }
    }
    files.sort();
    files
}

fn json(name: &str) -> Texts {
    let path = data(&format!("json-bench/{name}.json"));
    let text = path.and_then(|path| fs::read_to_string(path).ok());
    Ok(vec![text.ok_or("json-bench/ in SENTENTIAL_DATA")?])
}

fn random_arithmetic() -> Texts {
    Ok(vec![arithmetic::random_statements(ARITHMETIC_BYTES)])
}

fn repeated_arithmetic() -> Texts {
    let block = arithmetic::random_statements(BLOCK_BYTES);
    Ok(vec![block.repeat(ARITHMETIC_BYTES.div_ceil(block.len()))])
}

/// Every file of the two Lua packages.
pub fn lua() -> Texts {
    let files = LUA_FOLDERS.map(|folder| files_in(Path::new(folder), "lua"));
    if files.iter().any(Vec::is_empty) {
        return Err("the packages lua-penlight and luarocks");
    }
    let read = |path| fs::read(path).map(|bytes| source_text(&bytes));
    files.iter().flatten().map(read).collect::<Result<_, _>>().or(Err("readable Lua files"))
}

/// The files of the standard library of Python 3.11, if that is installed.
pub fn python_library() -> Option<Vec<PathBuf>> {
    let ask = "import sysconfig; print(sysconfig.get_paths()['stdlib'])";
    let output = Command::new("python3.11").args(["-c", ask]).output().ok()?;
    let folder = String::from_utf8(output.stdout).ok().filter(|_| output.status.success())?;
    let mut files = files_in(Path::new(folder.trim_end()), "py");
    files.retain(|path| path.iter().all(|part| part != "site-packages"));
    Some(files)
}

/// Files of real npm packages, each with whether it is a module.
pub const JAVASCRIPT_FILES: [(&str, bool); 9] = [
    ("typescript/lib/typescript.js", false),
    ("react-dom/cjs/react-dom.development.js", false),
    ("react-dom/cjs/react-dom.production.min.js", false),
    ("lodash/lodash.js", false),
    ("lodash/lodash.min.js", false),
    ("jquery/dist/jquery.js", false),
    ("jquery/dist/jquery.min.js", false),
    ("three/build/three.core.js", true),
    ("three/build/three.core.min.js", true),
];

/// The folder that has the [`JAVASCRIPT_FILES`].
pub fn node_modules() -> Option<PathBuf> {
    std::env::var_os("SENTENTIAL_NODE_MODULES").filter(|it| !it.is_empty()).map(PathBuf::from)
}
