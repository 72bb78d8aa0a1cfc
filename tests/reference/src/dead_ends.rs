//! Finds grammars in which bans may let a text begin that cannot be finished.
//!
//! The manual does not say at which token such a text fails, so those grammars are not drawn. This errs
//! on the side of finding one: it takes all the bans that may hold at a place to hold together.

use crate::bans::{Reach, SeenSet};
use crate::bnf::{Bnf, Production, START, Symbol};

/// No grammar has so many tokens, so nothing bans this one.
const ERROR_TOKEN: usize = 63;

/// What is known of a symbol, or of a row of symbols.
#[derive(Clone, Copy, Default, PartialEq)]
struct Facts {
    /// The first tokens of the matches that can surely be finished.
    first: SeenSet,
    may_be_empty: bool,
    /// All that may be banned behind it.
    banned: SeenSet,
}

struct Search<'b> {
    bnf: &'b Bnf,
    nonterminals: Vec<Facts>,
}

pub fn may_have_dead_end(bnf: &Bnf) -> bool {
    let mut search = Search { bnf, nonterminals: vec![Facts::default(); bnf.0.len()] };
    // A larger ban makes for fewer first tokens, so the bans must be complete before those are sought.
    search.settle(|search, facts, production| {
        let symbols = production.symbols.iter();
        facts.may_be_empty |= symbols.clone().all(|&it| search.facts(it).may_be_empty);
        facts.banned = facts.banned.union(search.banned_at(production, symbols.len()));
    });
    search.settle(|search, facts, production| {
        facts.first = facts.first.union(search.first(production).unwrap_or_default());
    });
    bnf.0[START].is_empty() || bnf.0.iter().flatten().any(|it| search.first(it).is_none())
}

impl Search<'_> {
    fn settle(&mut self, add: impl Fn(&Self, &mut Facts, &Production)) {
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for (index, productions) in self.bnf.0.iter().enumerate().rev() {
                let mut facts = self.nonterminals[index];
                productions.iter().for_each(|production| add(self, &mut facts, production));
                has_grown |= std::mem::replace(&mut self.nonterminals[index], facts) != facts;
            }
        }
    }

    /// A pair counts as a ban on its second token, wherever its first one stands.
    fn facts(&self, symbol: Symbol) -> Facts {
        let token = match symbol {
            Symbol::Nonterminal(index) => return self.nonterminals[index],
            Symbol::Token(token) => SeenSet::of(token),
            Symbol::Nothing => SeenSet::of(ERROR_TOKEN),
        };
        let bans = self.bnf.0.iter().flatten().flat_map(|it| &it.bans).map(|it| it.1);
        let seconds = bans.filter(|it| token.without(it.first) != token).filter_map(|it| it.second);
        let banned = seconds.fold(SeenSet::default(), SeenSet::union);
        Facts { first: token, may_be_empty: false, banned }
    }

    /// All that the symbols before `position` may have banned.
    fn banned_at(&self, production: &Production, position: usize) -> SeenSet {
        let mut banned = own_bans(production, position, Reach::Input);
        for facts in production.symbols[..position].iter().rev().map(|&it| self.facts(it)) {
            banned = banned.union(facts.banned);
            if !facts.may_be_empty {
                break;
            }
        }
        banned
    }

    /// Its first tokens, or `None` unless there is a way on from each of its places.
    fn first(&self, production: &Production) -> Option<SeenSet> {
        let (mut first, mut may_be_empty) = (SeenSet::default(), true);
        for (position, &symbol) in production.symbols.iter().enumerate().rev() {
            let facts = self.facts(symbol);
            let own = facts.first.without(own_bans(production, position, Reach::Symbol));
            first = if facts.may_be_empty { own.union(first.without(facts.banned)) } else { own };
            may_be_empty &= facts.may_be_empty;
            if !may_be_empty && first.without(self.banned_at(production, position)).is_empty() {
                return None;
            }
        }
        Some(first)
    }
}

fn own_bans(production: &Production, position: usize, reach: Reach) -> SeenSet {
    let bans = production.bans.iter().filter(|it| it.0 == position && it.1.reach == reach);
    bans.map(|it| it.1.first).fold(SeenSet::default(), SeenSet::union)
}
