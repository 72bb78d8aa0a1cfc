//! Declares the tokens and skips of the built-in lexer.

use super::attributes::{Attributes, Host};
use super::options::Settings;
use super::scope::{Meaning, Scope, display, form};
use super::with_choices;
use crate::diagnostic::Diagnostic;
use crate::front::spec::{SkipAction, TokenKind, UserCode};
use crate::front::syntax::{self, File, Lexeme, Name, Spelling, Symbol, Text};
use crate::grammar::TokenId;
use crate::lexer::{Definition, MAX_SKIP_ACTIONS, Matcher, ModeChange, Pattern};
use crate::machine::tables::{Form, Insertion, Word};
use indexmap::IndexSet;

pub fn declare(file: &File, settings: &Settings, scope: &mut Scope) -> (Definition, UserCode) {
    let read = |lexeme: &Lexeme| {
        let place = if lexeme.is_skip { Host::Skip } else { Host::Token };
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

    let (mut patterns, mut code) = (Vec::<Pattern>::new(), UserCode::default());
    for (lexeme, attributes) in file.lexemes.iter().zip(&attributes) {
        if !is_sound(lexeme, attributes, scope) {
            lexeme.name.iter().for_each(|name| scope.declare_broken(&Symbol::Name(name.clone())));
            continue;
        }
        let mut first = first_pattern(lexeme, attributes, &modes, scope);
        match &lexeme.name {
            Some(name) if lexeme.is_skip => _ = scope.declare(name, Meaning::Skip),
            Some(name) => match token(name, lexeme, attributes, scope) {
                None => continue,
                token => first.token = token,
            },
            None => {}
        }
        add_code(&mut first, lexeme, attributes, &mut code, scope);
        // Such a token is there to give way to its bare opener, which is a token of its own.
        let may_yield = first.soft && lexeme.scanner.is_some() || lexeme.guard.is_some();
        let yields_to_literal =
            may_yield && lexeme.name.as_ref().is_some_and(|it| file.mentions(it));
        for spelling @ Spelling { text, .. } in &lexeme.spellings {
            let (matcher, placeholder) =
                (matcher(spelling, attributes, scope), first.placeholder.take());
            let pattern = Pattern { site: text.site, matcher, placeholder, ..first.clone() };
            if let Some(token) = pattern.token
                && !yields_to_literal
                && is_what_its_literal_means(&pattern, text, &patterns, scope)
            {
                scope.declare_text(text, token);
            }
            patterns.push(pattern);
        }
    }
    let lexer = Definition {
        site: settings.name_site,
        modes: modes.into_iter().map(str::to_owned).collect(),
        patterns,
        ignore_case: settings.options.ignore_case,
        is_bytes: settings.bytes_site.is_some(),
        ..Definition::default()
    };
    (lexer, code)
}

fn add_code(
    pattern: &mut Pattern,
    lexeme: &Lexeme,
    attributes: &Attributes,
    code: &mut UserCode,
    scope: &mut Scope,
) {
    pattern.scanner = lexeme.scanner.as_ref().map(|_| code.scanners.len());
    code.scanners.extend(lexeme.scanner.clone());
    pattern.guard = lexeme.guard.as_ref().map(|_| code.guards.len());
    code.guards.extend(lexeme.guard.clone());
    let Some((_, action)) = lexeme.value.as_ref().filter(|_| lexeme.is_skip) else { return };
    if code.skip_actions.len() == MAX_SKIP_ACTIONS {
        scope.report.error(lexeme.site, format!("more than {MAX_SKIP_ACTIONS} skips have actions"));
    }
    pattern.action = Some(code.skip_actions.len());
    let binding = lexeme.binding.as_ref();
    code.skip_actions.push(SkipAction {
        pattern: binding.and_then(|binding| binding.pattern.clone()),
        span_binding: binding.and_then(|binding| Some(binding.span.as_ref()?.ident.clone())),
        action: attributes.with_lints(action),
    });
}

/// A literal in an arm means the token that the default mode makes of that text.
fn is_what_its_literal_means(
    new: &Pattern,
    text: &Text,
    earlier: &[Pattern],
    scope: &Scope,
) -> bool {
    if !matches!(new.matcher, Matcher::Literal(_)) || !new.modes.contains(&0) {
        return false;
    }
    let Some(Meaning::Token(rival)) = scope.find_text(text) else { return true };
    // Of two with one priority, the one with a guard is the exception.
    let claim = |pattern: &Pattern| (pattern.priority, pattern.guard.is_none());
    earlier.iter().any(|pattern| pattern.token == Some(rival) && claim(pattern) < claim(new))
}

/// A mode is declared by its use, so a misspelling shows as a `push` without a `mode`, or the
/// other way round.
fn check_modes(attributes: &[Attributes], modes: &IndexSet<&str>, scope: &mut Scope) {
    let pushes: Vec<&Name> = attributes.iter().filter_map(Attributes::entered_mode).collect();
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

/// Reports what is wrong with a declaration, and tells whether its patterns can be made anyway.
fn is_sound(lexeme: &Lexeme, attributes: &Attributes, scope: &mut Scope) -> bool {
    let mut texts = lexeme.spellings.iter().flat_map(|it| [&it.text].into_iter().chain(&it.close));
    if !texts.all(|text| scope.check_text(text)) {
        return false;
    }
    if let Some(site) =
        attributes.nested.filter(|_| lexeme.spellings.iter().all(|it| it.close.is_none()))
    {
        scope
            .report
            .error(site, "`#[nested]` needs a pair of delimiters, as in `\"/*\" .. \"*/\"`");
    }
    if let (Some(site), Some(_)) = (attributes.pop, &attributes.push) {
        scope.report.error(site, "a token cannot both `#[push]` and `#[pop]`");
    }
    if let Some(switch) = &attributes.switch
        && (attributes.pop.is_some() || attributes.push.is_some())
    {
        scope
            .report
            .error(switch.site, "a token with `#[switch]` cannot also `#[push]` or `#[pop]`");
    }
    true
}

fn matcher(Spelling { text, close }: &Spelling, attributes: &Attributes, scope: &Scope) -> Matcher {
    let Some(close) = close else { return scope.matcher(text) };
    let nested = attributes.nested.is_some();
    Matcher::Delimited { open: scope.content(text), close: scope.content(close), nested }
}

/// That of the first spelling, with no token and no code yet.
fn first_pattern(
    lexeme: &Lexeme,
    attributes: &Attributes,
    modes: &IndexSet<&str>,
    scope: &Scope,
) -> Pattern {
    let spelling @ Spelling { text, .. } = &lexeme.spellings[0];
    let mode = |name: &Name| modes.get_index_of(&*name.text);
    let mut own_modes: Vec<usize> = attributes.modes.iter().filter_map(mode).collect();
    own_modes.sort_unstable();
    own_modes.dedup();
    let push = attributes.push.as_ref().and_then(mode).map(ModeChange::Push);
    let switch = attributes.switch.as_ref().and_then(mode).map(ModeChange::Switch);
    let name = match &lexeme.name {
        Some(name) => name.text.clone(),
        None => format!("skip {}", text.spelling),
    };
    Pattern {
        declaration: Some(lexeme.site),
        modes: if own_modes.is_empty() { vec![0] } else { own_modes },
        change: push.or(switch).or(attributes.pop.map(|_| ModeChange::Pop)),
        priority: attributes.priority,
        soft: attributes.soft,
        is_quiet: attributes.allows_unused || scope.allows_unused,
        placeholder: attributes.placeholder_text.as_ref().map(|it| (scope.content(it), it.site)),
        ..Pattern::plain(text.site, name, None, matcher(spelling, attributes, scope))
    }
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
    let is_literal = lexeme.scanner.is_none()
        && lexeme.spellings.iter().all(|it| !it.text.is_regex && it.close.is_none());
    let only_text = match &lexeme.spellings[..] {
        [only] if is_literal => Some(&only.text),
        _ => None,
    };
    let pattern = lexeme.binding.as_ref().and_then(|binding| binding.pattern.clone());
    let kind = match attributes.linted(lexeme.value.as_ref()) {
        Some((ty, action)) => TokenKind::Converted { ty, pattern, action },
        None => TokenKind::Text { fixed: only_text.and_then(|text| scope.fixed_text(text)) },
    };
    // The first of several literals is the usual one, as `{` is beside `<%`.
    let literal = is_literal.then(|| &lexeme.spellings[0].text);
    let word = Word {
        name: attributes.name.clone().unwrap_or_else(|| name.text.clone()),
        shown: literal.filter(|_| attributes.name.is_none()).map(display),
        insertion: if is_literal { Insertion::Fixed } else { Insertion::Invented },
        form: literal.map_or(Form::Unknown, form),
    };
    let token = scope.add_token(&name.text, word, name.site, kind);
    let changes_mode = attributes.entered_mode().is_some() || attributes.pop.is_some();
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
