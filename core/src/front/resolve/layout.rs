//! Declares the tokens of `layout`, and looks up its brackets.

use super::attributes::{Attributes, Host};
use super::scope::{Meaning, Scope};
use super::twice;
use crate::diagnostic::Diagnostic;
use crate::front::spec::TokenKind;
use crate::front::syntax::{self, File, Symbol};
use crate::grammar::TokenId;
use crate::lexer::{Definition, Layout, Matcher, Pattern};
use crate::machine::tables::{Form, Insertion, Word};

/// Each key, with what messages call its token and with that token's form.
const TOKENS: [(&str, &str, Form); 3] = [
    ("newline", "end of line", Form::EndOfLine),
    ("indent", "indent", Form::Indentation),
    ("dedent", "dedent", Form::Indentation),
];

pub fn declare(file: &File, lexer: &mut Definition, scope: &mut Scope) {
    let Some((layout, others)) = file.layouts.split_first() else { return };
    for second in others {
        scope.report.add(twice("layout", "declared", second.site, layout.site));
        second.tokens.iter().for_each(|it| scope.declare_broken(&Symbol::Name(it.1.clone())));
    }
    let allows_unused =
        Attributes::read(&layout.attributes, Host::Other, scope.report).allows_unused;
    let earlier = scope.report.diagnostics.len();
    let [newline, indent, dedent] =
        TOKENS.map(|(key, shown, form)| token(layout, key, shown, form, scope));
    [newline, indent, dedent]
        .iter()
        .flatten()
        .for_each(|it| scope.used[it.index()] |= allows_unused);
    let is_sound = !layout.has_errors && scope.report.diagnostics.len() == earlier;
    if is_sound && newline.is_none() {
        let error = Diagnostic::error(layout.site, "`layout` needs a `newline`");
        scope.report.add(error.help("add `newline = NEWLINE,` to declare that token"));
    } else if is_sound && indent.is_some() != dedent.is_some() {
        let help =
            if indent.is_some() { "add `dedent = DEDENT,`" } else { "add `indent = INDENT,`" };
        scope
            .report
            .add(Diagnostic::error(layout.site, "`indent` and `dedent` come together").help(help));
    }
    let Some(newline) = newline else { return };
    for line_break in ["\n", "\r\n", "\r"] {
        let (name, matcher) =
            (scope.tokens[newline.index()].name.clone(), Matcher::Literal(line_break.into()));
        lexer.patterns.push(Pattern {
            is_quiet: true,
            ..Pattern::plain(layout.site, name, Some(newline), matcher)
        });
    }
    lexer.layout = Some(Layout { newline, blocks: indent.zip(dedent), brackets: Vec::new() });
}

fn token(
    layout: &syntax::Layout,
    key: &str,
    shown: &str,
    form: Form,
    scope: &mut Scope,
) -> Option<TokenId> {
    let mut entries = layout.tokens.iter().filter(|entry| entry.0.text == key);
    let (first, name) = entries.next()?;
    for (second, name) in entries {
        scope.report.add(twice(key, "given", second.site, first.site));
        scope.declare_broken(&Symbol::Name(name.clone()));
    }
    let word = Word { shown: Some(shown.into()), form, ..Word::new(&name.text, Insertion::Fixed) };
    let is_new = scope.declare(name, Meaning::Token(scope.next_token()));
    is_new.then(|| scope.add_token(&name.text, word, name.site, TokenKind::Text { fixed: None }))
}

/// This comes after the arms, so that their literals keep their order.
pub fn resolve_brackets(file: &File, lexer: &mut Definition, scope: &mut Scope) {
    let (Some(written), Some(mut layout)) = (file.layouts.first(), lexer.layout.take()) else {
        return;
    };
    let mut bracket = |symbol: &Symbol| {
        let meaning = match symbol {
            Symbol::Name(name) => scope.use_name(name, &[]),
            Symbol::Text(text) => scope.use_text(text),
        };
        let fault = match meaning {
            Meaning::Skip | Meaning::Broken => return None,
            Meaning::Rule(_) => "is a rule",
            Meaning::Token(token) if layout.names(token) => "is made by `layout`",
            Meaning::Token(token) if lexer.families.iter().any(|it| it.contains(&token)) => {
                "depends on the parser's state"
            }
            Meaning::Token(token)
                if matches!(scope.tokens[token.index()].kind, TokenKind::Error) =>
            {
                "is no token"
            }
            Meaning::Token(token) => return Some(token),
        };
        scope.report.error(
            symbol.site(),
            format!("`{}` {fault}, so it cannot be a bracket", symbol.spelling()),
        );
        None
    };
    let pairs =
        written.brackets.iter().filter_map(|[opener, closer]| bracket(opener).zip(bracket(closer)));
    layout.brackets = pairs.collect();
    lexer.layout = Some(layout);
}
