//! The symbols of an arm, and their bindings.

use super::attributes::{gap_attributes, is_at_gap_attribute};
use super::cursor::Kind;

use super::rust::{binding_pattern, is_keyword};
use super::{
    Binding, Cursor, FlagArgument, MAX_NESTING, Name, Parsed, Part, Symbol, Term, TermKind,
};
use crate::diagnostic::Diagnostic;
use crate::front::spec::GapRule;
use proc_macro2::{Delimiter, TokenTree};

pub fn starts_term(cursor: &Cursor) -> bool {
    matches!(
        cursor.kind(0),
        Kind::Word(_)
            | Kind::Literal
            | Kind::Group(Delimiter::Parenthesis | Delimiter::None)
            | Kind::Punct('!')
    ) || is_at_gap_attribute(cursor)
}

/// How many tokens the pattern has, if a binding starts here.
fn pattern_length(cursor: &Cursor) -> Option<usize> {
    let length = match cursor.kind(0) {
        Kind::Word(word) if word == "mut" && cursor.word(1).is_some() => 2,
        Kind::Word(_) | Kind::Group(Delimiter::Parenthesis | Delimiter::None) => 1,
        _ => return None,
    };
    let colon = if cursor.is_punct(length, '@') { length + 2 } else { length };
    (cursor.is_punct(colon, ':') && !cursor.is_punct(colon + 1, ':')).then_some(length)
}

/// `pattern [@span] :`, if that comes next.
pub fn binding(cursor: &mut Cursor) -> Parsed<Option<Binding>> {
    let Some(length) = pattern_length(cursor) else { return Ok(None) };
    let start = cursor.position;
    cursor.position += length - 1;
    let (pattern, names) = match cursor.tree() {
        Some(TokenTree::Group(group)) => {
            let (pattern, variables) = binding_pattern(group);
            cursor.position += 1;
            (Some(pattern), variables.into_iter().map(|name| cursor.report.name(name)).collect())
        }
        _ if length == 1 && cursor.word(0) == Some("_") => {
            cursor.position += 1;
            (None, Vec::new())
        }
        _ => {
            let name = variable(cursor)?;
            (Some(cursor.since(start)), vec![name])
        }
    };
    let span = if cursor.eat('@') { Some(variable(cursor)?) } else { None };
    let site = cursor.site_from(start);
    cursor.position += 1;
    Ok(Some(Binding { site, pattern, names, span }))
}

pub fn variable(cursor: &mut Cursor) -> Parsed<Name> {
    let is_keyword = cursor.word(0).is_some_and(is_keyword);
    let name = cursor.name("a variable's name")?;
    if is_keyword {
        let message = format!("`{}` is a keyword, so it cannot name a variable", name.text);
        return Err(Diagnostic::error(name.site, message));
    }
    Ok(name)
}

/// The next symbol of an arm, with its binding. `gaps` are attributes that have been read already, and
/// that wait for a symbol.
pub fn part(cursor: &mut Cursor, gaps: &mut GapRule) -> Parsed<Part> {
    nested_part(cursor, gaps, 0).map(|(part, _)| part)
}

/// Also gives the term's height.
fn nested_part(cursor: &mut Cursor, gaps: &mut GapRule, depth: usize) -> Parsed<(Part, usize)> {
    gap_attributes(cursor, gaps)?;
    let start = cursor.position;
    if cursor.eat('!') {
        let (inner, height) = attributed_atom(cursor, depth + 1)?;
        let term = Term::new(cursor.site_from(start), TermKind::Not(Box::new(inner)));
        if matches!(cursor.kind(0), Kind::Punct('?' | '*' | '+')) {
            return Err(Diagnostic::error(
                term.site,
                "`!` matches nothing, so it cannot be optional or repeated",
            ));
        }
        if *gaps != GapRule::default() && !starts_term(cursor) {
            return Err(cursor.expected("a symbol for the gap attribute"));
        }
        return Ok((Part { binding: None, term }, height + 1));
    }
    let binding = binding(cursor)?;
    if binding.is_some() && is_at_gap_attribute(cursor) {
        return Err(Diagnostic::error(
            cursor.next_site(),
            "a gap attribute stands before the binding",
        ));
    } else if let Some(binding) = binding.as_ref().filter(|_| cursor.is_punct(0, '!')) {
        return Err(Diagnostic::error(
            binding.site,
            "`!` matches nothing, so it has no value to bind",
        ));
    }
    let (term, height) = nested_term(cursor, depth)?;
    if let (Some(outer), Some(inner)) = (&binding, term.first_binding()) {
        return Err(Diagnostic::error(
            inner.site,
            "this binding lies inside a symbol that is bound as a whole",
        )
        .label(outer.site, "the whole is bound here")
        .help("keep one of the two"));
    }
    Ok((Part { binding, term: Term { gaps: std::mem::take(gaps), ..term } }, height))
}

/// A separator, or what follows `!`. Neither has a value.
fn attributed_atom(cursor: &mut Cursor, depth: usize) -> Parsed<(Term, usize)> {
    let mut gaps = GapRule::default();
    gap_attributes(cursor, &mut gaps)?;
    let (term, height) = atom(cursor, depth)?;
    refuse_bindings(&term, "a separator, or what follows `!`, cannot be bound")?;
    Ok((Term { gaps, ..term }, height))
}

fn refuse_bindings(term: &Term, message: &str) -> Parsed<()> {
    term.first_binding().map_or(Ok(()), |binding| Err(Diagnostic::error(binding.site, message)))
}

/// Also gives the term's height. Operators add to that without any recursion here.
fn nested_term(cursor: &mut Cursor, depth: usize) -> Parsed<(Term, usize)> {
    cursor.open_fragment();
    let start = cursor.position;
    let (mut term, mut height) = atom(cursor, depth)?;
    while let &Kind::Punct(operator @ ('?' | '*' | '+')) = cursor.kind(0) {
        cursor.position += 1;
        let item = Box::new(term);
        let may_be_empty = operator == '*';
        let kind = if operator == '?' {
            TermKind::Optional(item)
        } else if cursor.eat(operator) {
            let trailing = cursor.eat('?');
            if !starts_term(cursor) {
                return Err(cursor.expected("a separator"));
            }
            let (separator, separator_height) = attributed_atom(cursor, depth + 1)?;
            height = height.max(separator_height);
            TermKind::List { item, separator: Some(Box::new(separator)), may_be_empty, trailing }
        } else {
            TermKind::List { item, separator: None, may_be_empty, trailing: false }
        };
        term = Term::new(cursor.site_from(start), kind);
        height += 1;
        check_depth(cursor, depth + height)?;
    }
    Ok((term, height))
}

fn check_depth(cursor: &mut Cursor, depth: usize) -> Parsed<()> {
    if depth <= MAX_NESTING {
        return Ok(());
    }
    let message = format!("symbols are nested more than {MAX_NESTING} deep here");
    Err(Diagnostic::error(cursor.next_site(), message).help("move a part into a rule of its own"))
}

fn atom(cursor: &mut Cursor, depth: usize) -> Parsed<(Term, usize)> {
    check_depth(cursor, depth)?;
    let start = cursor.position;
    let mut height = 0;
    let kind = if let Some(mut inner) = cursor.enter(Delimiter::Parenthesis) {
        let alternatives = match inner.at_end() {
            true => vec![Vec::new()],
            false => alternatives(&mut inner, depth + 1, &mut height)?,
        };
        if inner.is_pair(0, '=', '>') {
            let help = "a group has no action; move it into a rule, perhaps an `#[inline]` one";
            return Err(inner.expected("a symbol, `|` or `)`").help(help));
        }
        inner.expect_end("a symbol, `|` or `)`")?;
        TermKind::Group(alternatives)
    } else {
        match cursor.symbol("a symbol").map_err(|error| with_foreign_hint(cursor, error))? {
            Symbol::Name(name) if cursor.eat('<') => {
                let (terms, flags) = arguments(cursor, depth + 1, &mut height)?;
                TermKind::Instance(name, terms, flags)
            }
            symbol => return Ok((Term::new(symbol.site(), TermKind::Symbol(symbol)), 0)),
        }
    };
    Ok((Term::new(cursor.site_from(start), kind), height + 1))
}

/// `A B | C`
fn alternatives(cursor: &mut Cursor, depth: usize, height: &mut usize) -> Parsed<Vec<Vec<Term>>> {
    let mut alternatives = Vec::new();
    while alternatives.is_empty() || cursor.eat('|') {
        let (mut sequence, mut gaps) = (Vec::new(), GapRule::default());
        while sequence.is_empty() || starts_term(cursor) {
            let (Part { binding, term }, term_height) = nested_part(cursor, &mut gaps, depth)?;
            *height = term_height.max(*height);
            sequence.push(Term { binding, ..term });
        }
        alternatives.push(sequence);
    }
    Ok(alternatives)
}

/// The arguments of a template and the changes of flags, up to and including the `>`.
fn arguments(
    cursor: &mut Cursor,
    depth: usize,
    height: &mut usize,
) -> Parsed<(Vec<Term>, Vec<FlagArgument>)> {
    let (mut arguments, mut flags) = (Vec::new(), Vec::new());
    loop {
        let (start, is_set) = (cursor.position, cursor.eat('+'));
        if is_set || cursor.eat('-') {
            flags.push(FlagArgument { is_set, name: cursor.name("a flag's name")? });
        } else if flags.is_empty() {
            let mut alternatives = alternatives(cursor, depth, height)?;
            let argument = match alternatives.as_mut_slice() {
                [only] if only.len() == 1 => only.remove(0),
                _ => Term::new(cursor.site_from(start), TermKind::Group(alternatives)),
            };
            refuse_bindings(&argument, "a symbol inside a template argument cannot be bound")
                .map_err(|error| error.help("bind the whole, as in `x:list<X>`"))?;
            arguments.push(argument);
        } else {
            return Err(cursor
                .expected("`+` or `-`")
                .help("flags come after the arguments: `list<expr, +A>`"));
        }
        let has_comma = cursor.eat(',');
        if cursor.eat('>') {
            return Ok((arguments, flags));
        } else if !has_comma {
            return Err(cursor.expected("`,` or `>`"));
        }
    }
}

/// Adds how to spell here what other parser generators spell with the token at the cursor.
pub fn with_foreign_hint(cursor: &Cursor, error: Diagnostic) -> Diagnostic {
    let hint = match cursor.kind(0) {
        Kind::Group(Delimiter::Bracket) => "an optional part is written `(A B)?`",
        Kind::Punct('<') => "a symbol is bound as `name:X`",
        Kind::Punct('-') if cursor.is_punct(1, '>') => "an action follows `=>`",
        Kind::Punct('%') if cursor.word(1) == Some("empty") => "the empty sequence is written `()`",
        Kind::Punct('%') if cursor.word(1) == Some("prec") => "put `#[prec(NAME)]` before the arm",
        Kind::Punct('%') => "a list with separators is written `X ** SEP` or `X ++ SEP`",
        Kind::Punct('#') => {
            "only a gap attribute goes before a symbol, and any other before its arm"
        }
        Kind::Punct('.') if cursor.is_punct(1, '.') => {
            "a range of characters is a regex: `r\"[a-z]\"`"
        }
        Kind::Punct(';') => "part arms with `,`; to match a semicolon, quote it: `\";\"`",

        Kind::Group(Delimiter::Brace) => {
            "for an action in the middle of an arm, put a marker rule there: \
             `rule marker { () => action }`"
        }
        Kind::Punct(punct) if !cursor.is_pair(0, '=', '>') && !"?*+|@".contains(*punct) => {
            return error.help(format!("to match `{punct}`, quote it: `\"{punct}\"`"));
        }
        _ => return error,
    };
    error.help(hint)
}
