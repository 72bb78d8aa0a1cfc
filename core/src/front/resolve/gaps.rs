//! Gives further [`Columns`] to the tokens that a gap attribute can apply to.

use crate::diagnostic::origins::TokenOrigin;
use crate::diagnostic::{Diagnostic, Site};
use crate::front::spec::{Derived, GapRule, Input, Spec, Term, TermKind, Token, TokenKind};
use crate::front::syntax::Report;
use crate::grammar::{Columns, TokenId};
use crate::machine::tables::Form;
use sentential_format::gap::Gap;
use std::collections::{BTreeMap, BTreeSet};

pub fn needs_text(what: &str, site: Site) -> Diagnostic {
    Diagnostic::error(
        site,
        format!("{what} needs the built-in lexer, and this grammar has `extern` tokens"),
    )
    .note("the spans of such tokens do not tell where lines end")
}

/// The rules of `spec` must be instantiated.
pub fn add_columns(spec: &mut Spec, report: &mut Report) {
    let mut marked = BTreeMap::<GapRule, Vec<&Term>>::new();
    spec.walk(&mut |term| {
        if term.gaps != GapRule::default() {
            marked.entry(term.gaps).or_default().push(term);
        }
    });
    if marked.is_empty() {
        return;
    }
    let is_nullable = spec.rules_that_derive(Derived::EmptyText);
    // By token: whether an empty gap, and whether a line break, must be told from a gap within a line.
    let mut differs = vec![[false; 2]; spec.tokens.len()];
    for (rule, terms) in marked {
        if matches!(spec.input, Input::Extern { .. }) && rule.needs_lines() {
            let sites = BTreeSet::from_iter(terms.iter().map(|term| term.site));
            sites.into_iter().for_each(|site| report.add(needs_text(&format!("`{rule}`"), site)));
        }
        for token in first_tokens(spec, terms, &is_nullable) {
            for (differs, gap) in
                differs[token.index()].iter_mut().zip([Gap::Empty, Gap::LineBreak])
            {
                *differs |= rule.allows(gap) != rule.allows(Gap::WithinLine);
            }
        }
    }
    // Conditions choose among a family's tokens after the gap has been looked at.
    for family in &spec.options.families {
        let any = [0, 1].map(|gap| family.iter().any(|it| differs[it.index()][gap]));
        family.iter().for_each(|token| differs[token.index()] = any);
    }
    let mut columns = Vec::from_iter((0..spec.tokens.len()).map(|index| [TokenId::new(index); 3]));
    for (base, differs) in differs.into_iter().enumerate() {
        for (differs, gap) in differs.into_iter().zip([Gap::Empty, Gap::LineBreak]) {
            if differs && has_gap(spec, TokenId::new(base)) {
                columns[base][gap as usize] = TokenId::new(spec.tokens.len());
                spec.tokens.push(column_of(&spec.tokens[base]));
            }
        }
        columns.resize(spec.tokens.len(), columns[base]);
    }
    spec.columns = Columns(columns);
    add_families(spec);
}

/// A token that is always empty matches nothing, so an attribute asks nothing of it.
fn has_gap(spec: &Spec, token: TokenId) -> bool {
    let Token { kind, word, .. } = &spec.tokens[token.index()];
    !matches!(kind, TokenKind::Error)
        && word.form != Form::Indentation
        && spec.implied.iter().all(|it| it.token != token)
}

fn column_of(base: &Token) -> Token {
    Token {
        name: base.name.clone(),
        word: base.word.clone(),
        origin: TokenOrigin { site: base.origin.site, precedence_site: None },
        precedence: None,
        kind: TokenKind::Column,
    }
}

/// A family whose tokens have several columns is a family of its own after each of those gaps.
fn add_families(spec: &mut Spec) {
    for family in spec.options.families.clone() {
        for gap in [Gap::Empty, Gap::LineBreak] {
            let columns =
                Vec::from_iter(family.iter().map(|&it| spec.columns.by_gap(it)[gap as usize]));
            spec.options.families.extend((columns != family).then_some(columns));
        }
    }
    if let Input::Text { lexer, .. } = &mut spec.input {
        lexer.families.clone_from(&spec.options.families);
        lexer.columns = spec.columns.clone();
    }
}

/// The tokens that any of the terms can begin with.
fn first_tokens<'a>(
    spec: &'a Spec,
    mut pending: Vec<&'a Term>,
    is_nullable: &[bool],
) -> BTreeSet<TokenId> {
    let (mut tokens, mut is_seen) = (BTreeSet::new(), vec![false; spec.rules.len()]);
    let leading = |terms: &mut dyn Iterator<Item = &'a Term>, pending: &mut Vec<&'a Term>| {
        for term in terms.filter(|term| !term.is_restriction()) {
            pending.push(term);
            if !term.derives(Derived::EmptyText, is_nullable) {
                break;
            }
        }
    };
    while let Some(term) = pending.pop() {
        match &term.kind {
            TermKind::Token(token) | TermKind::Literal(token) => _ = tokens.insert(*token),
            TermKind::Rule(rule) if std::mem::replace(&mut is_seen[rule.index()], true) => {}
            TermKind::Rule(rule) => {
                for arm in &spec.rules[rule.index()].arms {
                    leading(&mut arm.parts.iter().map(|part| &part.term), &mut pending);
                }
            }
            TermKind::Group(alternatives) => {
                alternatives.iter().for_each(|terms| leading(&mut terms.iter(), &mut pending))
            }
            _ => leading(&mut term.children(), &mut pending),
        }
    }
    tokens
}
