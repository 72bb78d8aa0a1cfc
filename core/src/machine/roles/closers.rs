//! Which tokens of an arm open a construct and close it.
//!
//! Pairs are those of the arm with all its options written out. The productions of a tail stand for
//! the ends of many such ways, so they are scanned once for each *context*: what the symbols before
//! the tail have left open. A closer in a tail may then have its opener in the context.

use super::spelling::Spelling;
use super::usage::{Candidate, FirstToken, Usage, fixed_token};
use crate::grammar::written::WrittenArms;
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TokenId};
use indexmap::IndexMap;

/// The most contexts of one tail; in further ones it inherits no opener. Each optional bracket
/// without a closer can double their number, and this allows for eight of those in one arm.
pub(super) const MAX_CONTEXTS: usize = 256;

/// An opener among the symbols before a tail.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Inherited {
    FirstToken,
    /// One of the open brackets, counted from the outermost.
    Bracket(usize),
}

#[derive(Clone, Copy)]
pub(super) enum Opener {
    /// A position in the closer's own production.
    At(usize),
    Inherited(Inherited),
}

#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub opener: Opener,
    pub opening_token: TokenId,
    /// A position in the production.
    pub closer: usize,
}

/// A tail in a production.
pub(super) struct TailUse {
    pub position: usize,
    /// The index of the context that the tail is in.
    pub context: usize,
    first_token: Option<Opener>,
    brackets: Vec<Opener>,
}

impl TailUse {
    /// Where an opener that the tail inherits lies for the production around the tail.
    pub fn resolve(&self, opener: Inherited) -> Option<Opener> {
        match opener {
            Inherited::FirstToken => self.first_token,
            Inherited::Bracket(index) => self.brackets.get(index).copied(),
        }
    }
}

/// What a production has in one context.
pub(super) struct Scan {
    pub context: usize,
    pub pairs: Vec<Pair>,
    pub tails: Vec<TailUse>,
}

/// A token of a production that opens a pair in some way.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Opening {
    pub position: usize,
    pub is_closed_by_keyword: bool,
}

pub(super) struct Pairs {
    /// By production, with one entry for each context. A rule that is no tail has one context.
    pub scans: Vec<Vec<Scan>>,
    /// By production.
    pub openings: Vec<Vec<Opening>>,
    /// By rule.
    pub context_counts: Vec<usize>,
}

impl Pairs {
    pub fn new(grammar: &Grammar, spellings: &[Spelling]) -> Self {
        let written = WrittenArms::of(grammar);
        let pairs = Self {
            scans: grammar.productions().map(|_| Vec::new()).collect(),
            openings: vec![Vec::new(); grammar.productions().len()],
            context_counts: vec![0; grammar.rules().len()],
        };
        let usage = Usage::new(&written, spellings);
        let mut scanner = Scanner { grammar, spellings, usage, contexts: IndexMap::new(), pairs };
        for rule in grammar.rules().filter(|&rule| !grammar.is_tail(rule)) {
            scanner.scan_rule(Context {
                rule,
                owner: rule,
                first: First::NotYet,
                brackets: Vec::new(),
                length: 0,
                ends_arm: true,
            });
        }
        scanner.pairs
    }
}

/// A rule, with all that its pairs depend on among the symbols of the arm around it.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Context {
    rule: RuleId,
    /// The rule that the arm was written in.
    owner: RuleId,
    first: First,
    /// The open brackets, the outermost first.
    brackets: Vec<TokenId>,
    /// How many symbols come before, counted up to two.
    length: usize,
    ends_arm: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum First {
    NotYet,
    Open(FirstToken),
    /// The first token has come, and nothing in the rule can close it.
    Irrelevant,
}

/// What the productions of a rule do with their context.
#[derive(Default)]
struct Effect {
    /// The openers that some way closes, each with whether a keyword closes it.
    closed: Vec<(Inherited, bool)>,
    /// How many of the open brackets all ways leave open.
    kept_brackets: usize,
    /// Whether some way has no token that could close the first token.
    may_leave_first_open: bool,
}

/// The first token of an arm, as one of its productions sees it.
#[derive(Clone, Copy)]
struct FirstPair {
    first: First,
    opener: Option<Opener>,
    /// The last position in the production that could close it.
    closer: Option<usize>,
}

struct Scanner<'g> {
    grammar: &'g Grammar,
    spellings: &'g [Spelling<'g>],
    usage: Usage<'g>,
    contexts: IndexMap<Context, Effect>,
    pairs: Pairs,
}

impl Scanner<'_> {
    /// Gives the index of the context.
    fn scan_rule(&mut self, mut context: Context) -> usize {
        if self.pairs.context_counts[context.rule.index()] >= MAX_CONTEXTS
            && !self.contexts.contains_key(&context)
        {
            context.first = First::Irrelevant;
            context.brackets.clear();
        }
        if let Some(index) = self.contexts.get_index_of(&context) {
            return index;
        }
        self.pairs.context_counts[context.rule.index()] += 1;
        let index = self.contexts.insert_full(context.clone(), Effect::default()).0;
        let mut effect = Effect { kept_brackets: context.brackets.len(), ..Effect::default() };
        for &id in self.grammar.alternatives(context.rule) {
            let mut scan = Scan { context: index, pairs: Vec::new(), tails: Vec::new() };
            let first = self.first_pair(id, &context);
            let kept_brackets = self.match_brackets(id, &context, first, &mut scan);
            effect.kept_brackets = effect.kept_brackets.min(kept_brackets);
            effect.may_leave_first_open |= self.close_first_token(first, &mut scan);
            self.note_openings(id, &scan, &mut effect);
            self.pairs.scans[id.index()].push(scan);
        }
        self.contexts[index] = effect;
        index
    }

    fn first_pair(&mut self, id: ProductionId, context: &Context) -> FirstPair {
        let symbols = &self.grammar.production(id).symbols;
        let mut pair = FirstPair { first: context.first, opener: None, closer: None };
        let mut from = 0;
        if context.first != First::NotYet {
            pair.opener = Some(Opener::Inherited(Inherited::FirstToken));
        } else if let Some((position, token)) =
            (0..symbols.len()).find_map(|at| Some((at, fixed_token(self.spellings, symbols[at])?)))
        {
            let first = FirstToken { token, starts_arm: context.length + position == 0 };
            let is_relevant = self.usage.may_be_closed(first);
            pair.first = if is_relevant { First::Open(first) } else { First::Irrelevant };
            pair.opener = Some(Opener::At(position));
            from = position + 1;
        }
        let First::Open(first) = pair.first else { return pair };
        pair.closer = (from..symbols.len()).rfind(|&position| {
            let Symbol::Token(token) = symbols[position] else { return false };
            let is_second_symbol = context.length + position == 1;
            let ends_arm = context.ends_arm && position + 1 == symbols.len();
            self.usage.closes(context.owner, first, Candidate { token, is_second_symbol, ends_arm })
        });
        pair
    }

    /// Adds the production's brackets and tails to `scan`. Gives how many of the context's brackets
    /// are still open behind the production.
    fn match_brackets(
        &mut self,
        id: ProductionId,
        context: &Context,
        first: FirstPair,
        scan: &mut Scan,
    ) -> usize {
        let symbols = &self.grammar.production(id).symbols;
        let inherit = |(index, &token)| (token, Opener::Inherited(Inherited::Bracket(index)));
        let mut open: Vec<(TokenId, Opener)> =
            context.brackets.iter().enumerate().map(inherit).collect();
        for (position, &symbol) in symbols.iter().enumerate() {
            match symbol {
                Symbol::Token(token) => {
                    let spelling = self.spellings[token.index()];
                    let is_closed =
                        |it: &(TokenId, _)| self.spellings[it.0.index()].is_closed_by(spelling);
                    if let Some(depth) = open.iter().rposition(is_closed) {
                        let (opening_token, opener) = open[depth];
                        scan.pairs.push(Pair { opener, opening_token, closer: position });
                        open.truncate(depth);
                    } else if spelling.is_opening_bracket() {
                        open.push((token, Opener::At(position)));
                    }
                }
                Symbol::Rule(rule) if self.grammar.is_tail(rule) => {
                    let context = self.scan_rule(Context {
                        rule,
                        owner: context.owner,
                        first: first.for_tail_at(position),
                        brackets: open.iter().map(|it| it.0).collect(),
                        length: (context.length + position).min(2),
                        ends_arm: context.ends_arm && position + 1 == symbols.len(),
                    });
                    let brackets = open.iter().map(|it| it.1).collect();
                    let first_token = first.opener;
                    scan.tails.push(TailUse { position, context, first_token, brackets });
                    open.truncate(self.contexts[context].kept_brackets);
                }
                Symbol::Rule(_) => {}
            }
        }
        open.iter().filter(|it| matches!(it.1, Opener::Inherited(_))).count()
    }

    /// Adds the pair of the first token, if some way has no later closer for that in a tail. Gives
    /// whether some way has no closer for it at all.
    fn close_first_token(&self, pair: FirstPair, scan: &mut Scan) -> bool {
        let mut later = scan.tails.iter().filter(|tail| Some(tail.position) > pair.closer);
        let may_be_last = later.all(|tail| self.contexts[tail.context].may_leave_first_open);
        if let (First::Open(first), Some(opener), Some(closer)) =
            (pair.first, pair.opener, pair.closer)
            && may_be_last
            && scan.pairs.iter().all(|bracket| bracket.closer != closer)
        {
            scan.pairs.push(Pair { opener, opening_token: first.token, closer });
        }
        may_be_last && pair.closer.is_none()
    }

    /// Notes the openers of all pairs that end in the production or in its tails.
    fn note_openings(&mut self, id: ProductionId, scan: &Scan, effect: &mut Effect) {
        let mut note = |opener: Opener, is_closed_by_keyword: bool| match opener {
            Opener::At(position) => {
                let opening = Opening { position, is_closed_by_keyword };
                push_new(&mut self.pairs.openings[id.index()], opening);
            }
            Opener::Inherited(opener) => {
                push_new(&mut effect.closed, (opener, is_closed_by_keyword));
            }
        };
        for pair in &scan.pairs {
            let closer = super::token(self.grammar.production(id).symbols[pair.closer]);
            note(
                pair.opener,
                closer.is_some_and(|it| self.spellings[it.index()] == Spelling::Keyword),
            );
        }
        for tail in &scan.tails {
            for &(opener, is_closed_by_keyword) in &self.contexts[tail.context].closed {
                if let Some(opener) = tail.resolve(opener) {
                    note(opener, is_closed_by_keyword);
                }
            }
        }
    }
}

impl FirstPair {
    fn for_tail_at(self, position: usize) -> First {
        match self.opener {
            Some(Opener::At(first)) if first > position => First::NotYet,
            _ if self.closer > Some(position) => First::Irrelevant,
            _ => self.first,
        }
    }
}

fn push_new<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if !list.contains(&item) {
        list.push(item);
    }
}
