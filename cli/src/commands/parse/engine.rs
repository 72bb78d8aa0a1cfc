//! Runs a grammar on the table driver and the lexer that generated parsers use.
//!
//! Those expect their tables to be constants. A process parses once, so it leaks them.

use super::words::Words;
use crate::read::{Model, Notation};
use sentential::__private::{self as runtime, Actions, Cursor, Lexeme, Payloads, Place, Source};
use sentential_core::analysis::Analysis;
use sentential_core::grammar::{ProductionId, StateId, TokenId};
use sentential_core::lexer::Lexer;
use sentential_core::machine::pack::Packed;
use sentential_core::options::Algorithm;
use std::collections::BTreeMap;
use std::convert::Infallible;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

pub enum Event {
    Shift(TokenId, Range<usize>),
    Reduce(ProductionId),
}

/// What a parser did with an input.
pub struct Run {
    pub events: Vec<Event>,
    /// The error that stopped it, with the token there if the text is one.
    pub error: Option<(sentential::Error<Infallible>, Option<TokenId>)>,
    /// Whether a token was left as its pattern matched it, as its `then` function cannot run.
    pub needs_scanner: bool,
}

/// A `then` function is a plain pointer, so its stand-in has nowhere else to leave word.
static SCANNER_WAS_CALLED: AtomicBool = AtomicBool::new(false);

pub fn run(model: &Model, packed: Packed, start: StateId, input: &str) -> Run {
    let tables = tables(model, packed);
    let mut run = match &model.notation {
        Notation::Rust(Some(lexer)) => {
            drive(tables, start, runtime::Text::<()>::new(lexicon(lexer), input))
        }
        _ => drive(tables, start, Words::new(model, input)),
    };
    run.needs_scanner = SCANNER_WAS_CALLED.load(Ordering::Relaxed);
    run
}

fn drive(tables: &'static runtime::Tables, start: StateId, source: impl Source) -> Run {
    let mut source = Watched { source, kinds: BTreeMap::new() };
    let mut run = Run { events: Vec::new(), error: None, needs_scanner: false };
    let result = runtime::parse(tables, start.index() as u16, &mut source, &mut run);
    run.error = result.err().map(|error| {
        let kind = source.kinds.get(&error.span().start).filter(|&&kind| kind != runtime::INVALID);
        (error, kind.map(|&kind| TokenId::new(kind.into())))
    });
    run
}

fn leak(text: &str) -> &'static str {
    text.to_owned().leak()
}

fn tables(model: &Model, packed: Packed) -> &'static runtime::Tables {
    let grammar = &model.grammar;
    Box::leak(Box::new(runtime::Tables {
        states: packed.states.leak(),
        cells: packed.cells.leak(),
        moves: packed.moves.leak(),
        forks: packed.forks.leak(),
        flags: packed.flags.leak(),
        tokens: model.displays.iter().map(|display| leak(display)).collect::<Vec<_>>().leak(),
        insertable: vec![0; grammar.tokens().len()].leak(),
        labels: labels(model),
        error_token: model.error_token.map(|token| token.index() as u16),
        max_depth: model.options.max_depth,
        lookahead: match model.options.algorithm {
            Algorithm::Ll(k) | Algorithm::LrK(k) => k,
            _ => 1,
        },
    }))
}

/// Each `#[name]` with the tokens that its rule can begin with.
fn labels(model: &Model) -> &'static [(&'static str, &'static [u16])] {
    let analysis = Analysis::new(&model.grammar);
    let labels = model.labels.iter().map(|(rule, label)| {
        let first = analysis.first(*rule).iter().filter(|&token| Some(token) != model.error_token);
        (leak(label), &*first.map(|token| token.index() as u16).collect::<Vec<_>>().leak())
    });
    labels.collect::<Vec<_>>().leak()
}

fn lexicon(lexer: &Lexer) -> &'static runtime::Lexicon {
    let stand_in: fn(&str, &str) -> Option<usize> = |_, _| {
        SCANNER_WAS_CALLED.store(true, Ordering::Relaxed);
        Some(0)
    };
    let tables = lexer.tables();
    let delimiters =
        tables.delimiters.iter().map(|(open, close, nests)| (leak(open), leak(close), *nests));
    Box::leak(Box::new(runtime::Lexicon {
        ascii: tables.ascii.leak(),
        runs: tables.runs.leak(),
        class_count: tables.class_count,
        transitions: tables.transitions.leak(),
        starts: tables.starts.leak(),
        accepts: tables.accepts.leak(),
        candidates: tables.candidates.leak(),
        patterns: tables.patterns.leak(),
        tokens: tables.tokens.leak(),
        delimiters: delimiters.collect::<Vec<_>>().leak(),
        scanners: vec![stand_in; lexer.definition.patterns.len()].leak(),
        placeholders: tables.placeholders.iter().map(|text| leak(text)).collect::<Vec<_>>().leak(),
        ignore_case: tables.ignore_case,
    }))
}

/// A source that remembers the kinds of the tokens that have been read and not yet taken.
struct Watched<S> {
    source: S,
    /// By where they start.
    kinds: BTreeMap<usize, u16>,
}

impl<S: Source> Source for Watched<S> {
    fn read(&mut self, at: Cursor, refused: &[u16]) -> (Lexeme, Cursor) {
        let (lexeme, after) = self.source.read(at, refused);
        self.kinds.entry(lexeme.start).or_insert(lexeme.kind);
        (lexeme, after)
    }

    fn is_soft(&self, kind: u16) -> bool {
        self.source.is_soft(kind)
    }

    fn after_inserting(&mut self, kind: u16, at: Cursor) -> Cursor {
        self.source.after_inserting(kind, at)
    }
}

impl<S: Source> Payloads for Watched<S> {
    type Payload = ();

    fn take(&mut self, lexeme: Lexeme, _: Cursor) {
        self.kinds.remove(&lexeme.start);
    }

    fn placeholder(&self, _: u16) {}
}

impl Actions<()> for Run {
    type Error = Infallible;

    fn shift(&mut self, token: u16, (): (), at: Place) -> Result<(), runtime::Failure<Infallible>> {
        self.events.push(Event::Shift(TokenId::new(token.into()), at.start..at.end));
        Ok(())
    }

    fn reduce(&mut self, production: u16, _: Place) -> Result<(), runtime::Failure<Infallible>> {
        self.events.push(Event::Reduce(ProductionId::new(production.into())));
        Ok(())
    }

    /// Only recovery discards values, and `parse` does not recover.
    fn discard(&mut self, _: u16) {}
}
