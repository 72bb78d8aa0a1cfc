//! The grammar without sugar or precedence.

use crate::model::{Arm, Associativity, Grammar, Term, valued};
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
}

/// How a production makes its value.
pub enum Meaning {
    /// An arm, by its rule and its place there.
    Arm(usize, usize),
    /// The values at these positions, as a tuple unless there is just one.
    Values(Vec<usize>),
    Absent,
    Present,
    /// A list, from its items if it has any.
    List,
    /// The last symbol is an item, and any symbol before it and its separator has the earlier ones.
    Items,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Key {
    Start,
    Term(Term),
    Items(Term, Option<Box<Term>>),
    /// A rule as an operand: the arm and operator that wait on its left, and the operator after it.
    Operand {
        rule: usize,
        waiting: Option<(usize, usize)>,
        follower: Option<usize>,
    },
}

/// The nonterminal whose one production is the entry rule, so that all readings meet in one item.
pub const START: usize = 0;

/// The productions of each nonterminal.
pub struct Bnf(pub Vec<Vec<Production>>);

struct Builder<'g> {
    grammar: &'g Grammar,
    numbers: BTreeMap<Key, usize>,
    pending: Vec<Key>,
}

impl Bnf {
    pub fn new(grammar: &Grammar) -> Self {
        let (mut builder, mut all) =
            (Builder { grammar, numbers: BTreeMap::new(), pending: Vec::new() }, Vec::new());
        builder.nonterminal(Key::Start);
        while let Some(key) = builder.pending.get(all.len()).cloned() {
            all.push(builder.productions(key));
        }
        Self(all)
    }
}

impl Builder<'_> {
    fn symbol(&mut self, term: &Term) -> Symbol {
        match *term {
            Term::Token(token) | Term::Literal(token) => Symbol::Token(token),
            Term::Error => Symbol::Nothing,
            Term::Rule(rule) => {
                self.nonterminal(Key::Operand { rule, waiting: None, follower: None })
            }
            _ => self.nonterminal(Key::Term(term.clone())),
        }
    }

    fn nonterminal(&mut self, key: Key) -> Symbol {
        Symbol::Nonterminal(*self.numbers.entry(key.clone()).or_insert_with(|| {
            self.pending.push(key);
            self.pending.len() - 1
        }))
    }

    fn productions(&mut self, key: Key) -> Vec<Production> {
        let new =
            |symbols: Vec<Symbol>, meaning: Meaning| Production { symbols, meaning, weight: 0 };
        match key {
            Key::Start => {
                let entry = self.symbol(&Term::Rule(self.grammar.entry));
                vec![new(vec![entry], Meaning::Values(vec![0]))]
            }
            Key::Operand { rule, waiting, follower } => {
                let mut productions = self.plain_arms(rule, None);
                productions.extend(self.operator_arms(rule, waiting, follower));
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
                let items = self.nonterminal(Key::Items(*item, separator.clone()));
                let trailing =
                    separator.filter(|_| may_trail).map(|it| vec![items, self.symbol(&it)]);
                let forms = [Some(vec![items]), trailing, may_be_empty.then(Vec::new)];
                forms.into_iter().flatten().map(|symbols| new(symbols, Meaning::List)).collect()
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
        let arms = self.grammar.rules[rule]
            .arms
            .iter()
            .enumerate()
            .filter(|(_, arm)| arm.operator.is_none());
        let production = |(index, arm): (usize, &Arm)| Production {
            symbols: arm
                .parts
                .iter()
                .map(|part| self.symbol(&part.term.applied(argument)))
                .collect(),
            meaning: Meaning::Arm(rule, index),
            weight: arm.weight,
        };
        arms.map(production).collect()
    }

    /// An operator must take its left operand from the one that waits, and keep its right operand
    /// from the one that follows.
    fn operator_arms(
        &mut self,
        rule: usize,
        waiting: Option<(usize, usize)>,
        follower: Option<usize>,
    ) -> Vec<Production> {
        let (arms, mut productions) = (&self.grammar.rules[rule].arms, Vec::new());
        for (index, arm) in arms.iter().enumerate() {
            let Some(operator) = arm.operator else { continue };
            let term = &arm.parts[usize::from(operator.has_left)].term;
            for token in
                (0..self.grammar.patterns.len()).filter(|&it| term.contains(&Term::Literal(it)))
            {
                let takes_left = waiting
                    .is_none_or(|(at, its)| self.reads_on(&arms[at], its, token) == Some(true));
                let keeps_right =
                    follower.is_none_or(|next| self.reads_on(arm, token, next) == Some(false));
                if operator.has_left && !takes_left || operator.has_right && !keeps_right {
                    continue;
                }
                let left = Key::Operand { rule, waiting, follower: Some(token) };
                let right = Key::Operand { rule, waiting: Some((index, token)), follower };
                let left = operator.has_left.then(|| self.nonterminal(left));
                let right = operator.has_right.then(|| self.nonterminal(right));
                let symbols =
                    [left, Some(Symbol::Token(token)), right].into_iter().flatten().collect();
                let meaning = Meaning::Arm(rule, index);
                productions.push(Production { symbols, meaning, weight: arm.weight });
            }
        }
        productions
    }

    /// Whether `next` is read before the arm with the operator `token` ends. `None` if neither can
    /// be.
    fn reads_on(&self, arm: &Arm, token: usize, next: usize) -> Option<bool> {
        let (operator, levels) = (arm.operator?, &self.grammar.levels);
        let level = |token: usize| levels.iter().position(|(_, tokens)| tokens.contains(&token));
        let (own, other) = (level(operator.precedence.unwrap_or(token))?, level(next)?);
        operator.prefers_shift.or(match (own.cmp(&other), levels[other].0) {
            (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => Some(true),
            (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => Some(false),
            (Ordering::Equal, Associativity::NonAssoc) => None,
        })
    }
}
