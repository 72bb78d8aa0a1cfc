//! Reads the right sides of rules, whose lexemes have their kinds.

use super::lexeme::{Kind, Lexeme};
use super::split::Rule;
use super::symbols::Symbols;
use crate::read::written::{Arm, Term};
use sentential_core::diagnostic::Site;
use sentential_core::front::syntax::MAX_NESTING;
use std::ops::Range;

/// The most symbols that ISO's `3 * a` may stand for, in the whole file.
const MAX_COPIES: usize = 100_000;

pub struct Parser<'a, 'f> {
    symbols: &'a mut Symbols<'f>,
    lexemes: &'a [Lexeme],
    at: usize,
    copies: usize,
}

impl<'a, 'f> Parser<'a, 'f> {
    pub fn new(symbols: &'a mut Symbols<'f>) -> Self {
        Self { symbols, lexemes: &[], at: 0, copies: 0 }
    }

    pub fn rule(&mut self, rule: &'a Rule) -> Option<Vec<Arm>> {
        (self.lexemes, self.at) = (&rule.body, 0);
        let arms = self.alternatives(&rule.arrow, 0)?;
        match self.peek() {
            Some(close) => {
                self.symbols.fail(close, &format!("this `{}` closes nothing", close.text))
            }
            None => Some(arms),
        }
    }

    fn peek(&self) -> Option<&'a Lexeme> {
        self.lexemes.get(self.at)
    }

    fn eat(&mut self, kind: Kind) -> Option<&'a Lexeme> {
        self.peek().filter(|next| next.kind == kind).inspect(|_| self.at += 1)
    }

    /// From the lexeme at `first` to the last that was read.
    fn since(&self, first: usize) -> Range<usize> {
        self.lexemes[first].range.start..self.lexemes[self.at - 1].range.end
    }

    fn site(&mut self, first: usize) -> Site {
        let range = self.since(first);
        self.symbols.findings.site(range)
    }

    /// Reads up to a closer or the end. `before` is the arrow or the opener.
    fn alternatives(&mut self, before: &Lexeme, depth: usize) -> Option<Vec<Arm>> {
        let mut arms = vec![self.alternative(before, depth)?];
        while let Some(bar) = self.eat(Kind::Bar) {
            arms.push(self.alternative(bar, depth)?);
        }
        Some(arms)
    }

    fn alternative(&mut self, before: &Lexeme, depth: usize) -> Option<Arm> {
        let (first, mut terms, mut precedence) = (self.at, Vec::new(), None);
        while let Some(lexeme) = self.peek() {
            match lexeme.kind {
                Kind::Bar | Kind::Close => break,
                Kind::Empty => self.at += 1,
                Kind::Directive if lexeme.text == "%prec" && self.at + 1 < self.lexemes.len() => {
                    precedence = Some(self.symbols.token(&self.lexemes[self.at + 1])?);
                    self.at += 2;
                }
                Kind::Times(times) => terms.extend(self.copies(times, depth)?),
                _ => terms.push(self.exception(depth)?),
            }
        }
        let range = if first == self.at { before.range.clone() } else { self.since(first) };
        Some(Arm { terms, precedence, site: self.symbols.findings.site(range) })
    }

    fn copies(&mut self, times: usize, depth: usize) -> Option<Vec<Term>> {
        let number = &self.lexemes[self.at];
        self.at += 1;
        let term = self.exception(depth)?;
        term.walk(&mut |_| self.copies = self.copies.saturating_add(times));
        if self.copies > MAX_COPIES {
            let message = format!("counted repetitions come to more than {MAX_COPIES} symbols");
            self.symbols.findings.error(number.range.clone(), message);
            return None;
        }
        Some(vec![term; times])
    }

    fn exception(&mut self, depth: usize) -> Option<Term> {
        let first = self.at;
        let (kept, mut excluded) = (self.repetition(depth)?, Vec::new());
        while self.eat(Kind::Minus).is_some() {
            let start = self.at;
            excluded.push(Arm::new(vec![self.repetition(depth)?], self.site(start)));
        }
        Some(match excluded.is_empty() {
            true => kept,
            false => Term::Except(Box::new([kept, group(excluded)]), self.site(first)),
        })
    }

    fn repetition(&mut self, depth: usize) -> Option<Term> {
        let first = self.at;
        let mut term = self.primary(depth)?;
        while let Some(sign) = self.eat(Kind::Postfix) {
            // Signs in a row come to one, so they add no depth.
            let (item, may_be_empty, repeats) = match term {
                Term::Optional(item) => (*item, true, false),
                Term::List { item, may_be_empty, .. } => (*item, may_be_empty, true),
                _ if sign.text == "-" => {
                    return self.symbols.fail(sign, "expected a symbol after `-`");
                }
                item => (item, false, false),
            };
            let site = self.site(first);
            term = match sign.text.as_str() {
                "?" if !repeats => Term::Optional(Box::new(item)),
                "-" if !repeats => item,
                "-" => item.repeated(false, site),
                sign => item.repeated(may_be_empty || sign != "+", site),
            };
        }
        Some(term)
    }

    fn primary(&mut self, depth: usize) -> Option<Term> {
        let first = self.at;
        let Some(lexeme) = self.peek() else {
            return self.symbols.fail(&self.lexemes[first - 1], "expected a symbol after this");
        };
        self.at += 1;
        if lexeme.kind != Kind::Open {
            return self.symbols.term(lexeme);
        } else if depth >= MAX_NESTING {
            return self
                .symbols
                .fail(lexeme, &format!("brackets are nested more than {MAX_NESTING} deep"));
        }
        let inside = group(self.alternatives(lexeme, depth + 1)?);
        let close = self.eat(Kind::Close).map_or("", |close| &close.text);
        let site = self.site(first);
        match (lexeme.text.as_str(), close) {
            ("(", ")") => Some(inside),
            ("[", "]") => Some(Term::Optional(Box::new(inside))),
            // In `{ a }?` and `{ a }+` the braces only group.
            ("{", "}")
                if self.peek().is_some_and(|it| it.kind == Kind::Postfix && it.text != "-") =>
            {
                Some(inside)
            }
            ("{", "}") => Some(inside.repeated(true, site)),
            (open, _) => self.symbols.fail(lexeme, &format!("this `{open}` is never closed")),
        }
    }
}

fn group(mut arms: Vec<Arm>) -> Term {
    match arms.as_mut_slice() {
        [Arm { terms, precedence: None, .. }] if terms.len() == 1 => terms.remove(0),
        _ => Term::Group(arms),
    }
}
