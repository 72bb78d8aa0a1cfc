//! lrpar with its own lexer, its default recovery (CPCT+) and its default time limit.

use crate::Outcome;
use cfgrammar::yacc::{YaccGrammar, YaccKind, YaccOriginalActionKind};
use lrlex::{DefaultLexerTypes, LRNonStreamingLexerDef, LexerDef};
use lrpar::RTParserBuilder;
use lrtable::{Minimiser, StateTable, from_yacc};
use std::time::Instant;

pub struct Lrpar {
    lexer: LRNonStreamingLexerDef<DefaultLexerTypes>,
    grammar: YaccGrammar,
    table: StateTable<u32>,
}

impl Lrpar {
    pub fn new() -> Self {
        let kind = YaccKind::Original(YaccOriginalActionKind::NoAction);
        let grammar = YaccGrammar::new(kind, include_str!("lua.y")).expect("a valid grammar");
        let (_, table) = from_yacc(&grammar, Minimiser::Pager).expect("a table");
        let mut lexer = LRNonStreamingLexerDef::from_str(include_str!("lua.l")).expect("a lexer");
        let ids = grammar.tokens_map().into_iter().map(|(name, id)| (name, id.0)).collect();
        assert_eq!(lexer.set_rule_ids(&ids), (None, None));
        Self { lexer, grammar, table }
    }

    /// Lexing is not timed and no tree is built, so the time is that of parsing and recovery alone.
    pub fn recover(&self, text: &str) -> Outcome {
        let lexer = self.lexer.lexer(text);
        let parser = RTParserBuilder::new(&self.grammar, &self.table);
        let started = Instant::now();
        let (value, errors) = parser.parse_map(&lexer, &|_| (), &|_, _| ());
        Outcome { time: started.elapsed(), has_tree: value.is_some(), errors: errors.len() }
    }
}
