//! The parsers whose syntax trees are compared, and their inputs.

mod lua;

#[path = "../../../runtime/examples/python"]
mod python {
    mod checks;
    pub mod grammar;
    mod lexical;
    mod strings;
}

use std::any::Any;
use std::fs;

use bench_common::inputs::{self, Texts};
use emmylua_parser::{LuaLanguageLevel, LuaParser, ParserConfig};
use python::grammar::Python;

pub const OURS: &str = "sentential";
pub const WITH_TREE: &str = "sentential, with the checks";
pub const PARSE: &str = "sentential, checks alone: parse_x";
pub const RECOVER: &str = "sentential, checks alone: recover_x";
pub const RUFF: &str = "ruff_python_parser";
pub const TREE_SITTER: &str = "tree-sitter";
pub const EMMYLUA: &str = "emmylua_parser";

/// Gives the tree, or `None` if that has errors.
pub type Build = fn(&str) -> Option<Box<dyn Any>>;

pub struct Workload {
    pub name: &'static str,
    load: fn() -> Texts,
    /// Ours comes first.
    pub contestants: &'static [(&'static str, Build)],
    /// Our other methods, which are only timed.
    pub methods: &'static [(&'static str, Build)],
}

pub const PYTHON: Workload = Workload {
    name: "Python",
    load: || {
        let files = inputs::python_library().ok_or("python3.11")?;
        Ok(files.iter().flat_map(fs::read_to_string).collect())
    },
    contestants: &[(OURS, our_python), (RUFF, ruff), (TREE_SITTER, tree_sitter)],
    methods: &[
        (WITH_TREE, |text| {
            let (checked, tree) = Python.recover_file_with_tree(text);
            boxed_if(checked.errors.is_empty(), tree)
        }),
        (PARSE, |text| boxed_if(Python.parse_file(text).is_ok(), ())),
        (RECOVER, |text| boxed_if(Python.recover_file(text).errors.is_empty(), ())),
    ],
};

pub const LUA: Workload = Workload {
    name: "Lua",
    load: inputs::lua,
    contestants: &[(OURS, our_lua), (EMMYLUA, emmylua)],
    methods: &[],
};

impl Workload {
    /// The texts in which none of `judges` finds an error, so that nobody is timed on recovery.
    pub fn texts(&self, judges: &[(&str, Build)]) -> Texts {
        let mut texts = (self.load)()?;
        texts.retain(|text| judges.iter().all(|(_, build)| build(text).is_some()));
        Ok(texts)
    }
}

fn boxed_if(is_valid: bool, tree: impl Any) -> Option<Box<dyn Any>> {
    is_valid.then(|| Box::new(tree) as _)
}

fn our_python(text: &str) -> Option<Box<dyn Any>> {
    let tree = Python.tree_file(text);
    boxed_if(tree.errors().is_empty(), tree)
}

fn our_lua(text: &str) -> Option<Box<dyn Any>> {
    let tree = lua::Lua.tree_block(text);
    boxed_if(tree.errors().is_empty(), tree)
}

fn ruff(text: &str) -> Option<Box<dyn Any>> {
    boxed_if(true, ruff_python_parser::parse_module(text).ok()?)
}

fn tree_sitter(text: &str) -> Option<Box<dyn Any>> {
    thread_local! {
        static PARSER: std::cell::RefCell<tree_sitter::Parser> = {
            let mut parser = tree_sitter::Parser::new();
            parser.set_language(&tree_sitter_python::LANGUAGE.into()).expect("matching versions");
            parser.into()
        };
    }
    let tree = PARSER.with_borrow_mut(|parser| parser.parse(text, None))?;
    let is_valid = !tree.root_node().has_error();
    boxed_if(is_valid, tree)
}

/// It leaves comments whole, as we do, where by default it would parse those that document.
fn emmylua(text: &str) -> Option<Box<dyn Any>> {
    let (level, (cache, special, symbols)) = (LuaLanguageLevel::Lua54, Default::default());
    let tree = LuaParser::parse(text, ParserConfig::new(level, cache, special, symbols, false));
    boxed_if(!tree.has_syntax_errors(), tree)
}
