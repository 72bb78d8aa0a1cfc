//! Earley's recogniser, a token at a time. Each item carries the first derivation that reached it.

use crate::bnf::{Bnf, Meaning, Production, Symbol};
use std::collections::{BTreeSet, HashSet};
use std::ops::Range;
use std::rc::Rc;

pub struct Tree<'b> {
    /// `None` for a token.
    pub meaning: Option<&'b Meaning>,
    /// The positions of its tokens.
    pub tokens: Range<usize>,
    pub children: Vec<Rc<Tree<'b>>>,
}

#[derive(Clone)]
struct Item<'b> {
    nonterminal: usize,
    production: &'b Production,
    origin: usize,
    /// One for each symbol before the dot.
    children: Vec<Rc<Tree<'b>>>,
}

impl<'b> Item<'b> {
    fn next(&self) -> Option<Symbol> {
        self.production.symbols.get(self.children.len()).copied()
    }

    fn over(&self, child: &Rc<Tree<'b>>) -> Self {
        Self { children: [&self.children[..], &[Rc::clone(child)]].concat(), ..*self }
    }
}

#[derive(Default)]
struct Column<'b> {
    waiting: Vec<Item<'b>>,
    /// The nonterminals that end here, with their trees.
    complete: Vec<(usize, Rc<Tree<'b>>)>,
}

pub struct Chart<'b> {
    bnf: &'b Bnf,
    columns: Vec<Column<'b>>,
}

impl<'b> Chart<'b> {
    pub fn new(bnf: &'b Bnf) -> Self {
        let mut chart = Self { bnf, columns: Vec::new() };
        chart.add_column(chart.predictions(0).collect());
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

    /// The derivation of all that has been read, if that is a sentence.
    pub fn tree(&self) -> Option<&Tree<'b>> {
        let mut whole = self.last().complete.iter();
        whole
            .find(|(nonterminal, tree)| *nonterminal == 0 && tree.tokens.start == 0)
            .map(|it| &*it.1)
    }

    pub fn scan(&mut self, token: usize, position: usize) {
        let leaf =
            Rc::new(Tree { meaning: None, tokens: position..position + 1, children: Vec::new() });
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
        })
    }

    fn add_column(&mut self, mut pending: Vec<Item<'b>>) {
        let (here, mut column, mut seen) = (self.columns.len(), Column::default(), HashSet::new());
        while let Some(item) = pending.pop() {
            if !seen.insert((std::ptr::from_ref(item.production), item.children.len(), item.origin))
            {
                continue;
            }
            let Some(next) = item.next() else {
                let meaning = Some(&item.production.meaning);
                let tree =
                    Rc::new(Tree { meaning, tokens: item.origin..here, children: item.children });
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
            column.waiting.push(item);
        }
        self.columns.push(column);
    }
}
