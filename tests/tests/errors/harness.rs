//! Runs the engine on a plain grammar, without the macro. Token `n` of an input is byte `n`.

use sentential::__private::{Actions, CatchArm, Catcher, Catches, Cell, Evaluator, Failure, Kind};
use sentential::__private::{Location, Tables, Tokens, parse, recover};
use sentential::{Error, Repair, Span};
use sentential_core::grammar::{Grammar, ProductionId, RuleId, Symbol, TokenId};
use sentential_core::machine::Machine;
use sentential_core::machine::options::{Algorithm, Options};
use sentential_core::machine::pack::symbol_number;
use sentential_core::machine::tables::{Facts, Insertion, Vocabulary, Word};
use std::convert::Infallible;

pub const ALGORITHMS: [Algorithm; 10] = {
    use Algorithm::{Ielr, Lalr, Ll, Lr0, Lr1, LrK, Slr};
    [Lr0, Slr, Lalr, Ielr, Lr1, LrK(2), LrK(4), Ll(1), Ll(2), Ll(4)]
};

pub struct Parser<'g> {
    grammar: &'g Grammar,
    tables: &'static Tables,
    start_state: u16,
    last_start_state: u16,
}

impl<'g> Parser<'g> {
    /// A token called `error` is the `error` symbol.
    pub fn new(
        grammar: &'g Grammar,
        machine: &Machine,
        k: usize,
        max_depth: Option<usize>,
    ) -> Self {
        let error_token = grammar.tokens().find(|&token| grammar.name(token) == "error");
        let word = |token| {
            let is_marker = token == TokenId::END || Some(token) == error_token;
            let insertion = if is_marker { Insertion::Impossible } else { Insertion::Invented };
            Word::new(grammar.name(token), insertion)
        };
        let tokens = grammar.tokens().map(word).collect();
        let vocabulary = Vocabulary { tokens, error_token, ..Vocabulary::default() };
        let options = Options { algorithm: Algorithm::LrK(k), max_depth, ..Options::default() };
        let facts = Facts::new(grammar, machine, &vocabulary, &options).unwrap();
        let tables = facts.fast_tables(grammar, machine, |_| false);
        let (start_state, last_start_state) = (tables.starts[0], *tables.starts.last().unwrap());
        Self { grammar, start_state, last_start_state, tables: facts.leak(tables) }
    }

    /// A parser for the grammar's last entry point, of which only `moves` can be asked.
    pub fn at_last_start(self) -> Self {
        Self { start_state: self.last_start_state, ..self }
    }

    pub fn parse(&self, input: &[TokenId]) -> Result<Vec<Leaf>, Error> {
        Ok(self.values(input)?.finish(self.grammar.starts()[0]))
    }

    pub fn moves(&self, input: &[TokenId]) -> Result<Moves, Error> {
        Ok(self.values(input)?.moves)
    }

    fn values(&self, input: &[TokenId]) -> Result<Values<'g>, Error> {
        let (mut source, values) = (Tokens::new(spanned(input), kind), Values::new(self.grammar));
        Ok(parse(self.tables, (self.start_state, false), &mut source, values)?.0)
    }

    pub fn recover(&self, input: &[TokenId]) -> (Option<Vec<Leaf>>, Vec<Error>) {
        let sink = Evaluator::new(Values::new(self.grammar));
        let mut source = Tokens::new(spanned(input), kind);
        let (values, errors) = recover(self.tables, self.start_state, &mut source, sink);
        (values.map(|values| values.finish(self.grammar.starts()[0])), errors)
    }

    /// Has the move with the number `failing` fail, where `arm` is `error` and tokens, with `#[catch]`.
    pub fn catch(
        &self,
        input: &[TokenId],
        arm: ProductionId,
        failing: usize,
    ) -> (Option<Vec<Leaf>>, usize) {
        let (grammar, number) = (self.grammar, |symbol| symbol_number(self.grammar, symbol) as u16);
        let productions = grammar.productions().map(|id| grammar.production(id));
        let shapes = productions.map(|it| (number(it.rule.into()), it.symbols.len() as u16));
        let after = grammar.production(arm).symbols[1..].iter().copied().map(number);
        let arm = CatchArm {
            production: arm.index() as u16,
            before: &[],
            after: Vec::from_iter(after).leak(),
        };
        let catches = Catches {
            tables: self.tables,
            shapes: Vec::from_iter(shapes).leak(),
            arms: vec![arm].leak(),
        };
        let values = Failing { values: Values::new(grammar), failing, count: 0 };
        let sink = Catcher::new(Box::leak(Box::new(catches)), values, |_| None);
        let mut source = Tokens::new(spanned(input), kind);
        let (values, errors) = recover(self.tables, self.start_state, &mut source, sink);
        (values.map(|values| values.values.finish(grammar.starts()[0])), errors.len())
    }
}

type Item = (Result<TokenId, Infallible>, std::ops::Range<usize>);

fn kind(token: &TokenId) -> Kind {
    Kind(token.index() as u16)
}

fn spanned(input: &[TokenId]) -> impl Iterator<Item = Item> {
    input.iter().enumerate().map(|(at, &token)| (Ok(token), at..at + 1))
}

/// The input with the repairs made as they are reported.
pub fn repaired<'g>(grammar: &'g Grammar, input: &[TokenId], errors: &[Error]) -> Vec<&'g str> {
    let (mut names, mut done) = (Vec::new(), 0);
    for repair in errors.iter().flat_map(Error::repairs) {
        let (start, end, inserted) = match *repair {
            Repair::Insert { token, at } => (at, at, Some(token)),
            Repair::Delete { span } => (span.start, span.end, None),
            _ => unreachable!(),
        };
        names.extend(input[done..start].iter().map(|&token| grammar.name(token)).chain(inserted));
        done = end;
    }
    names.extend(input[done..].iter().map(|&token| grammar.name(token)));
    names
}

pub type Leaf = (TokenId, Location);
/// Each reduction of a parse, and `None` for each shift.
pub type Moves = Vec<Option<ProductionId>>;

/// Checks that the engine's calls spell a derivation, and keeps its tokens.
struct Values<'g> {
    grammar: &'g Grammar,
    /// Each with the index of its first leaf.
    stack: Vec<(Symbol, usize)>,
    leaves: Vec<Leaf>,
    moves: Moves,
}

impl<'g> Values<'g> {
    fn new(grammar: &'g Grammar) -> Self {
        Self { grammar, stack: Vec::new(), leaves: Vec::new(), moves: Vec::new() }
    }

    fn finish(self, start: RuleId) -> Vec<Leaf> {
        assert_eq!(self.stack, [(Symbol::Rule(start), 0)]);
        self.leaves
    }
}

impl Actions<Option<TokenId>> for Values<'_> {
    type Error = Infallible;

    const HAS_SKIP_ACTIONS: bool = false;

    fn shift(
        &mut self,
        token: Kind,
        payload: Option<TokenId>,
        at: Location,
    ) -> Result<(), Failure<Infallible>> {
        let token = TokenId::new(token.index());
        assert!(payload.is_none_or(|payload| payload == token));
        self.stack.push((token.into(), self.leaves.len()));
        self.leaves.push((token, at));
        self.moves.push(None);
        Ok(())
    }

    fn reduce(
        &mut self,
        production: u16,
        _: Location,
        _: &[Cell],
    ) -> Result<(), Failure<Infallible>> {
        let id = ProductionId::new(production.into());
        self.moves.push(Some(id));
        let production = self.grammar.production(id);
        let children = self.stack.split_off(self.stack.len() - production.symbols.len());
        assert!(children.iter().map(|(symbol, _)| symbol).eq(&production.symbols));
        let first_leaf = children.first().map_or(self.leaves.len(), |&(_, leaf)| leaf);
        self.stack.push((production.rule.into(), first_leaf));
        Ok(())
    }

    fn discard(&mut self, symbol: u16) {
        let (top, first_leaf) = self.stack.pop().unwrap();
        let number = match top {
            Symbol::Token(token) => token.index(),
            Symbol::Rule(rule) => self.grammar.tokens().len() + rule.index(),
        };
        assert_eq!(number, symbol.into());
        self.leaves.truncate(first_leaf);
    }

    fn answer(&self, _: Kind, _: &Option<TokenId>) -> Option<Kind> {
        None
    }

    fn skip(&mut self, _: u16, _: Option<TokenId>, _: Span) -> Result<(), Failure<Infallible>> {
        Ok(())
    }
}

/// Fails one move, which then leaves neither its operands nor a value.
struct Failing<'g> {
    values: Values<'g>,
    failing: usize,
    count: usize,
}

impl Failing<'_> {
    fn after_move(&mut self) -> Result<(), Failure<()>> {
        self.count += 1;
        if self.count != self.failing + 1 {
            return Ok(());
        }
        let (symbol, _) = *self.values.stack.last().unwrap();
        self.discard(symbol_number(self.values.grammar, symbol) as u16);
        Err(Failure { error: (), span: Default::default() })
    }
}

impl Actions<Option<TokenId>> for Failing<'_> {
    type Error = ();

    const HAS_SKIP_ACTIONS: bool = false;

    fn shift(
        &mut self,
        token: Kind,
        payload: Option<TokenId>,
        at: Location,
    ) -> Result<(), Failure<()>> {
        self.values.shift(token, payload, at).unwrap();
        self.after_move()
    }

    fn reduce(&mut self, production: u16, at: Location, _: &[Cell]) -> Result<(), Failure<()>> {
        self.values.reduce(production, at, &[]).unwrap();
        self.after_move()
    }

    fn discard(&mut self, symbol: u16) {
        self.values.discard(symbol);
    }

    fn answer(&self, _: Kind, _: &Option<TokenId>) -> Option<Kind> {
        None
    }

    fn skip(&mut self, _: u16, _: Option<TokenId>, _: Span) -> Result<(), Failure<()>> {
        Ok(())
    }
}
