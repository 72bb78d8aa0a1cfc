//! Tokens from logos, and a tree that lives in an arena among the parser's fields.
//!
//! `cargo run --example logos_arena -- "a * (b + 2)"` lists the arena's nodes.

use logos::Logos;
use std::process::ExitCode;

#[derive(Logos)]
#[logos(skip r"\s+")]
enum Tok<'input> {
    #[regex(r"[+*()]", |lexer| lexer.slice().chars().next())]
    Mark(char),
    #[regex("[a-z]+")]
    Name(&'input str),
    #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
    Number(u64),
}

/// An index into the arena.
type Id = usize;

enum Node<'input> {
    Number(u64),
    Name(&'input str),
    Add(Id, Id),
    Multiply(Id, Id),
}

sentential::grammar! {
    #[derive(Default)]
    struct Parser<'input> {
        nodes: Vec<Node<'input>>,
    }

    extern Tok<'input> {
        "+" = Tok::Mark('+'),
        "*" = Tok::Mark('*'),
        "(" = Tok::Mark('('),
        ")" = Tok::Mark(')'),
        NAME: &'input str = Tok::Name(name) => name,
        NUMBER: u64 = Tok::Number(number) => number,
    }

    left "+";
    left "*";

    #[name = "expression"]
    pub rule expr -> Id {
        number:NUMBER => self.add(Node::Number(number)),
        name:NAME => self.add(Node::Name(name)),
        l:expr "+" r:expr => self.add(Node::Add(l, r)),
        l:expr "*" r:expr => self.add(Node::Multiply(l, r)),
        "(" expr ")",
    }
}

impl<'input> Parser<'input> {
    fn add(&mut self, node: Node<'input>) -> Id {
        self.nodes.push(node);
        self.nodes.len() - 1
    }
}

fn main() -> ExitCode {
    let argument = std::env::args_os().nth(1).unwrap_or_else(|| "a * (b + 2)".into());
    let source = argument.to_string_lossy();
    let mut parser = Parser::default();
    if let Err(error) = parser.parse_expr(Tok::lexer(&source).spanned()) {
        eprintln!("{}", error.render("<argument>", &source));
        return ExitCode::FAILURE;
    }
    // Actions run children first, so each node refers only to those before it.
    for (id, node) in parser.nodes.iter().enumerate() {
        match node {
            Node::Number(number) => println!("%{id} = {number}"),
            Node::Name(name) => println!("%{id} = {name}"),
            Node::Add(l, r) => println!("%{id} = %{l} + %{r}"),
            Node::Multiply(l, r) => println!("%{id} = %{l} * %{r}"),
        }
    }
    ExitCode::SUCCESS
}
