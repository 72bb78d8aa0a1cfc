//! The definitions and the errors that each parser finds in a text.

use crate::javascript::grammar::{self as javascript, JavaScript};
use crate::lua_tree::{self, Lua};
use crate::python::grammar::{Python, syntax};
use sentential::tree::{Event, Node, Tree};
use std::ops::Range;

/// A function or a class.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Definition {
    pub start: usize,
    /// The end of its last token.
    pub end: usize,
    pub depth: usize,
    pub name: String,
}

#[derive(Default)]
pub struct Outline {
    pub definitions: Vec<Definition>,
    /// Where each error starts.
    pub errors: Vec<usize>,
    /// Our errors as a user sees them.
    pub rendered: String,
}

/// The errors include those of the example's checks.
pub fn our_python(text: &str) -> Outline {
    use syntax::Statement;
    let (checked, tree) = Python.recover_file_with_tree(text);
    let definitions = definitions(&tree, |node| match Statement::cast(node)? {
        Statement::Class(it) => Some((it.keyword()?.span().start, it.name()?.text())),
        Statement::Function(it) => Some((it.keyword()?.span().start, it.name()?.text())),
        _ => None,
    });
    let errors = checked.errors.iter().map(|error| error.span().start).collect();
    Outline { definitions, errors, rendered: checked.render("", text).to_string() }
}

/// The errors include those of the example's checks.
pub fn our_javascript(text: &str) -> Outline {
    use javascript::syntax::{ClassDeclaration, FunctionDeclaration, Method};
    let (checked, tree) = JavaScript::default().recover_module_with_tree(text);
    let definitions = definitions(&tree, |node| {
        let function = || Some(FunctionDeclaration::cast(node)?.name()?.node());
        let class = || Some(ClassDeclaration::cast(node)?.name()?.node());
        let method = || Some(Method::cast(node)?.key()?.node());
        Some((node.span().start, function().or_else(class).or_else(method)?.text()))
    });
    let errors = checked.errors.iter().map(|error| error.span().start).collect();
    Outline { definitions, errors, rendered: checked.render("", text).to_string() }
}

pub fn our_lua(text: &str) -> Outline {
    use lua_tree::syntax::Stat;
    let tree = Lua.tree_block(text);
    let definitions = definitions(&tree, |node| match Stat::cast(node)? {
        Stat::FunctionStat(it) => Some((node.span().start, it.name()?.node().text())),
        Stat::LocalFunction(it) => Some((node.span().start, it.name()?.node().text())),
        _ => None,
    });
    let errors = tree.errors().iter().map(|error| error.span().start).collect();
    Outline { definitions, errors, rendered: tree.render("").to_string() }
}

/// Builds our tree of a Lua text, and gives the number of its errors.
pub fn lua_tree_errors(text: &str) -> usize {
    Lua.tree_block(text).errors().len()
}

/// `heading` gives the start and the name of a node that is a definition.
fn definitions<'t, N: Copy, T: Copy>(
    tree: &'t Tree<N, T>,
    heading: impl Fn(Node<'t, N, T>) -> Option<(usize, &'t str)>,
) -> Vec<Definition> {
    let (mut found, mut depth) = (Vec::new(), 0);
    for event in tree.root().walk() {
        let (Event::Enter(node) | Event::Leave(node)) = event else { continue };
        let Some((start, name)) = heading(node) else { continue };
        if let Event::Leave(_) = event {
            depth -= 1;
            continue;
        }
        let last = node.tokens().rfind(|it| !it.is_trivia() && !it.text().trim().is_empty());
        let end = last.map_or(start, |token| token.span().end);
        found.push(Definition { start, end, depth, name: name.into() });
        depth += 1;
    }
    found
}

pub fn tree_sitter_tree(language: tree_sitter::Language, text: &str) -> tree_sitter::Tree {
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&language).expect("matching versions");
    parser.parse(text, None).expect("a parser without a time limit")
}

/// An error is a missing token, or an `ERROR` node that lies in no other.
pub fn tree_sitter(language: tree_sitter::Language, text: &str) -> Outline {
    const KINDS: [&str; 5] = [
        "function_definition",
        "class_definition",
        "function_declaration",
        "class_declaration",
        "method_definition",
    ];
    let (tree, mut outline) = (tree_sitter_tree(language, text), Outline::default());
    let mut open = vec![(tree.root_node(), 0, false)];
    while let Some((node, mut depth, is_in_error)) = open.pop() {
        if node.is_missing() || node.is_error() && !is_in_error {
            outline.errors.push(node.start_byte());
        }
        if let Some(name) = KINDS.contains(&node.kind()).then(|| node.child_by_field_name("name")) {
            let Range { start, end } = code_of(node);
            let name = name.map_or("", |name| &text[name.byte_range()]).into();
            outline.definitions.push(Definition { start, end, depth, name });
            depth += 1;
        }
        let is_in_error = is_in_error || node.is_error();
        open.extend(node.children(&mut node.walk()).map(|child| (child, depth, is_in_error)));
    }
    outline
}

/// The node without the comments that it ends in.
fn code_of(node: tree_sitter::Node) -> Range<usize> {
    let is_code = |it: &tree_sitter::Node| it.kind() != "comment" && !it.byte_range().is_empty();
    let mut last = node;
    while let Some(child) = last.children(&mut last.walk()).filter(is_code).last() {
        last = child;
    }
    node.start_byte()..last.end_byte()
}
