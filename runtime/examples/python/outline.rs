//! The classes and functions of a file, through the typed views of its tree.

use super::grammar::syntax::{Node, Statement, Token, TokenKind, Tree};
use sentential::tree::Event;

/// A line for each, indented under those that hold it.
pub fn outline(tree: &Tree) -> String {
    let (lines, mut text, mut depth) = (line_starts(tree.text()), String::new(), 0);
    let line_of = |offset: usize| lines.partition_point(|&start| start <= offset);
    for event in tree.root().walk() {
        let (Event::Enter(node) | Event::Leave(node)) = event else { continue };
        let Some((what, first, name)) = definition(node) else { continue };
        if let Event::Leave(_) = event {
            depth -= 1;
            continue;
        }
        depth += 1;
        let is_code = |it: &Token| {
            !it.is_trivia() && !it.text().is_empty() && it.kind() != TokenKind::Newline
        };
        let last = node.tokens().rfind(is_code).unwrap_or(first);
        let (from, to) = (line_of(first.span().start), line_of(last.span().end));
        let name = if name.is_missing() { "?" } else { name.text() };
        text += &format!("{}{what} {name} {from}-{to}\n", "  ".repeat(depth));
    }
    text
}

/// What it is, its first token after any decorators, and its name.
fn definition(node: Node<'_>) -> Option<(&'static str, Token<'_>, Token<'_>)> {
    match Statement::cast(node)? {
        Statement::Class(class) => Some(("class", class.keyword()?, class.name()?)),
        Statement::Function(function) => match function.asynchronous() {
            Some(word) => Some(("async def", word, function.name()?)),
            None => Some(("def", function.keyword()?, function.name()?)),
        },
        _ => None,
    }
}

fn line_starts(text: &str) -> Vec<usize> {
    let ends = text.match_indices(['\n', '\r']).filter(|&(at, _)| !text[at..].starts_with("\r\n"));
    [0].into_iter().chain(ends.map(|(at, _)| at + 1)).collect()
}
