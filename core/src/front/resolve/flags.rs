//! Declares the flags, and looks them up in `#[when]` and in the arguments of rules.

use super::attributes::{Attributes, Host};
use super::{twice, with_choices};
use crate::diagnostic::Diagnostic;
use crate::front::spec::{FlagChange, FlagSet, MAX_FLAGS, When};
use crate::front::syntax::{
    Cursor, File, FlagArgument, MAX_NESTING, Name, Parsed, Report, suggest,
};
use proc_macro2::{Delimiter, Ident};

/// Flags have a namespace of their own.
#[derive(Default)]
pub struct Flags {
    declared: Vec<Name>,
    /// Those that a `#[when]` tests, or that need not be.
    tested: FlagSet,
    /// For editors.
    pub uses: Vec<Ident>,
}

impl Flags {
    pub fn declare(file: &File, report: &mut Report) -> Self {
        let mut flags = Self::default();
        for item in &file.flags {
            let allows_unused =
                Attributes::read(&item.attributes, Host::Other, report).allows_unused;
            for name in &item.names {
                if let Some(first) = flags.declared.iter().find(|it| it.text == name.text) {
                    report.add(twice(&name.text, "declared", name.site, first.site));
                } else if flags.declared.len() == MAX_FLAGS {
                    report.error(name.site, format!("a grammar has at most {MAX_FLAGS} flags"));
                } else {
                    flags.tested |= FlagSet::from(allows_unused) << flags.declared.len();
                    flags.declared.push(name.clone());
                }
            }
        }
        flags
    }

    pub fn names(&self) -> impl Iterator<Item = &Name> {
        self.declared.iter()
    }

    fn find(&mut self, name: &Name, report: &mut Report) -> Option<usize> {
        self.uses.push(name.ident.clone());
        let index = self.declared.iter().position(|it| it.text == name.text);
        if index.is_none() {
            let help = match suggest(&name.text, self.names().map(|it| &*it.text)) {
                Some(guess) => format!("did you mean `{guess}`?"),
                None => format!("declare it as `flag {};`", name.text),
            };
            report.add(
                Diagnostic::error(name.site, format!("no flag is named `{}`", name.text))
                    .help(help),
            );
        }
        index
    }

    pub fn change(&mut self, arguments: &[FlagArgument], report: &mut Report) -> FlagChange {
        let mut change = FlagChange::default();
        for (at, FlagArgument { is_set, name }) in arguments.iter().enumerate() {
            if let Some(first) = arguments[..at].iter().find(|it| it.name.text == name.text) {
                report.add(twice(&name.text, "changed", name.site, first.name.site));
            } else if let Some(index) = self.find(name, report) {
                *if *is_set { &mut change.set } else { &mut change.cleared } |= 1 << index;
            }
        }
        change
    }

    /// A flag that is not declared is reported, and then always holds.
    pub fn resolve(&mut self, when: &When<Name>, report: &mut Report) -> When {
        match when {
            When::Flag(name) => self.find(name, report).map_or(When::All(Vec::new()), |index| {
                self.tested |= 1 << index;
                When::Flag(index)
            }),
            When::Not(inner) => When::Not(Box::new(self.resolve(inner, report))),
            When::All(parts) => {
                When::All(parts.iter().map(|it| self.resolve(it, report)).collect())
            }
            When::Any(parts) => {
                When::Any(parts.iter().map(|it| self.resolve(it, report)).collect())
            }
        }
    }

    /// A warning for each flag that no `#[when]` tests, unless it is mentioned in a `disabled` arm.
    pub fn warnings(&self, is_disabled: impl Fn(&str) -> bool) -> impl Iterator<Item = Diagnostic> {
        let untested = self
            .names()
            .enumerate()
            .filter(move |(index, name)| self.tested >> index & 1 == 0 && !is_disabled(&name.text));
        untested.map(|(_, name)| {
            Diagnostic::warning(name.site, format!("no `#[when]` tests the flag `{}`", name.text))
                .help("remove it, or put `#[allow(unused)]` on it")
        })
    }
}

/// The inside of a `#[when(...)]`, which lies in `depth` others.
pub fn predicate(cursor: &mut Cursor, depth: usize) -> Parsed<When<Name>> {
    cursor.open_fragment();
    let name = cursor.name("a flag, `not`, `all` or `any`")?;
    let Some(mut inner) = cursor.enter(Delimiter::Parenthesis) else { return Ok(When::Flag(name)) };
    if depth == MAX_NESTING {
        return Err(Diagnostic::error(
            name.site,
            format!("this is nested more than {MAX_NESTING} deep"),
        ));
    }
    let mut parts = Vec::new();
    while !inner.at_end() {
        parts.push(predicate(&mut inner, depth + 1)?);
        if !inner.eat(',') {
            inner.expect_end("`,` or `)`")?;
        }
    }
    match &*name.text {
        "all" => Ok(When::All(parts)),
        "any" => Ok(When::Any(parts)),
        "not" if parts.len() == 1 => Ok(When::Not(Box::new(parts.remove(0)))),
        "not" => Err(Diagnostic::error(name.site, "`not` takes one operand")),
        other => Err(with_choices(
            Diagnostic::error(name.site, format!("unknown operator `{other}`")),
            other,
            &["not", "all", "any"],
        )),
    }
}
