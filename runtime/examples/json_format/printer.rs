//! Lays a tree out with one item on a line.

use super::grammar::Json;
use super::grammar::syntax::{Node, NodeKind, Token, TokenKind, Tree};
use sentential::tree::{Element, Event};

/// Deeper lines are indented no further, or the output would be quadratic in the input.
const MAX_INDENTED_DEPTH: usize = 64;

/// Formatting the result changes nothing.
pub fn format(tree: &Tree) -> String {
    let text = print(tree);
    if tree.errors().is_empty() {
        return text;
    }
    // Next to a mistake even a line break can matter, as it ends a string that is not closed.
    let again = Json.tree_value(&text);
    let is_stable = words(&again).eq(words(tree)) && print(&again) == text;
    if is_stable { text } else { tree.text().to_owned() }
}

fn words(tree: &Tree) -> impl Iterator<Item = &str> {
    let tokens = tree.root().tokens();
    tokens.filter(|it| it.kind() != TokenKind::Skipped && !it.is_missing()).map(Token::text)
}

/// Whether recovery has dropped or supplied one of its own elements.
fn is_broken(node: Node) -> bool {
    node.elements().any(|element| match element {
        Element::Node(child) => child.kind() == NodeKind::Error || child.text().is_empty(),
        Element::Token(token) => token.is_missing(),
    })
}

fn print(tree: &Tree) -> String {
    let (mut printer, mut broken) = (Printer::default(), None);
    for event in tree.root().walk() {
        match (event, broken) {
            (Event::Leave(node), Some(outer)) if node == outer => broken = None,
            (_, Some(_)) | (Event::Leave(_), _) => {}
            (Event::Enter(node), _) if node.kind() == NodeKind::Root => {}
            (Event::Enter(node), _) if node.kind() == NodeKind::Error => {
                // It lies outside the value, as it is in no broken node.
                printer.aside(node.text(), false);
                printer.due = printer.due.max(Break::Space);
                broken = Some(node);
            }
            (Event::Enter(node), _) if is_broken(node) => {
                printer.word(node.text(), Break::None);
                broken = Some(node);
            }
            (Event::Enter(_), _) => {}
            (Event::Token(token), _) => printer.token(token),
        }
    }
    if printer.text.is_empty() { printer.text } else { printer.text + "\n" }
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Break {
    #[default]
    None,
    Space,
    Line,
}

#[derive(Default)]
struct Printer {
    text: String,
    depth: usize,
    /// What comes before the next word.
    due: Break,
    /// Whether the input has a line break after the last word.
    has_line_ended: bool,
    is_after_opener: bool,
}

impl Printer {
    fn token(&mut self, token: Token) {
        match (token.kind(), token.text()) {
            (TokenKind::Skipped, blanks) => self.has_line_ended |= blanks.contains(['\n', '\r']),
            (TokenKind::LineComment, comment) => self.aside(comment, true),
            (TokenKind::BlockComment, comment) => self.aside(comment, false),
            (_, opener @ ("[" | "{")) => {
                self.word(opener, Break::Line);
                (self.depth, self.is_after_opener) = (self.depth + 1, true);
            }
            (_, closer @ ("]" | "}")) => {
                self.depth -= 1;
                self.due = if self.is_after_opener { Break::None } else { Break::Line };
                self.word(closer, Break::None);
            }
            (_, ",") => self.word(",", Break::Line),
            (_, ":") => self.word(":", Break::Space),
            (_, scalar) => self.word(scalar, Break::None),
        }
    }

    /// Text that stays at the end of its line, or on a line of its own.
    fn aside(&mut self, text: &str, ends_line: bool) {
        let starts_line = self.has_line_ended || self.text.is_empty();
        let after = if starts_line || ends_line { Break::Line } else { self.due };
        self.due = if starts_line { Break::Line } else { Break::Space };
        self.word(text, after);
    }

    fn word(&mut self, word: &str, after: Break) {
        match self.due {
            _ if self.text.is_empty() => {}
            Break::None => {}
            Break::Space => self.text.push(' '),
            Break::Line => {
                self.text.push('\n');
                self.text.extend((0..self.depth.min(MAX_INDENTED_DEPTH)).map(|_| "  "));
            }
        }
        self.text += word;
        (self.due, self.has_line_ended, self.is_after_opener) = (after, false, false);
    }
}
