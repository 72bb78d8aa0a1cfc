//! The lossless tree of a grammar that has `tree = name`.

use super::engine;
use crate::read::TreeShape;
use sentential::__private::{self as runtime, Blueprint, NoDirect};
use sentential::Span;
use sentential::tree::Event;
use sentential_core::compile::Parser;
use sentential_core::front::spec::tree::KindName;
use sentential_core::lexer::Lexer;
use serde_json::{Value, json};
use std::io::{self, Write};

pub type Tree = sentential::tree::Tree<KindName, KindName>;

/// `entry` is the start rule's place among the entry points.
pub fn build(shape: &TreeShape, lexer: &Lexer, parser: &Parser, entry: usize, input: &str) -> Tree {
    let (tables, (lexicon, functions)) = (parser.tables.clone().leak(), engine::lexicon(lexer));
    let blueprint = Blueprint { tables, dense: None, lexicon, functions, plans: shape.plans };
    let entry = (entry as u16, parser.machine.starts[entry].index() as u16);
    runtime::tree::<NoDirect<str>, _, _>(&blueprint, entry, shape.kinds, input)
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
