//! Rules and their arms.

use super::attributes::{add_gap, attributes};
use super::cursor::Kind;
use super::rust::{self, rust_type, unknown_type};
use super::symbols::{part, starts_term, variable, with_foreign_hint};
use super::{Arm, Attribute, Cursor, File, Parsed, Part, Rule, Term, TermKind};
use crate::diagnostic::{Diagnostic, Site};
use crate::front::spec::GapRule;
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use std::ops::Range;

pub fn rule(
    cursor: &mut Cursor,
    attributes: Vec<Attribute>,
    visibility: Option<(TokenStream, Site)>,
    file: &mut File,
) -> Parsed<()> {
    let mut rule = Rule {
        attributes,
        visibility,
        name: cursor.name("the rule's name")?,
        parameters: Vec::new(),
        ty: None,
        signature_is_broken: true,
        arms: Vec::new(),
    };
    let result = signature(cursor, &mut rule).and_then(|()| body(cursor, &mut rule));
    if rule.arms.is_empty() {
        rule.arms.push(Arm::broken(rule.name.site));
    }
    file.rules.push(rule);
    result
}

fn signature(cursor: &mut Cursor, rule: &mut Rule) -> Parsed<()> {
    if cursor.eat('<') {
        loop {
            rule.parameters.push(cursor.name("a parameter's name")?);
            let has_comma = cursor.eat(',');
            if cursor.eat('>') {
                break;
            } else if !has_comma {
                return Err(cursor.expected("`,` or `>`"));
            }
        }
    }
    let has_arrow = cursor.eat_pair('-', '>');
    let has_colon = !has_arrow && cursor.is_punct(0, ':');
    if has_colon {
        let error = cursor.expected("`->`");
        cursor.report.add(error);
        cursor.position += 1;
    }
    if has_arrow || has_colon {
        // The arms are read even if the type has an error, so that editors can work in them.
        (rule.ty, rule.signature_is_broken) = (Some(unknown_type()), false);
        match rust_type(cursor) {
            Ok(ty) => rule.ty = Some(ty),
            Err(error) if cursor.is_group(0, Delimiter::Brace) => cursor.report.add(error),
            Err(error) => return Err(error),
        }
    } else if !cursor.is_group(0, Delimiter::Brace) {
        let help = "a rule is written `rule name -> Type { symbols => action, ... }`";
        return Err(cursor.expected("`->` or `{`").help(help));
    }
    rule.signature_is_broken = false;
    Ok(())
}

fn body(cursor: &mut Cursor, rule: &mut Rule) -> Parsed<()> {
    let Some(mut body) = cursor.enter(Delimiter::Brace) else {
        return Err(cursor.expected("`{`"));
    };
    if body.at_end() {
        let message = format!("rule `{}` has no arms", rule.name.text);
        let error = Diagnostic::error(rule.name.site, message);
        body.report.add(error.help("the arm that matches nothing is written `()`"));
    }
    while !body.at_end() {
        let parsed = arm(&mut body);
        rule.arms.push(body.report.keep(parsed).unwrap_or_else(|| {
            let site = body.next_site();
            skip_arm(&mut body);
            Arm::broken(site)
        }));
    }
    Ok(())
}

fn arm(cursor: &mut Cursor) -> Parsed<Arm> {
    let (mut own, mut gaps) = (Vec::new(), GapRule::default());
    for attribute in attributes(cursor) {
        if !add_gap(&attribute, &mut gaps)? {
            own.push(attribute);
        }
    }
    let start = cursor.position;
    let span_binding = if cursor.eat('@') { Some(variable(cursor)?) } else { None };
    if let Some(name) = span_binding.as_ref().filter(|_| cursor.is_punct(0, ':')) {
        let help = format!("to bind only the next symbol's span, write `_@{}:`", name.ident);
        return Err(cursor.expected("a symbol").help(help));
    }
    let mut parts: Vec<Part> = Vec::new();
    while parts.is_empty() || starts_term(cursor) {
        if parts.is_empty() && cursor.is_pair(0, '=', '>') {
            return Err(cursor.expected("a symbol").help("the empty sequence is written `()`"));
        }
        parts.push(part(cursor, &mut gaps)?);
        if is_unquoted_comma(cursor, &parts) {
            let site = cursor.take_site();
            let error = Diagnostic::error(site, "this comma ends the arm before its action");
            cursor.report.add(error.help("to match a comma, quote it: `\",\"`"));
            parts.push(Part { binding: None, term: Term::new(site, TermKind::Invalid) });
        }
    }
    let site = cursor.site_from(start);
    Ok(Arm { attributes: own, site, span_binding, parts, action: action(cursor)? })
}

/// Whether a comma parts bindings from the next action, and that action uses one of them.
fn is_unquoted_comma(cursor: &Cursor, parts: &[Part]) -> bool {
    /// Further on, an action is hardly meant for this arm.
    const MAX_DISTANCE: usize = 64;
    if !cursor.is_punct(0, ',') || parts.iter().all(|part| part.binding.is_none()) {
        return false;
    }
    let Some(arrow) = (1..MAX_DISTANCE).find(|&ahead| cursor.is_pair(ahead, '=', '>')) else {
        return false;
    };
    let is_in_action = |&ahead: &usize| !matches!(cursor.kind(ahead), Kind::End | Kind::Punct(','));
    let end = arrow + (arrow..).take_while(is_in_action).count();
    let [symbols, action] = [0..arrow, arrow..end].map(|Range { start, end }| {
        words(cursor.as_written(cursor.position + start..cursor.position + end))
    });
    let mut names = parts.iter().flat_map(|part| &part.binding).flat_map(|binding| &binding.names);
    names.any(|name| action.contains(&name.ident) && !symbols.contains(&name.ident))
}

fn words(mut pending: Vec<TokenTree>) -> Vec<Ident> {
    let mut words = Vec::new();
    while let Some(tree) = pending.pop() {
        match tree {
            TokenTree::Ident(word) => words.push(word),
            TokenTree::Group(group) => pending.extend(group.stream()),
            _ => {}
        }
    }
    words
}

/// `[=> action] ,`
fn action(cursor: &mut Cursor) -> Parsed<Option<TokenStream>> {
    if cursor.eat(',') || cursor.at_end() {
        return Ok(None);
    }
    if !cursor.eat_pair('=', '>') {
        return Err(after_symbols(cursor));
    }
    let action = rust::action(cursor)?;
    if cursor.is_pair(0, '=', '>') {
        return Err(cursor.expected("`,`").help("end the action before this arm with a comma"));
    }
    if !cursor.eat(',') && !cursor.at_end() && (!action.is_block || cursor.is_punct(0, ';')) {
        cursor.missing(',', "this action");
        cursor.eat(';');
    }
    Ok(Some(action.tokens))
}

fn after_symbols(cursor: &mut Cursor) -> Diagnostic {
    let error = cursor.expected("a symbol, `=>` or `,`");
    match cursor.kind(0) {
        Kind::Punct('|') => {
            error.help("part arms with `,`, or put a choice in brackets: `(A | B)`")
        }
        Kind::Punct('@') => error.help("`@at` starts an arm; a symbol's span is bound by `x@at:X`"),
        Kind::Group(Delimiter::Brace) => {
            let error = error.help("put `=>` before the action");
            let is_last = matches!(cursor.kind(1), Kind::End | Kind::Punct(','));
            if is_last { error } else { with_foreign_hint(cursor, error) }
        }
        _ => with_foreign_hint(cursor, error),
    }
}

/// Steps past the rest of an arm that has a mistake.
pub fn skip_arm(cursor: &mut Cursor) {
    // A comma does not end the arm if a `>` soon shows that it parted template arguments.
    const ARGUMENT_TOKENS: usize = 32;
    let mut ahead = 0;
    let mut end = None;
    loop {
        match cursor.kind(ahead) {
            Kind::Punct('=') if cursor.is_punct(ahead + 1, '>') => break,
            Kind::Punct('>') if ahead > 0 && !cursor.is_punct(ahead - 1, '-') => end = None,
            Kind::Punct('<') if end.is_some() => break,
            Kind::Punct(',') => end = end.or(Some(ahead + 1)),
            Kind::End => break,
            _ if end.is_some_and(|end| ahead > end + ARGUMENT_TOKENS) => break,
            _ => {}
        }
        ahead += 1;
    }
    cursor.position += end.unwrap_or(ahead);
    if end.is_none() && cursor.eat_pair('=', '>') {
        // The arm is already reported, so a missing action needs no second error.
        let _ = rust::action(cursor);
        cursor.eat(',');
    }
}
