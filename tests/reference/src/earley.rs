//! Earley's recogniser, a token at a time. Each item carries its best derivation.

use crate::bnf::{Bnf, Meaning, Production, START, Symbol};
use crate::model::Grammar;
use crate::ties::{self, Rank};
use std::cmp::Ordering;
use std::collections::{BTreeSet, HashMap};
use std::ops::Range;
use std::rc::Rc;

pub struct Tree<'b> {
    /// `None` for a token.
    pub meaning: Option<&'b Meaning>,
    /// The positions of its tokens.
    pub tokens: Range<usize>,
    pub children: Vec<Rc<Tree<'b>>>,
    pub score: Score,
}

#[derive(Clone, Copy, Default)]
pub struct Score {
    weight: i32,
    /// Whether another derivation is as heavy, and the rules for ties may leave the two unordered.
    pub is_tied: bool,
}

/// A production, the place of the dot, and the origin.
type Key = (*const Production, usize, usize);

#[derive(Clone)]
struct Item<'b> {
    nonterminal: usize,
    production: &'b Production,
    origin: usize,
    /// One for each symbol before the dot.
    children: Vec<Rc<Tree<'b>>>,
    score: Score,
}

impl<'b> Item<'b> {
    fn key(&self) -> Key {
        (self.production, self.children.len(), self.origin)
    }

    /// The better of two derivations of one item, or `None` if that is `known` as it stands.
    fn improve(self, known: &Self, grammar: &Grammar) -> Option<Self> {
        let rank = match self.score.weight.cmp(&known.score.weight) {
            Ordering::Greater => return Some(self),
            Ordering::Less => return None,
            Ordering::Equal => ties::rank(grammar, &self.children, &known.children),
        };
        let is_tied = rank == Rank::Unordered || self.score.is_tied || known.score.is_tied;
        let score = Score { is_tied, ..self.score };
        if rank == Rank::Wins {
            Some(Self { score, ..self })
        } else {
            (is_tied && !known.score.is_tied).then(|| Self { score, ..known.clone() })
        }
    }

    fn next(&self) -> Option<Symbol> {
        self.production.symbols.get(self.children.len()).copied()
    }

    fn over(&self, child: &Rc<Tree<'b>>) -> Self {
        let (own, other) = (self.score, child.score);
        let score =
            Score { weight: own.weight + other.weight, is_tied: own.is_tied || other.is_tied };
        Self { children: [&self.children[..], &[Rc::clone(child)]].concat(), score, ..*self }
    }
}

#[derive(Default)]
struct Column<'b> {
    waiting: Vec<Item<'b>>,
    /// The nonterminals that end here, with their trees.
    complete: Vec<(usize, Rc<Tree<'b>>)>,
}

pub struct Chart<'b> {
    grammar: &'b Grammar,
    bnf: &'b Bnf,
    columns: Vec<Column<'b>>,
}

impl<'b> Chart<'b> {
    pub fn new(grammar: &'b Grammar, bnf: &'b Bnf) -> Self {
        let mut chart = Self { grammar, bnf, columns: Vec::new() };
        chart.add_column(chart.predictions(START).collect());
        chart
    }

    fn last(&self) -> &Column<'b> {
        &self.columns[self.columns.len() - 1]
    }

    pub fn next_tokens(&self) -> BTreeSet<usize> {
        let token = |item: &Item| {
            if let Some(Symbol::Token(token)) = item.next() { Some(token) } else { None }
        };
        self.last().waiting.iter().filter_map(token).collect()
    }

    /// The best derivation of all that has been read, if that is a sentence.
    pub fn tree(&self) -> Option<Rc<Tree<'b>>> {
        let start = self.last().complete.iter().find(|it| it.0 == START)?;
        Some(Rc::clone(&start.1))
    }

    pub fn scan(&mut self, token: usize, position: usize) {
        let (tokens, score) = (position..position + 1, Score::default());
        let leaf = Rc::new(Tree { meaning: None, tokens, children: Vec::new(), score });
        let readers =
            self.last().waiting.iter().filter(|it| it.next() == Some(Symbol::Token(token)));
        self.add_column(readers.map(|item| item.over(&leaf)).collect());
    }

    fn predictions(&self, nonterminal: usize) -> impl Iterator<Item = Item<'b>> + use<'b> {
        let (origin, productions) = (self.columns.len(), self.bnf.0[nonterminal].iter());
        productions.map(move |production| Item {
            nonterminal,
            production,
            origin,
            children: Vec::new(),
            score: Score { weight: production.weight, is_tied: false },
        })
    }

    fn add_column(&mut self, mut pending: Vec<Item<'b>>) {
        let (here, mut column) = (self.columns.len(), Column::default());
        let mut best: HashMap<Key, Item> = HashMap::new();
        while let Some(mut item) = pending.pop() {
            if let Some(known) = best.get(&item.key()) {
                let Some(better) = item.improve(known, self.grammar) else { continue };
                item = better;
            }
            let is_known = best.insert(item.key(), item.clone()).is_some();
            let Some(next) = item.next() else {
                let Item { children, score, .. } = item;
                let (meaning, tokens) = (&item.production.meaning, item.origin..here);
                let is_outdone = |it: &Tree| {
                    it.tokens == tokens && it.meaning.is_some_and(|it| std::ptr::eq(it, meaning))
                };
                if is_known {
                    column.complete.retain(|it| !is_outdone(&it.1));
                }
                let tree = Rc::new(Tree { meaning: Some(meaning), tokens, children, score });
                let parents = self.columns.get(item.origin).unwrap_or(&column).waiting.iter();
                let parents =
                    parents.filter(|it| it.next() == Some(Symbol::Nonterminal(item.nonterminal)));
                pending.extend(parents.map(|parent| parent.over(&tree)));
                column.complete.push((item.nonterminal, tree));
                continue;
            };
            if let Symbol::Nonterminal(wanted) = next {
                pending.extend(self.predictions(wanted));
                let empty = column
                    .complete
                    .iter()
                    .filter(|(it, tree)| *it == wanted && tree.tokens.is_empty());
                pending.extend(empty.map(|(_, tree)| item.over(tree)));
            }
            if is_known {
                column.waiting.retain(|it| it.key() != item.key());
            }
            column.waiting.push(item);
        }
        self.columns.push(column);
    }
}
