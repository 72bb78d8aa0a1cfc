//! Declares the tokens: those of the built-in lexer, or those of an `extern` block.

use super::attributes::{Attributes, Host};
use super::options::Settings;
use super::scope::{Meaning, Scope, display, matcher};
use super::{twice, with_choices};
use crate::diagnostic::Diagnostic;
use crate::front::spec::{ExternToken, Input, TokenKind};
use crate::front::syntax::{self, ExternBlock, File, Lexeme, Name, Symbol};
use crate::grammar::TokenId;
use crate::lexer::{Definition, Matcher, ModeChange, Pattern};
use crate::machine::tables::{Insertion, Word};
use indexmap::IndexSet;
use quote::quote;

pub fn declare(file: &File, settings: &Settings, scope: &mut Scope) -> Input {
    let Some(block) = file.externs.first() else { return built_in(file, settings, scope) };
    for second in &file.externs[1..] {
        scope.report.add(twice("extern", "declared", second.site, block.site));
        second.tokens.iter().for_each(|token| scope.declare_broken(&token.symbol));
    }
    let lexemes = file
        .lexemes
        .iter()
        .map(|lexeme| (lexeme.site, if lexeme.name.is_some() { "token" } else { "skip" }));
    for (site, word) in lexemes.chain(settings.ignore_case_site.map(|site| (site, "ignore_case"))) {
        let message =
            format!("`{word}` is for the built-in lexer, and this grammar has `extern` tokens");
        scope.report.error(site, message);
    }
    for name in file.lexemes.iter().filter_map(|lexeme| lexeme.name.clone()) {
        scope.declare_broken(&Symbol::Name(name));
    }
    extern_block(block, scope)
}

fn extern_block(block: &ExternBlock, scope: &mut Scope) -> Input {
    let allows_unused =
        Attributes::read(&block.attributes, Host::Other, scope.report).allows_unused;
    for token in &block.tokens {
        if let Some(token) = extern_token(token, scope) {
            scope.used[token.index()] |= allows_unused;
        }
    }
    let token_type = block.token_type.clone().unwrap_or_else(|| quote!(()));
    Input::Extern { token_type, lex_error: None }
}

fn extern_token(token: &syntax::ExternToken, scope: &mut Scope) -> Option<TokenId> {
    let attributes = Attributes::read(&token.attributes, Host::ExternToken, scope.report);
    let site = token.symbol.site();
    let (literal, shown) = match &token.symbol {
        Symbol::Name(name) => {
            scope.declare(name, Meaning::Token(scope.next_token())).then_some(())?;
            (None, name.text.clone())
        }
        Symbol::Text(text) if text.is_regex => {
            scope
                .report
                .error(site, "an `extern` token is called by a literal or a name, not a regex");
            scope.declare_broken(&token.symbol);
            return None;
        }
        Symbol::Text(text) => {
            if let Some(Meaning::Token(first)) = scope.find_text(text) {
                let first = scope.tokens[first.index()].origin.site;
                let help = "join the patterns with `|`";
                scope.report.add(twice(&text.spelling, "declared", site, first).help(help));
                return None;
            }
            scope.check_text(text);
            (Some(text), display(text))
        }
    };
    if attributes.placeholder_value.is_some() && token.value.is_none() {
        scope.report.error(site, "this token has no value, so it needs no `#[placeholder]`");
    }
    let insertion = match (&token.value, &attributes.placeholder_value) {
        (Some(_), None) => Insertion::Impossible,
        (Some(_), Some(_)) if literal.is_none() => Insertion::Invented,
        _ => Insertion::Fixed,
    };
    let kind = TokenKind::Extern(Box::new(ExternToken {
        pattern: token.pattern.clone(),
        guard: token.guard.clone(),
        value: attributes.linted(token.value.as_ref()),
        literal: literal.map(|text| text.value.clone()),
        placeholder: attributes.placeholder_value,
    }));
    let word = Word::new(attributes.name.unwrap_or(shown), insertion);
    let id = scope.add_token(token.symbol.spelling(), word, site, kind);
    scope.used[id.index()] |= attributes.allows_unused;
    if let Some(text) = literal {
        scope.declare_text(text, id);
    }
    Some(id)
}

fn built_in(file: &File, settings: &Settings, scope: &mut Scope) -> Input {
    let read = |lexeme: &Lexeme| {
        let place = if lexeme.name.is_some() { Host::Token } else { Host::Skip };
        Attributes::read(&lexeme.attributes, place, scope.report)
    };
    let attributes: Vec<Attributes> = file.lexemes.iter().map(read).collect();
    let mut modes = IndexSet::new();
    modes.insert("default");
    for item in &attributes {
        for mode in &item.modes {
            modes.insert(&*mode.text);
        }
    }
    if scope.report.diagnostics.is_empty() {
        check_modes(&attributes, &modes, scope);
    }

    let (mut patterns, mut scanners) = (Vec::<Pattern>::new(), Vec::new());
    for (lexeme, attributes) in file.lexemes.iter().zip(&attributes) {
        let Some(mut pattern) = pattern(lexeme, attributes, &modes, scope) else {
            lexeme.name.iter().for_each(|name| scope.declare_broken(&Symbol::Name(name.clone())));
            continue;
        };
        if let Some(name) = &lexeme.name {
            let Some(token) = token(name, lexeme, attributes, scope) else { continue };
            pattern.token = Some(token);
            // Such a token is there to give way to its bare opener, which is a token of its own.
            let yields_to_literal = pattern.soft && lexeme.scanner.is_some() && file.mentions(name);
            if !yields_to_literal && is_what_its_literal_means(&pattern, lexeme, &patterns, scope) {
                scope.declare_text(&lexeme.text, token);
            }
        }
        pattern.scanner = lexeme.scanner.as_ref().map(|_| scanners.len());
        scanners.extend(lexeme.scanner.clone());
        patterns.push(pattern);
    }
    let modes = modes.into_iter().map(str::to_owned).collect();
    let lexer = Definition {
        site: settings.name_site,
        modes,
        patterns,
        ignore_case: settings.options.ignore_case,
    };
    Input::Text { lexer, scanners }
}

/// A literal in an arm means the token that the default mode makes of that text.
fn is_what_its_literal_means(
    new: &Pattern,
    lexeme: &Lexeme,
    earlier: &[Pattern],
    scope: &Scope,
) -> bool {
    if !matches!(new.matcher, Matcher::Literal(_)) || !new.modes.contains(&0) {
        return false;
    }
    let Some(Meaning::Token(rival)) = scope.find_text(&lexeme.text) else { return true };
    earlier.iter().any(|pattern| pattern.token == Some(rival) && pattern.priority < new.priority)
}

/// A mode is declared by its use, so a misspelling shows as a `push` without a `mode`, or the
/// other way round.
fn check_modes(attributes: &[Attributes], modes: &IndexSet<&str>, scope: &mut Scope) {
    let pushes: Vec<&Name> = attributes.iter().filter_map(|item| item.push.as_ref()).collect();
    let known: Vec<&str> = modes.iter().copied().collect();
    for push in pushes.iter().filter(|push| !modes.contains(&*push.text)) {
        let message = format!("no `token` or `skip` is in a mode named `{}`", push.text);
        scope.report.add(with_choices(Diagnostic::error(push.site, message), &push.text, &known));
    }
    let mut entered: IndexSet<&str> = pushes.iter().map(|push| &*push.text).collect();
    entered.insert("default");
    let mut reported = IndexSet::new();
    for item in attributes.iter().filter(|item| !item.allows_unused && !scope.allows_unused) {
        for mode in item.modes.iter().filter(|mode| !entered.contains(&*mode.text)) {
            if reported.insert(&*mode.text) {
                let help = match syntax::suggest(&mode.text, entered.iter().copied()) {
                    Some(guess) => format!("did you mean `{guess}`?"),
                    None => format!("put `#[push({})]` on the token that starts it", mode.text),
                };
                let message = format!("mode `{}` is never entered", mode.text);
                scope.warnings.push(Diagnostic::warning(mode.site, message).help(help));
            }
        }
    }
}

fn pattern(
    lexeme: &Lexeme,
    attributes: &Attributes,
    modes: &IndexSet<&str>,
    scope: &mut Scope,
) -> Option<Pattern> {
    let text = &lexeme.text;
    if !scope.check_text(text) || !lexeme.close.iter().all(|close| scope.check_text(close)) {
        return None;
    }
    if let (Some(site), None) = (attributes.nested, &lexeme.close) {
        scope
            .report
            .error(site, "`#[nested]` needs a pair of delimiters, as in `\"/*\" .. \"*/\"`");
    }
    if let (Some(site), Some(_)) = (attributes.pop, &attributes.push) {
        scope.report.error(site, "a token cannot both `#[push]` and `#[pop]`");
    }
    let mode = |name: &Name| modes.get_index_of(&*name.text);
    let mut own_modes: Vec<usize> = attributes.modes.iter().filter_map(mode).collect();
    own_modes.sort_unstable();
    own_modes.dedup();
    let push = attributes.push.as_ref().and_then(mode).map(ModeChange::Push);
    Some(Pattern {
        site: text.site,
        name: match &lexeme.name {
            Some(name) => name.text.clone(),
            None => format!("skip {}", text.spelling),
        },
        token: None,
        matcher: match &lexeme.close {
            Some(close) => Matcher::Delimited {
                open: text.value.clone(),
                close: close.value.clone(),
                nested: attributes.nested.is_some(),
            },
            None => matcher(text),
        },
        modes: if own_modes.is_empty() { vec![0] } else { own_modes },
        change: push.or(attributes.pop.map(|_| ModeChange::Pop)),
        priority: attributes.priority,
        soft: attributes.soft,
        scanner: None,
        is_quiet: attributes.allows_unused || scope.allows_unused,
        placeholder: attributes
            .placeholder_text
            .as_ref()
            .map(|text| (text.value.clone(), text.site)),
    })
}

fn token(
    name: &Name,
    lexeme: &Lexeme,
    attributes: &Attributes,
    scope: &mut Scope,
) -> Option<TokenId> {
    if !scope.declare(name, Meaning::Token(scope.next_token())) {
        return None;
    }
    let kind = match attributes.linted(lexeme.value.as_ref()) {
        Some((ty, action)) => TokenKind::Converted { ty, pattern: lexeme.binding.clone(), action },
        None if lexeme.close.is_some() || lexeme.scanner.is_some() => {
            TokenKind::Text { fixed: None }
        }
        None => TokenKind::Text { fixed: scope.fixed_text(&lexeme.text) },
    };
    let is_literal = !lexeme.text.is_regex && lexeme.close.is_none() && lexeme.scanner.is_none();
    let word = Word {
        name: attributes.name.clone().unwrap_or_else(|| name.text.clone()),
        literal: (is_literal && attributes.name.is_none()).then(|| display(&lexeme.text)),
        insertion: if is_literal { Insertion::Fixed } else { Insertion::Invented },
    };
    let token = scope.add_token(&name.text, word, name.site, kind);
    let changes_mode = attributes.push.is_some() || attributes.pop.is_some();
    scope.used[token.index()] |= attributes.allows_unused || changes_mode;
    Some(token)
}

/// Warns of a literal that is surely a regex without its `r`, and so would silently never match.
pub fn unmarked_regex(pattern: &Pattern) -> Option<Diagnostic> {
    const SIGNS: [&str; 10] =
        ["[a-z", "[A-Z", "[0-9", "a-z]", "A-Z]", "0-9]", r"\s+", r"\s*", r"\d+", r"\w+"];
    let Matcher::Literal(text) = &pattern.matcher else { return None };
    let repeats_class = text.len() > "[]+".len()
        && text.starts_with('[')
        && (text.ends_with("]+") || text.ends_with("]*"));
    (repeats_class || SIGNS.iter().any(|sign| text.contains(sign))).then(|| {
        Diagnostic::warning(pattern.site, "this is a literal, so it matches only this very text")
            .help("a regex is a raw string: `r\"...\"`")
            .help("if the literal is meant, put `#[allow(unused)]` on the struct")
    })
}
