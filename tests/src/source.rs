//! Writes a plain grammar as a `grammar!` call whose actions print the parse tree, and works out
//! what they must print.

use crate::notation::{overridden_precedence, precedence_lines};
use sentential_core::grammar::{Grammar, Prefer, ProductionId, RuleId, Symbol, TokenId};
use sentential_core::lr::{Action, RunError, Table};
use std::fmt::Write;
use std::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// Every action takes the values of its rules.
    Plain,
    /// Rules have two types, and arms differ in what they bind, to reach more of the code generator.
    Varied,
}

impl Style {
    fn binds_own_span(self, production: ProductionId) -> bool {
        self == Self::Varied && production.index() % 3 != 1
    }

    fn binds_span(self, production: ProductionId, position: usize) -> bool {
        self == Self::Varied && (production.index() + position).is_multiple_of(4)
    }

    fn binds_value(self, production: ProductionId, position: usize, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Rule(_))
            || self == Self::Varied && (production.index() + position) % 3 == 2
    }

    fn rule_type(self, rule: RuleId) -> &'static str {
        if self == Self::Varied && rule.index() % 2 == 1 { "Box<str>" } else { "String" }
    }
}

/// The value of a production, which the actions call.
pub fn node(production: usize, parts: &[&str]) -> String {
    format!("{production}({})", parts.join(" "))
}

/// The value of a span, which the actions call.
pub fn place(span: impl Into<Range<usize>>) -> String {
    format!("{:?}", span.into())
}

/// The tokens that can occur in an input. The others only name a precedence.
pub fn used_tokens(grammar: &Grammar) -> Vec<TokenId> {
    let mut used = grammar.token_set();
    for symbol in grammar.productions().flat_map(|id| &grammar.production(id).symbols) {
        if let Symbol::Token(token) = symbol {
            used.insert(*token);
        }
    }
    used.iter().collect()
}

/// A call that declares `struct Parser`. Each token is the literal of its name, blanks are skipped,
/// and the rule with index `N` is `rN`.
pub fn macro_call(grammar: &Grammar, options: &str, style: Style) -> String {
    format!("sentential::grammar! {{\n{}}}\n", macro_input(grammar, options, style))
}

/// What stands between the braces of [`macro_call`].
pub fn macro_input(grammar: &Grammar, options: &str, style: Style) -> String {
    let used = used_tokens(grammar);
    let spell = |token: TokenId| match used.binary_search(&token) {
        Ok(_) => format!("{:?}", grammar.name(token)),
        Err(_) => format!("LEVEL_{}", token.index()),
    };
    let mut text = format!("#[parser({options})]\nstruct Parser;\nskip \" \";\n");
    for (keyword, tokens) in precedence_lines(grammar) {
        let names: Vec<String> = tokens.into_iter().map(spell).collect();
        _ = writeln!(text, "{keyword} {};", names.join(" "));
    }
    for rule in grammar.rules() {
        let visibility = if grammar.starts().contains(&rule) { "pub " } else { "" };
        _ = writeln!(text, "{visibility}rule r{} -> {} {{", rule.index(), style.rule_type(rule));
        for &production in grammar.alternatives(rule) {
            _ = writeln!(text, "    {},", arm(grammar, production, style, &spell));
        }
        text += "}\n";
    }
    text
}

fn arm(
    grammar: &Grammar,
    id: ProductionId,
    style: Style,
    spell: &dyn Fn(TokenId) -> String,
) -> String {
    let production = grammar.production(id);
    let (mut words, mut parts) = (Vec::new(), Vec::new());
    words.extend(
        overridden_precedence(grammar, id).map(|token| format!("#[prec({})]", spell(token))),
    );
    words.extend(production.prefer.map(|prefer| {
        format!("#[prefer({})]", if prefer == Prefer::Shift { "shift" } else { "reduce" })
    }));
    if style.binds_own_span(id) {
        words.push("@at".to_owned());
        parts.push("&place(at)".to_owned());
    }
    for (position, &symbol) in production.symbols.iter().enumerate() {
        let (value, span) =
            (style.binds_value(id, position, symbol), style.binds_span(id, position));
        let binding = match (value, span) {
            (true, true) => format!("v{position}@s{position}:"),
            (true, false) => format!("v{position}:"),
            (false, true) => format!("_@s{position}:"),
            (false, false) => String::new(),
        };
        let (name, borrow) = match symbol {
            Symbol::Token(token) => (spell(token), ""),
            Symbol::Rule(rule) => (format!("r{}", rule.index()), "&"),
        };
        words.push(binding + &name);
        parts.extend(value.then(|| format!("{borrow}v{position}")));
        parts.extend(span.then(|| format!("&place(s{position})")));
    }
    words.extend(production.symbols.is_empty().then(|| "()".to_owned()));
    let conversion = if style.rule_type(production.rule) == "String" { "" } else { ".into()" };
    format!("{} => node({}, &[{}]){conversion}", words.join(" "), id.index(), parts.join(", "))
}

/// Where each token lies when their names are joined by blanks, and then the end of that text.
pub fn spans(grammar: &Grammar, tokens: &[TokenId]) -> Vec<Range<usize>> {
    let mut spans: Vec<Range<usize>> = Vec::new();
    for &token in tokens {
        let start = spans.last().map_or(0, |last| last.end + 1);
        spans.push(start..start + grammar.name(token).len());
    }
    let end = spans.last().map_or(0, |last| last.end);
    spans.push(end..end);
    spans
}

/// What the actions give for `tokens`, found by running `table` and not the generated code.
pub fn value(
    table: &Table<'_>,
    style: Style,
    start: RuleId,
    tokens: &[TokenId],
) -> Result<String, RunError> {
    let (grammar, mut stack) = (table.grammar(), Vec::<(String, Range<usize>)>::new());
    let spans = spans(grammar, tokens);
    table.trace(start, tokens, |step| match step.action {
        Some(Action::Shift(_)) => {
            stack.push((
                grammar.name(tokens[step.position]).to_owned(),
                spans[step.position].clone(),
            ));
        }
        Some(Action::Reduce(id)) => {
            let children = stack.split_off(stack.len() - grammar.production(id).symbols.len());
            let end = spans[..step.position].last().map_or(0, |last| last.end);
            let first = children.iter().find(|(_, span)| !span.is_empty());
            let span = first.map_or(end, |(_, span)| span.start)..end;
            stack.push((reduce(grammar, style, id, children, span.clone()), span));
        }
        _ => {}
    })?;
    Ok(stack.remove(0).0)
}

fn reduce(
    grammar: &Grammar,
    style: Style,
    id: ProductionId,
    children: Vec<(String, Range<usize>)>,
    span: Range<usize>,
) -> String {
    let mut parts = Vec::from_iter(style.binds_own_span(id).then(|| place(span)));
    for (position, (value, span)) in children.into_iter().enumerate() {
        let symbol = grammar.production(id).symbols[position];
        parts.extend(style.binds_value(id, position, symbol).then_some(value));
        parts.extend(style.binds_span(id, position).then(|| place(span)));
    }
    node(id.index(), &parts.iter().map(String::as_str).collect::<Vec<_>>())
}
