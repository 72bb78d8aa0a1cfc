//! Earley's recogniser, a token at a time. Each item carries its best derivation.

use crate::bans::{self, Ban, Gap, Reach, Seen};
use crate::bnf::{Bnf, Meaning, Production, START, Symbol, TokenSet};
use crate::model::Grammar;
use crate::ties::{self, Rank};
use std::cmp::Ordering;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::ops::Range;
use std::rc::Rc;

pub struct Tree<'b> {
    /// `None` for a token.
    pub meaning: Option<&'b Meaning>,
    /// The kind of a token.
    pub token: Option<usize>,
    /// The positions of its tokens. A soft operator that may be split has one for each character.
    pub tokens: Range<usize>,
    pub children: Vec<Rc<Tree<'b>>>,
    pub score: Score,
    /// The tokens that cannot follow it, because an operator arm ends where it does.
    barred: TokenSet,
    /// Those that reach past its end.
    bans: Vec<Ban>,
}

impl Tree<'_> {
    fn leaf(token: usize, tokens: Range<usize>) -> Rc<Self> {
        let (score, barred) = (Score::default(), TokenSet::default());
        Rc::new(Self {
            meaning: None,
            token: Some(token),
            tokens,
            children: Vec::new(),
            score,
            barred,
            bans: Vec::new(),
        })
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Score {
    weight: i32,
    /// Whether there is another derivation, of any weight.
    is_ambiguous: bool,
    /// Whether another derivation is as heavy.
    pub has_rival: bool,
    /// Whether the rules for ties may leave it unordered with such a rival.
    pub is_tied: bool,
}

impl Score {
    /// Keeps the weight, and adds what `other` knows of rivals.
    fn with_rivals_of(self, other: Self) -> Self {
        let has_rival = self.has_rival || other.has_rival;
        let is_ambiguous = self.is_ambiguous || other.is_ambiguous;
        Self { has_rival, is_ambiguous, is_tied: self.is_tied || other.is_tied, ..self }
    }
}

/// A production, the place of the dot, the origin, and what cannot come next.
type Key = (*const Production, usize, usize, TokenSet, Vec<Ban>);

#[derive(Clone)]
struct Item<'b> {
    nonterminal: usize,
    production: &'b Production,
    origin: usize,
    /// One for each symbol before the dot.
    children: Vec<Rc<Tree<'b>>>,
    score: Score,
    barred: TokenSet,
    /// Those that hold from the dot on.
    bans: Vec<Ban>,
}

impl<'b> Item<'b> {
    fn key(&self) -> Key {
        (self.production, self.children.len(), self.origin, self.barred, self.bans.clone())
    }

    /// The better of two derivations of one item, or `None` if that is `known` as it stands.
    fn improve(self, known: &Self, grammar: &Grammar) -> Option<Self> {
        let rank = match self.score.weight.cmp(&known.score.weight) {
            Ordering::Greater => return Some(self.with_ambiguity()),
            Ordering::Less => {
                return (!known.score.is_ambiguous).then(|| known.clone().with_ambiguity());
            }
            Ordering::Equal => ties::rank(grammar, &self.children, &known.children),
        };
        let mut score = self.score.with_rivals_of(known.score);
        score.has_rival |= rank != Rank::Same;
        score.is_ambiguous |= score.has_rival;
        score.is_tied |= rank == Rank::Unordered;
        if rank == Rank::Wins {
            Some(Self { score, ..self })
        } else {
            (score != known.score).then(|| Self { score, ..known.clone() })
        }
    }

    fn with_ambiguity(self) -> Self {
        Self { score: Score { is_ambiguous: true, ..self.score }, ..self }
    }

    fn next(&self) -> Option<Symbol> {
        self.production.symbols.get(self.children.len()).copied()
    }

    fn next_token(&self) -> Option<usize> {
        let Symbol::Token(token) = self.next()? else { return None };
        (!self.barred.contains(token)).then_some(token)
    }

    fn shares_stack_with(&self, other: &Self) -> bool {
        let [own, others] = [self, other].map(|it| &it.production.symbols[..it.children.len()]);
        self.origin == other.origin && own == others
    }

    /// `None` if the child breaks a ban. `seen` has the tokens up to its end.
    fn over(&self, child: &Rc<Tree<'b>>, seen: &[Seen]) -> Option<Self> {
        let mut bans = bans::after(&self.bans, seen[child.tokens.clone()].iter().copied())?;
        bans.retain(|ban| ban.reach != Reach::Symbol);
        bans.extend(
            child.bans.iter().copied().chain(self.production.bans_at(self.children.len() + 1)),
        );
        // The input ends behind the start rule, and all readings must meet there.
        bans.retain(|_| self.nonterminal != START);
        let ends_arm = self.children.len() + 1 == self.production.symbols.len()
            && matches!(self.production.meaning, Meaning::Arm(..) | Meaning::Items);
        bans.retain(|ban| !ends_arm || ban.reach == Reach::Input);
        bans.sort();
        bans.dedup();
        let mut score = self.score.with_rivals_of(child.score);
        score.weight += child.score.weight;
        let children = [&self.children[..], &[Rc::clone(child)]].concat();
        let barred = match self.nonterminal {
            START => TokenSet::default(),
            _ if children.len() == self.production.symbols.len() => {
                self.barred_after(child).union(self.production.barred)
            }
            _ => self.barred_after(child),
        };
        Some(Self { children, score, barred, bans, ..*self })
    }

    fn barred_after(&self, child: &Tree) -> TokenSet {
        if child.tokens.is_empty() { self.barred } else { child.barred }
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
    /// One for each column but the first.
    seen: Vec<Seen>,
    has_bans: bool,
}

impl<'b> Chart<'b> {
    pub fn new(grammar: &'b Grammar, bnf: &'b Bnf) -> Self {
        let has_bans = bnf.0.iter().flatten().any(|it| !it.bans.is_empty());
        let mut chart = Self { grammar, bnf, columns: Vec::new(), seen: Vec::new(), has_bans };
        chart.add_column(chart.predictions(START).collect());
        chart
    }

    fn last(&self) -> &Column<'b> {
        &self.columns[self.columns.len() - 1]
    }

    /// The tokens that can come after some gap.
    pub fn next_tokens(&self) -> BTreeSet<usize> {
        let mut tokens =
            BTreeSet::from_iter(self.last().waiting.iter().filter_map(Item::next_token));
        tokens.retain(|&token| Gap::ALL.into_iter().any(|gap| self.takes((token, gap))));
        tokens
    }

    /// Whether a chain of items leads from the start rule to the token, in which no ban is broken.
    pub fn takes(&self, next: Seen) -> bool {
        let readers = self.last().waiting.iter().filter(|it| it.next_token() == Some(next.0));
        let mut pending = Vec::from_iter(readers.map(|item| (self.seen.len(), item)));
        let mut tried = HashSet::new();
        while let Some((column, item)) = pending.pop() {
            if bans::after(&item.bans, self.seen[column..].iter().copied().chain([next])).is_none()
            {
                continue;
            } else if item.nonterminal == START || !self.has_bans {
                return true;
            } else if tried.insert((item.origin, item.nonterminal)) {
                let parents = self.columns[item.origin].waiting.iter();
                let parents =
                    parents.filter(|it| it.next() == Some(Symbol::Nonterminal(item.nonterminal)));
                pending.extend(parents.map(|parent| (item.origin, parent)));
            }
        }
        false
    }

    /// The best derivation of all that has been read, if that is a sentence.
    pub fn tree(&self) -> Option<Rc<Tree<'b>>> {
        let start = self.last().complete.iter().find(|it| it.0 == START)?;
        Some(Rc::clone(&start.1))
    }

    /// Whether a fork is open at `token`, and no other opens in front of it. That is so if the items
    /// that take it are in step and have one derivation each, and two have read the same earlier tokens
    /// as different rules.
    pub fn is_inside_fork(&self, token: usize) -> bool {
        let here = self.columns.len() - 1;
        let rule = |tree: &Tree| match tree.meaning {
            Some(&Meaning::Arm(rule, _)) if !self.grammar.rules[rule].is_inline => Some(rule),
            _ => None,
        };
        let are_rivals = |(own, other): (&Rc<Tree>, &Rc<Tree>)| {
            own.tokens == other.tokens
                && own.tokens.end < here
                && rule(own).zip(rule(other)).is_some_and(|(own, other)| own != other)
        };
        let readers = self.last().waiting.iter().filter(|it| it.next_token() == Some(token));
        let Some(first) = readers.clone().next() else { return false };
        let is_in_step = |it: &Item| {
            !it.score.is_ambiguous
                && (it.origin, it.children.len()) == (first.origin, first.children.len())
        };
        readers.clone().all(is_in_step)
            && readers.clone().any(|it| first.children.iter().zip(&it.children).any(are_rivals))
    }

    pub fn scan(&mut self, (token, gap): Seen) {
        self.seen.push((token, gap));
        let here = self.columns.len() - 1;
        let leaf = Tree::leaf(token, here..here + 1);
        let readers = self.last().waiting.iter().filter(|it| it.next_token() == Some(token));
        self.add_column(readers.filter_map(|item| item.over(&leaf, &self.seen)).collect());
    }

    /// Takes the last token back.
    pub fn unscan(&mut self) {
        self.seen.pop();
        self.columns.pop();
    }

    /// Reads a soft operator of `length` characters, which each stack cuts into tokens by itself.
    /// `lex` gives the token and its end, at an offset and for a stack that can take those tokens.
    pub fn scan_operator(
        &mut self,
        length: usize,
        lex: impl Fn(usize, &BTreeSet<usize>) -> Option<(usize, usize)>,
    ) {
        let start = self.columns.len() - 1;
        // No grammar has both bans and such operators, so these only hold the places.
        self.seen.resize(start + length, (0, Gap::Empty));
        let mut arriving = vec![Vec::new(); length + 1];
        for offset in 0..length {
            let waiting = &self.last().waiting;
            for item in waiting {
                let Some(token) = item.next_token() else { continue };
                let stack = waiting.iter().filter(|it| it.shares_stack_with(item));
                let lexed = lex(offset, &stack.filter_map(Item::next_token).collect());
                if let Some((_, end)) = lexed.filter(|&(it, end)| it == token && end <= length) {
                    arriving[end].extend(
                        item.over(&Tree::leaf(token, start + offset..start + end), &self.seen),
                    );
                }
            }
            self.add_column(std::mem::take(&mut arriving[offset + 1]));
        }
    }

    fn predictions(&self, nonterminal: usize) -> impl Iterator<Item = Item<'b>> + use<'b> {
        let (origin, productions) = (self.columns.len(), self.bnf.0[nonterminal].iter());
        productions.map(move |production| Item {
            nonterminal,
            production,
            origin,
            children: Vec::new(),
            score: Score { weight: production.weight, ..Score::default() },
            barred: TokenSet::default(),
            bans: production.bans_at(0).collect(),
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
                let Item { children, score, barred, bans, .. } = item;
                let (meaning, tokens) = (&item.production.meaning, item.origin..here);
                let is_outdone = |it: &Tree| {
                    (&it.tokens, it.barred, &it.bans) == (&tokens, barred, &bans)
                        && it.meaning.is_some_and(|it| std::ptr::eq(it, meaning))
                };
                if is_known {
                    column.complete.retain(|it| !is_outdone(&it.1));
                }
                let tree = Rc::new(Tree {
                    meaning: Some(meaning),
                    token: None,
                    tokens,
                    children,
                    score,
                    barred,
                    bans,
                });
                let parents = self.columns.get(item.origin).unwrap_or(&column).waiting.iter();
                let parents =
                    parents.filter(|it| it.next() == Some(Symbol::Nonterminal(item.nonterminal)));
                pending.extend(parents.filter_map(|parent| parent.over(&tree, &self.seen)));
                column.complete.push((item.nonterminal, tree));
                continue;
            };
            if let Symbol::Nonterminal(wanted) = next {
                pending.extend(self.predictions(wanted));
                let empty = column
                    .complete
                    .iter()
                    .filter(|(it, tree)| *it == wanted && tree.tokens.is_empty());
                pending.extend(empty.filter_map(|(_, tree)| item.over(tree, &self.seen)));
            }
            if is_known {
                column.waiting.retain(|it| it.key() != item.key());
            }
            column.waiting.push(item);
        }
        self.columns.push(column);
    }
}
