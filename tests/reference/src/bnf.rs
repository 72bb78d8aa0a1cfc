//! The grammar without sugar, and with its precedence written into the productions.

use crate::bans::Ban;
use crate::lexer::keywords;
use crate::model::{Arm, Associativity, Flags, Grammar, Operator, Term, valued};
use std::cmp::Ordering;
use std::collections::BTreeMap;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Symbol {
    Token(usize),
    Nonterminal(usize),
    /// `error`, which no input has.
    Nothing,
}

pub struct Production {
    pub symbols: Vec<Symbol>,
    pub meaning: Meaning,
    pub weight: i32,
    /// The operators in front of which precedence does not let it end.
    pub barred: TokenSet,
    /// Each with the number of the symbols in front of it.
    pub bans: Vec<(usize, Ban)>,
}

impl Production {
    pub fn bans_at(&self, position: usize) -> impl Iterator<Item = Ban> {
        self.bans.iter().filter(move |it| it.0 == position).map(|it| it.1)
    }
}

/// A few tokens, as a bit for each.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct TokenSet(u64);

impl TokenSet {
    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn contains(self, token: usize) -> bool {
        self.0 >> token & 1 == 1
    }
}

/// What precedence leaves where an operator arm could end in front of another operator.
#[derive(Clone, Copy)]
struct Moves {
    may_read_on: bool,
    may_end: bool,
}

/// How a production makes its value.
pub enum Meaning {
    /// An arm, by its rule and its place there.
    Arm(usize, usize),
    /// The values at these positions, as a tuple unless there is just one.
    Values(Vec<usize>),
    Absent,
    Present,
    /// A list, from its items if it has any. It knows the variables that are bound within it.
    List(Vec<usize>),
    /// Its one symbol is bound to this variable.
    Bound(usize),
    /// Its one token is taken as a name of this kind.
    Any(usize),
    /// The last symbol is an item, and any symbol before it and its separator has the earlier ones.
    Items,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Key {
    Start,
    Term(Term),
    Items(Term, Option<Box<Term>>),
    /// A rule as an operand: the arm and operator that wait on its left.
    Operand {
        rule: usize,
        waiting: Option<(usize, usize)>,
    },
}

/// The nonterminal whose one production is the entry rule, so that all readings meet in one item.
pub const START: usize = 0;

/// The productions of each nonterminal.
pub struct Bnf(pub Vec<Vec<Production>>);

struct Builder<'g> {
    grammar: &'g Grammar,
    numbers: BTreeMap<(Key, Flags), usize>,
    pending: Vec<(Key, Flags)>,
    /// Those of the nonterminal that is being filled. Each combination has nonterminals of its own.
    flags: Flags,
}

impl Bnf {
    pub fn new(grammar: &Grammar) -> Self {
        let (mut builder, mut all) = (
            Builder { grammar, numbers: BTreeMap::new(), pending: Vec::new(), flags: 0 },
            Vec::new(),
        );
        builder.nonterminal(Key::Start);
        while let Some((key, flags)) = builder.pending.get(all.len()).cloned() {
            builder.flags = flags;
            all.push(builder.productions(key));
        }
        Self(all).without_barren_productions()
    }

    /// The part of it that texts can match.
    pub fn without_error_arms(mut self) -> Self {
        self.0.iter_mut().for_each(|all| all.retain(|it| !it.symbols.contains(&Symbol::Nothing)));
        self.without_barren_productions()
    }

    /// Flags can leave a rule with nothing to match, and then it leaves no trace.
    fn without_barren_productions(mut self) -> Self {
        let mut matches = vec![false; self.0.len()];
        let can_match = |production: &Production, matches: &[bool]| {
            production
                .symbols
                .iter()
                .all(|it| !matches!(*it, Symbol::Nonterminal(it) if !matches[it]))
        };
        while let Some(found) = (0..matches.len())
            .rfind(|&at| !matches[at] && self.0[at].iter().any(|it| can_match(it, &matches)))
        {
            matches[found] = true;
        }
        self.0.iter_mut().for_each(|all| all.retain(|it| can_match(it, &matches)));
        self
    }
}

impl Builder<'_> {
    fn symbol(&mut self, term: &Term) -> Symbol {
        match *term {
            Term::Token(token) | Term::Literal(token) => Symbol::Token(token),
            Term::Error => Symbol::Nothing,
            Term::Flagged(change, ref inner) => {
                let outer = self.flags;
                self.flags = change.applied_to(outer);
                let symbol = self.symbol(inner);
                self.flags = outer;
                symbol
            }
            Term::Rule(rule) => self.nonterminal(Key::Operand { rule, waiting: None }),
            _ => self.nonterminal(Key::Term(term.clone())),
        }
    }

    fn nonterminal(&mut self, key: Key) -> Symbol {
        let key = (key, self.flags);
        Symbol::Nonterminal(*self.numbers.entry(key.clone()).or_insert_with(|| {
            self.pending.push(key);
            self.pending.len() - 1
        }))
    }

    fn productions(&mut self, key: Key) -> Vec<Production> {
        let new = |symbols: Vec<Symbol>, meaning: Meaning| Production {
            symbols,
            meaning,
            weight: 0,
            barred: TokenSet::default(),
            bans: Vec::new(),
        };
        match key {
            Key::Term(Term::Not(choices)) => {
                let bans = choices.iter().map(|terms| (0, Ban::of_sequence(terms))).collect();
                vec![Production { bans, ..new(Vec::new(), Meaning::Values(Vec::new())) }]
            }
            Key::Term(Term::Gapped(rule, inner)) => {
                let production = new(vec![self.symbol(&inner)], Meaning::Values(vec![0]));
                vec![Production { bans: vec![(0, Ban::of_gap(self.grammar, rule))], ..production }]
            }
            Key::Term(Term::Bound(variable, inner)) => {
                vec![new(vec![self.symbol(&inner)], Meaning::Bound(variable))]
            }
            Key::Term(Term::Any(name)) => {
                let tokens = [name].into_iter().chain(keywords(self.grammar, name));
                // A condition does not keep a word from being a name.
                let tokens =
                    tokens.flat_map(|it| [vec![it], self.grammar.conditionals(it)].concat());
                tokens.map(|it| new(vec![Symbol::Token(it)], Meaning::Any(name))).collect()
            }
            Key::Start => {
                let entry = self.symbol(&Term::Rule(self.grammar.entry));
                vec![new(vec![entry], Meaning::Values(vec![0]))]
            }
            Key::Operand { rule, waiting } => {
                let mut productions = self.plain_arms(rule, None);
                productions.extend(self.operator_arms(rule, waiting));
                productions
            }
            Key::Term(Term::Instance(rule, argument)) => self.plain_arms(rule, Some(&argument)),
            Key::Term(Term::Optional(inner)) => {
                vec![
                    new(Vec::new(), Meaning::Absent),
                    new(vec![self.symbol(&inner)], Meaning::Present),
                ]
            }
            Key::Term(Term::Group(choices)) => {
                let choice = |terms: &Vec<Term>| {
                    new(
                        terms.iter().map(|it| self.symbol(it)).collect(),
                        Meaning::Values(valued(terms, &choices)),
                    )
                };
                choices.iter().map(choice).collect()
            }
            Key::Term(Term::List { item, separator, may_be_empty, may_trail }) => {
                let variables = item.variables();
                let items = self.nonterminal(Key::Items(*item, separator.clone()));
                let trailing =
                    separator.filter(|_| may_trail).map(|it| vec![items, self.symbol(&it)]);
                let forms = [Some(vec![items]), trailing, may_be_empty.then(Vec::new)];
                forms
                    .into_iter()
                    .flatten()
                    .map(|symbols| new(symbols, Meaning::List(variables.clone())))
                    .collect()
            }
            Key::Items(ref item, ref separator) => {
                let mut more = vec![self.nonterminal(key.clone())];
                more.extend(
                    separator.as_deref().into_iter().chain([item]).map(|it| self.symbol(it)),
                );
                vec![new(vec![self.symbol(item)], Meaning::Items), new(more, Meaning::Items)]
            }
            Key::Term(term) => unreachable!("{term:?} is a symbol"),
        }
    }

    fn plain_arms(&mut self, rule: usize, argument: Option<&Term>) -> Vec<Production> {
        let flags = self.flags;
        let arms = self.grammar.rules[rule]
            .arms
            .iter()
            .enumerate()
            .filter(|(_, arm)| arm.operator.is_none() && arm.is_there(flags));
        let production = |(index, arm): (usize, &Arm)| Production {
            symbols: arm
                .parts
                .iter()
                .map(|part| self.symbol(&part.term.applied(argument)))
                .collect(),
            meaning: Meaning::Arm(rule, index),
            weight: arm.weight,
            barred: TokenSet::default(),
            bans: Vec::new(),
        };
        arms.map(production).collect()
    }

    /// An operator must take its left operand from the one that waits, and keep its right operand
    /// from the one that follows. The second is left to the parse, since any number of other arms
    /// may end between the two.
    fn operator_arms(&mut self, rule: usize, waiting: Option<(usize, usize)>) -> Vec<Production> {
        let (grammar, mut productions) = (self.grammar, Vec::new());
        let arms = &grammar.rules[rule].arms;
        let mut operators = operators(grammar, rule);
        operators.retain(|it| arms[it.0].is_there(self.flags));
        for &(index, operator, token) in &operators {
            let takes_left =
                waiting.is_none_or(|(at, its)| moves(grammar, &arms[at], its, token).may_read_on);
            if operator.has_left && !takes_left {
                continue;
            }
            let mut barred = TokenSet::default();
            for &(_, _, next) in operators.iter().filter(|it| operator.has_right && it.1.has_left) {
                barred.0 |= u64::from(!moves(grammar, &arms[index], token, next).may_end) << next;
            }
            let right = Key::Operand { rule, waiting: Some((index, token)) };
            let left = operator.has_left.then(|| self.nonterminal(Key::Operand { rule, waiting }));
            let right = operator.has_right.then(|| self.nonterminal(right));
            let symbols = [left, Some(Symbol::Token(token)), right].into_iter().flatten().collect();
            let (meaning, weight) = (Meaning::Arm(rule, index), arms[index].weight);
            let place = usize::from(operator.has_left);
            let bans = match arms[index].parts[place].term {
                Term::Gapped(rule, _) => vec![(place, Ban::of_gap(grammar, rule))],
                _ => Vec::new(),
            };
            productions.push(Production { symbols, meaning, weight, barred, bans });
        }
        productions
    }
}

/// Each token of each operator arm of a rule, with the place of its arm.
fn operators(grammar: &Grammar, rule: usize) -> Vec<(usize, Operator, usize)> {
    let mut all = Vec::new();
    for (index, arm) in grammar.rules[rule].arms.iter().enumerate() {
        let Some(operator) = arm.operator else { continue };
        let term = &arm.parts[usize::from(operator.has_left)].term;
        let tokens = (0..grammar.patterns.len()).filter(|&it| term.contains(&Term::Literal(it)));
        all.extend(tokens.map(|token| (index, operator, token)));
    }
    all
}

/// The moves in front of `next`, where the arm with the operator `token` could end. If both are
/// left, the parser forks.
fn moves(grammar: &Grammar, arm: &Arm, token: usize, next: usize) -> Moves {
    let only = |reads_on: bool| Moves { may_read_on: reads_on, may_end: !reads_on };
    let both = Moves { may_read_on: true, may_end: true };
    let operator = arm.operator.expect("an operator arm");
    if let Some(prefers_shift) = operator.prefers_shift {
        return only(prefers_shift);
    }
    let level = |token| grammar.levels.iter().position(|(_, tokens)| tokens.contains(&token));
    let (Some(own), Some(other)) = (level(operator.precedence.unwrap_or(token)), level(next))
    else {
        return both;
    };
    match (own.cmp(&other), grammar.levels[other].0) {
        (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => only(true),
        (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => only(false),
        (Ordering::Equal, Associativity::NonAssoc) => Moves { may_read_on: false, may_end: false },
        (Ordering::Equal, Associativity::Unspecified) => both,
    }
}
