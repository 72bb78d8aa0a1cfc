//! A syntax diagram for each rule as it was written: a list is a loop, and an option a bypass.

use crate::read::written::{Arm, Term};
use railroad::{
    Choice, Comment, Diagram, Empty, LabeledBox, Link, Node, NonTerminal, Optional, Repeat,
    Sequence, SimpleEnd, SimpleStart, Stack, Terminal,
};
use sentential_core::grammar::{Grammar, RuleId, Symbol};

/// A sequence of more pixels goes on in a new row.
const ROW_WIDTH: i64 = 860;

type Part = Box<dyn Node>;

/// An `<svg>` element, which the page's style sheet paints.
pub fn diagram(grammar: &Grammar, rule: RuleId, arms: &[Arm]) -> String {
    let painter = Painter { grammar };
    let track = painter.recursive_list(rule.into(), arms).unwrap_or_else(|| painter.choice(arms));
    let parts: Vec<Part> = vec![Box::new(SimpleStart), track, Box::new(SimpleEnd)];
    let mut diagram = Diagram::new(Sequence::new(parts));
    let width = diagram.width();
    diagram.attr("width".to_owned()).or_insert(width.to_string());
    diagram.to_string()
}

struct Painter<'a> {
    grammar: &'a Grammar,
}

/// `None` if one of the terms is more than a symbol.
fn symbols(terms: &[Term]) -> Option<Vec<Symbol>> {
    terms
        .iter()
        .map(|term| if let Term::Symbol(symbol) = term { Some(*symbol) } else { None })
        .collect()
}

/// The item and the separator of `x ("," x)*`, which is how EBNF spells a list with separators.
fn separated(terms: &[Term]) -> Option<(&Term, &Term)> {
    let [Term::Symbol(first), Term::List { item, separator: None, may_be_empty: true, .. }, ..] =
        terms
    else {
        return None;
    };
    let Term::Group(arms) = &**item else { return None };
    match arms.first().filter(|_| arms.len() == 1)?.terms.as_slice() {
        [separator, Term::Symbol(next)] if next == first => Some((&terms[0], separator)),
        _ => None,
    }
}

impl Painter<'_> {
    /// A rule that is a plain list, recursive on either side and perhaps with a separator.
    fn recursive_list(&self, rule: Symbol, arms: &[Arm]) -> Option<Part> {
        let [first, second] = arms else { return None };
        let (first, second) = (symbols(&first.terms)?, symbols(&second.terms)?);
        let (base, recursive) =
            if first.contains(&rule) { (second, first) } else { (first, second) };
        let (again, separator) = match recursive.as_slice() {
            [head, again @ ..] if *head == rule => (again, again.strip_suffix(&*base)),
            [again @ .., last] if *last == rule => (again, again.strip_prefix(&*base)),
            _ => return None,
        };
        let row = |symbols: &[Symbol]| rows(symbols.iter().map(|&it| self.symbol(it)).collect());
        if again.contains(&rule) {
            None
        } else if base.is_empty() {
            Some(Box::new(Optional::new(Repeat::new(row(again), Empty))))
        } else {
            let separator = separator.filter(|separator| separator.len() <= 1)?;
            Some(Box::new(Repeat::new(row(&base), row(separator))))
        }
    }

    fn choice(&self, arms: &[Arm]) -> Part {
        let full = arms.iter().filter(|arm| !is_empty(&arm.terms));
        let mut tracks: Vec<Part> = full.map(|arm| self.sequence(&arm.terms)).collect();
        let has_bypass = tracks.len() < arms.len();
        let track = match tracks.len() {
            0 => return Box::new(Empty),
            1 => tracks.remove(0),
            _ => Box::new(Choice::new(tracks)),
        };
        if has_bypass { Box::new(Optional::new(track)) } else { track }
    }

    fn sequence(&self, mut terms: &[Term]) -> Part {
        let mut parts: Vec<Part> = Vec::new();
        while let [first, rest @ ..] = terms {
            if let Some((item, separator)) = separated(terms) {
                parts.push(Box::new(Repeat::new(self.term(item), self.term(separator))));
                terms = &rest[1..];
            } else {
                parts.push(self.term(first));
                terms = rest;
            }
        }
        rows(parts)
    }

    fn term(&self, term: &Term) -> Part {
        match term {
            Term::Symbol(symbol) => self.symbol(*symbol),
            Term::Class(text, _) => Box::new(Terminal::new(crate::text::printable(text))),
            Term::Optional(inner) => Box::new(Optional::new(self.term(inner))),
            Term::Group(arms) => self.choice(arms),
            Term::Qualified(inner, label) => {
                Box::new(LabeledBox::new(self.term(inner), Comment::new(label.clone())))
            }
            // It matches nothing, so its tokens lie beside the track.
            Term::Not(inner) => {
                let label: Vec<Part> =
                    vec![Box::new(Comment::new("not followed by".to_owned())), self.term(inner)];
                Box::new(LabeledBox::new(Empty, Sequence::new(label)))
            }
            Term::Except(sides, _) => {
                let label: Vec<Part> =
                    vec![Box::new(Comment::new("except".to_owned())), self.term(&sides[1])];
                Box::new(LabeledBox::new(self.term(&sides[0]), Sequence::new(label)))
            }
            Term::List { item, separator, may_be_empty, allows_trailing, .. } => {
                let between = || rows(separator.iter().map(|it| self.term(it)).collect());
                let mut parts: Vec<Part> = vec![Box::new(Repeat::new(self.term(item), between()))];
                if *allows_trailing {
                    parts.push(Box::new(Optional::new(between())));
                }
                if *may_be_empty { Box::new(Optional::new(rows(parts))) } else { rows(parts) }
            }
        }
    }

    fn symbol(&self, symbol: Symbol) -> Part {
        let name = self.grammar.name(symbol).to_owned();
        match symbol {
            Symbol::Token(_) => Box::new(Terminal::new(name)),
            Symbol::Rule(rule) => {
                Box::new(Link::new(NonTerminal::new(name), format!("#rule-{}", rule.index())))
            }
        }
    }
}

/// Whether they are nothing, or the macro's `()`.
fn is_empty(terms: &[Term]) -> bool {
    terms.iter().all(
        |term| matches!(term, Term::Group(arms) if arms.iter().all(|arm| arm.terms.is_empty())),
    )
}

fn rows(parts: Vec<Part>) -> Part {
    let (mut rows, mut used): (Vec<Vec<Part>>, i64) = (Vec::new(), 0);
    for part in parts {
        let width = part.width();
        match rows.last_mut() {
            Some(row) if used + width <= ROW_WIDTH => row.push(part),
            _ => {
                rows.push(vec![part]);
                used = 0;
            }
        }
        used += width;
    }
    match rows.len() {
        0 => Box::new(Empty),
        1 => Box::new(Sequence::new(rows.remove(0))),
        _ => Box::new(Stack::new(rows.into_iter().map(Sequence::new).collect())),
    }
}
