//! The lossless tree of a grammar that has `tree = name`.

use super::engine::{self, Start};
use crate::read::TreeShape;
use sentential::__private::{self as runtime, Shape, Text};
use sentential::Span;
use sentential::tree::Event;
use sentential_core::front::spec::tree::KindName;
use sentential_core::lexer::Lexer;
use serde_json::{Value, json};
use std::io::{self, Write};

pub type Tree = sentential::tree::Tree<KindName, KindName>;

pub fn build(shape: &TreeShape, lexer: &Lexer, (tables, state): Start, input: &str) -> Tree {
    let (lexicon, functions) = engine::lexicon(lexer);
    let (node_kinds, token_kinds) = shape.kinds;
    let shape = Shape { plans: shape.plans, node_kinds, token_kinds };
    runtime::tree(tables, state, &mut Text::new(lexicon, functions, input), &shape)
}

/// It is written piece by piece, as a nested value would recurse.
pub fn write_json(out: &mut dyn Write, tree: &Tree) -> io::Result<()> {
    write!(out, r#"{{"root":"#)?;
    let mut comma = "";
    for event in tree.root().walk() {
        match event {
            Event::Enter(node) => {
                let (kind, Span { start, end }) = (json!(node.kind().0), node.span());
                write!(out, r#"{comma}{{"kind":{kind},"start":{start},"end":{end},"children":["#)?;
            }
            Event::Token(token) => {
                let Span { start, end } = token.span();
                let token = json!({
                    "kind": token.kind().0,
                    "start": start,
                    "end": end,
                    "text": token.text(),
                    "trivia": token.is_trivia(),
                    "missing": token.is_missing(),
                });
                write!(out, "{comma}{token}")?;
            }
            Event::Leave(_) => write!(out, "]}}")?,
        }
        comma = if let Event::Enter(_) = event { "" } else { "," };
    }
    let errors = tree.errors().iter().map(|error| {
        json!({ "message": error.to_string(), "start": error.span().start, "end": error.span().end })
    });
    writeln!(out, r#","errors":{}}}"#, Value::from_iter(errors))
}
