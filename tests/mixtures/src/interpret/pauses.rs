//! A feed whose tokens arrive one at a time, so that the parser must pause and go on.

use sentential::__private::{
    Cursor, Feed, Kind, Lexeme, Lexical, Parser, Sink, Source, Stop, Tables, Takes, Token,
};
use sentential::Span;
use std::collections::BTreeMap;

pub struct Trickle<'a, F> {
    whole: &'a mut F,
    /// The tokens that start before this offset have arrived.
    arrived: usize,
    /// Whether the current token is one that has not arrived, which `whole` has got back.
    is_waiting: bool,
    /// Copies of what `whole` tells only through a mutable borrow.
    bytes: Option<Vec<u8>>,
    answers: BTreeMap<Kind, Vec<Kind>>,
}

impl<'a, F: Feed> Trickle<'a, F> {
    pub fn new(whole: &'a mut F) -> Self {
        let bytes = whole.source().bytes().map(<[u8]>::to_vec);
        Self { whole, arrived: 0, is_waiting: false, bytes, answers: BTreeMap::new() }
    }

    fn has_arrived(&mut self, lexeme: Lexeme) -> bool {
        self.answers.insert(lexeme.kind, self.whole.source().answers(lexeme.kind).to_vec());
        lexeme.start < self.arrived
    }

    /// Runs the parser to its end, with one more byte after each pause. Gives the number of pauses.
    pub fn run(
        &mut self,
        tables: &'static Tables,
        parser: &mut Parser,
        sink: &mut impl Sink<F::Payload>,
    ) -> (Stop, usize) {
        loop {
            match parser.run(tables, self, sink) {
                Stop::Pending => self.arrived += 1,
                stop => return (stop, self.arrived),
            }
        }
    }
}

impl<F: Feed> Source for Trickle<'_, F> {
    fn read(&mut self, at: Cursor, takes: Takes) -> (Lexeme, Cursor) {
        let (lexeme, after) = self.whole.source().read(at, takes);
        if self.has_arrived(lexeme) { (lexeme, after) } else { (pending(lexeme), at) }
    }

    fn read_ahead(&mut self, at: &mut Cursor, takes: Takes) -> Lexeme {
        let lexeme;
        (lexeme, *at) = self.read(*at, takes);
        lexeme
    }

    fn held_bytes(&self) -> usize {
        0
    }

    fn answers(&self, kind: Kind) -> &[Kind] {
        self.answers.get(&kind).map_or(&[], Vec::as_slice)
    }

    fn bytes(&self) -> Option<&[u8]> {
        self.bytes.as_deref()
    }

    fn lexer(&mut self) -> Option<&mut dyn Lexical> {
        self.whole.source().lexer()
    }
}

fn pending(lexeme: Lexeme) -> Lexeme {
    Lexeme { kind: Kind::PENDING, ..lexeme }
}

impl<F: Feed> Feed for Trickle<'_, F> {
    type Payload = F::Payload;

    fn source(&mut self) -> &mut dyn Source {
        self
    }

    fn present(&mut self, token: Token, next: Cursor) -> bool {
        self.whole.present(token, next)
    }

    fn next(&mut self, before: usize) -> Lexeme {
        let lexeme = self.whole.next(before);
        if self.has_arrived(lexeme) {
            lexeme
        } else {
            self.whole.put_back(lexeme);
            self.is_waiting = true;
            pending(lexeme)
        }
    }

    fn peek(&mut self, at: &mut Cursor) -> Kind {
        let mut soft = None;
        let lexeme = self.read_ahead(at, &mut |kind| soft.replace(kind).is_none());
        soft.unwrap_or(lexeme.kind)
    }

    fn inspect<T>(&self, current: Lexeme, look: impl FnOnce(&F::Payload) -> T) -> T {
        self.whole.inspect(current, look)
    }

    fn take(&mut self, current: Lexeme) -> F::Payload {
        self.whole.take(current)
    }

    fn put_back(&mut self, current: Lexeme) {
        if !std::mem::take(&mut self.is_waiting) {
            self.whole.put_back(current);
        }
    }

    fn cursor(&self, before: usize) -> Cursor {
        self.whole.cursor(before)
    }

    fn next_skip(&mut self, until: usize) -> Option<(u16, Span, F::Payload)> {
        self.whole.next_skip(until)
    }

    fn pass(&mut self, token: Lexeme) {
        self.whole.pass(token);
    }

    fn has_skips(&self) -> bool {
        self.whole.has_skips()
    }
}
