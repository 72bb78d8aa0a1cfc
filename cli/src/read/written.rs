//! Rules as their author wrote them, before lists, options and groups become productions.

use sentential_core::diagnostic::Site;
use sentential_core::grammar::{Symbol, TokenId};
use std::collections::{BTreeSet, HashSet};

/// How deep one exception may rest on others. Each level can double the work.
const MAX_EXCEPTIONS: usize = 8;

#[derive(Default)]
pub struct Written {
    /// By `RuleId`. The rules that lowering makes come after these.
    pub rules: Vec<Vec<Arm>>,
}

#[derive(Clone)]
pub struct Arm {
    pub terms: Vec<Term>,
    /// Where it is not that of the last token.
    pub precedence: Option<TokenId>,
    pub site: Site,
}

#[derive(Clone)]
pub enum Term {
    Symbol(Symbol),
    /// A class of characters as it is spelled, and the tokens that it is made of.
    Class(String, Vec<TokenId>),
    Optional(Box<Term>),
    List {
        item: Box<Term>,
        separator: Option<Box<Term>>,
        may_be_empty: bool,
        allows_trailing: bool,
        site: Site,
    },
    Group(Vec<Arm>),
    /// EBNF's `a - b`.
    Except(Box<[Term; 2]>, Site),
    /// A term with what the macro says of it, such as a gap attribute or flags. Only diagrams meet these.
    Qualified(Box<Term>, String),
    /// The macro's `!X`. Only diagrams meet these too.
    Not(Box<Term>),
}

impl Arm {
    pub fn new(terms: Vec<Term>, site: Site) -> Self {
        Self { terms, precedence: None, site }
    }
}

impl Term {
    pub fn repeated(self, may_be_empty: bool, site: Site) -> Self {
        let item = Box::new(self);
        Self::List { item, separator: None, may_be_empty, allows_trailing: false, site }
    }

    /// Calls `visit` on this term and on all within it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Term)) {
        visit(self);
        match self {
            Self::Symbol(_) | Self::Class(..) => {}
            Self::Optional(inner) | Self::Qualified(inner, _) | Self::Not(inner) => {
                inner.walk(visit)
            }
            Self::List { item, separator, .. } => {
                [item].into_iter().chain(separator).for_each(|term| term.walk(visit));
            }
            Self::Group(arms) => walk(arms, visit),
            Self::Except(sides, _) => sides.iter().for_each(|side| side.walk(visit)),
        }
    }
}

pub fn walk<'a>(arms: &'a [Arm], visit: &mut impl FnMut(&'a Term)) {
    arms.iter().flat_map(|arm| &arm.terms).for_each(|term| term.walk(visit));
}

impl Written {
    /// The tokens that `term` is a choice of, if it is no more than that.
    pub fn tokens(&self, term: &Term) -> Option<BTreeSet<TokenId>> {
        self.tokens_within(term, MAX_EXCEPTIONS)
    }

    fn tokens_within(&self, term: &Term, exceptions: usize) -> Option<BTreeSet<TokenId>> {
        let (mut tokens, mut seen, mut pending) = (BTreeSet::new(), HashSet::new(), vec![term]);
        while let Some(term) = pending.pop() {
            let mut arms: &[Arm] = &[];
            match term {
                Term::Symbol(Symbol::Token(token)) => _ = tokens.insert(*token),
                Term::Symbol(Symbol::Rule(rule)) if !seen.insert(rule) => {}
                Term::Symbol(Symbol::Rule(rule)) => arms = &self.rules[rule.index()],
                Term::Group(inner) => arms = inner,
                Term::Class(_, members) => tokens.extend(members),
                Term::Except(sides, _) => {
                    let side = |side| self.tokens_within(side, exceptions.checked_sub(1)?);
                    tokens.extend(side(&sides[0])?.difference(&side(&sides[1])?));
                }
                Term::Optional(_) | Term::List { .. } | Term::Qualified(..) | Term::Not(_) => {
                    return None;
                }
            }
            for arm in arms {
                let [only] = arm.terms.as_slice() else { return None };
                pending.push(only);
            }
        }
        Some(tokens)
    }
}
