//! Times PostgreSQL's grammar beside Bison's parser.

use std::fs;

use bench_common::inputs::data;
use bench_common::markdown::{Limit, Targets};

use crate::Result;
use crate::race::{self, Program};
use crate::yacc::{Arm, Yacc};

#[rustfmt::skip]
const PUNCTUATION: [(&str, &str); 16] = [
    ("(", "LPAREN"), (")", "RPAREN"), ("[", "LBRACKET"), ("]", "RBRACKET"), (",", "COMMA"),
    (".", "DOT"), ("+", "PLUS"), ("-", "MINUS"), ("*", "STAR"), ("/", "SLASH"), ("=", "EQ"),
    ("<", "LT"), (">", "GT"), ("::", "TYPECAST"), ("||", "OP"), (";", "SEMI"),
];

pub fn compare() -> Result<()> {
    let (mut ratio, mut targets) = (None, Targets::default());
    if let Some(path) = data("grammars/postgres.y") {
        let text = fs::read_to_string(path)?;
        let yacc = Yacc::new(&text)?;
        let input = race::stream("sql", &statements(&yacc.tokens())?)?;
        ratio = Some(race::run([ours(&yacc)?, bison(&yacc)?], &input)?);
    }
    targets.add("PostgreSQL's grammar: time against Bison's parser", ratio, Limit::AtMost(0.7));
    targets.print();
    Ok(())
}

/// Each as indices into `tokens`.
fn statements(tokens: &[&str]) -> Result<Vec<Vec<u16>>> {
    let index = |name: &str| tokens.iter().position(|token| *token == name);
    let kind = |word: &str| {
        let name = match word.as_bytes()[0] {
            b'a'..=b'z' => "IDENT",
            b'0'..=b'9' => "ICONST",
            b'\'' => "SCONST",
            b'$' => "PARAM",
            _ => PUNCTUATION.iter().find(|(mark, _)| *mark == word).map_or(word, |pair| pair.1),
        };
        let kind = index(name).or_else(|| index(&format!("{name}_P")));
        kind.map(|kind| kind as u16).ok_or(format!("`{word}` is no token"))
    };
    let mut text = include_str!("sql/statements.sql").trim().to_owned();
    for (mark, _) in PUNCTUATION {
        text = text.replace(mark, &format!(" {mark} "));
    }
    let statements = text.trim().split_inclusive(';');
    let statements = statements.map(|text| text.split_whitespace().map(kind).collect());
    Ok(statements.collect::<std::result::Result<_, _>>()?)
}

/// A hash of the arm and its children. As in PostgreSQL, an arm that is one rule has no action.
fn checksum(arm: &Arm, step: fn(String, usize) -> String) -> Option<String> {
    (!arm.is_unit()).then(|| arm.children().fold(arm.number.to_string(), step))
}

fn ours(yacc: &Yacc) -> Result<Program> {
    let patterns = (0..).zip(yacc.tokens()).map(|(kind, name)| format!("{name} = {kind},\n"));
    let lexer = format!("extern u16 {{ {} }}", String::from_iter(patterns));
    let grammar = yacc.to_macro(&lexer, "u64", |arm| {
        checksum(arm, |sum, at| format!("u64::wrapping_mul({sum}, 31).wrapping_add(child{at})"))
    });
    race::ours("sql", grammar)
}

fn bison(yacc: &Yacc) -> Result<Program> {
    let rules = yacc.to_bison(|arm| {
        checksum(arm, |sum, at| format!("({sum}) * 31 + ${at}")).map(|sum| format!("$$ = {sum};"))
    });
    race::bison("sql", &yacc.tokens(), &rules.replace("%start", "%start start // "))
}
