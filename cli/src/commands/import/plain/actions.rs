//! The actions of a grmtools file, with `$1`, `$span` and `$lexer` replaced.

use super::Import;
use crate::commands::import::code::Code;
use crate::text::Names;
use sentential_core::grammar::{ProductionId, Symbol};

/// An action in Rust, and the variables that it needs.
#[derive(Default)]
pub struct Action {
    /// For each symbol, what goes before its colon.
    pub bindings: Vec<String>,
    pub whole: Option<String>,
    pub code: String,
    pub has_lexeme: bool,
    pub needs_input: bool,
    /// Whether it still uses `$lexer`.
    pub has_lexer: bool,
}

impl Import<'_> {
    /// `None` unless the production has an action and its rule a type.
    pub fn action(&self, id: ProductionId) -> Option<Action> {
        let production = self.model.grammar.production(id);
        let ty = self.rule_type(production.rule)?;
        let original = &self.source.text[self.details()?.productions[id.index()].action.clone()?];
        let (code, mut taken) = (Code::of(original), Names::default());
        taken.reserve(code.indices().filter(|&it| !code.follows(it, "$")).map(|it| code.get(it)));
        let (whole, lexer) = (taken.claim("at"), taken.claim("lexer"));
        let mut action = Action::default();
        let mut text = original.replace("$$", "\0");
        action.whole = text.contains("$span").then(|| whole.clone());
        text = text.replace("$span", &whole).replace("$lexer", &lexer);
        // Each variable, with the place of its symbol. `$12` is replaced before `$1`.
        let mut variables = Vec::new();
        action.bindings = vec![String::new(); production.symbols.len()];
        for (place, symbol) in production.symbols.iter().enumerate().rev() {
            let reference = format!("${}", place + 1);
            if text.contains(&reference) {
                let is_token = matches!(symbol, Symbol::Token(_));
                let name =
                    taken.claim(&format!("{}{}", if is_token { "at" } else { "v" }, place + 1));
                let value = if is_token { format!("Lexeme::at({name})") } else { name.clone() };
                text = text.replace(&reference, &value);
                action.bindings[place] = if is_token { format!("_@{name}") } else { name.clone() };
                action.has_lexeme |= is_token;
                variables.push((name, place));
            }
        }
        let last = production.symbols.len().checked_sub(1);
        variables.push((whole, last.filter(|&last| last == 0).unwrap_or(usize::MAX)));
        let text = text.replace('\0', "$");
        let text =
            with_texts(&text, &lexer, &variables, &production.symbols, &mut action, &mut taken);
        let mut statements = Vec::new();
        let text = self.header(&[]).through_self(&text, |_| false, &mut statements);
        let code = Code::of(&text);
        action.has_lexer = code.mentions(&lexer);
        let inside = text[1..text.len() - 1].trim();
        action.code = if code.contains("?") || code.contains("return") {
            Code::of(&code.block(&statements)).as_call(ty)
        } else if inside.is_empty() {
            "()".to_owned()
        } else if statements.is_empty() && !inside.contains([';', '\n', '{', '/']) {
            inside.to_owned()
        } else {
            code.block(&statements)
        };
        Some(action)
    }
}

/// Replaces each `$lexer.span_str(span)`: by a token's text if the span is all of that token,
/// and otherwise by a slice of the input.
fn with_texts(
    text: &str,
    lexer: &str,
    variables: &[(String, usize)],
    symbols: &[Symbol],
    action: &mut Action,
    taken: &mut Names,
) -> String {
    let (code, mut edits) = (Code::of(text), Vec::new());
    let places = |code: &Code| {
        let mut places =
            Vec::from_iter(variables.iter().filter(|it| code.mentions(&it.0)).map(|it| it.1));
        places.dedup();
        places
    };
    for at in code.find(&format!("{lexer} . span_str (")) {
        let end = code.after(at + 3);
        let last = end - 1 - usize::from(code.follows(end - 1, ","));
        let is_whole = code.follows(last, ". span ( )")
            || action.whole.as_deref() == Some(code.slice(at + 4..last));
        let near = places(&Code::of(code.slice(at + 3..end)));
        let (opener, closer) = match if near.is_empty() { places(&code) } else { near }[..] {
            [place] if is_whole && matches!(symbols.get(place), Some(Symbol::Token(_))) => {
                let binding = &mut action.bindings[place];
                if binding.is_empty() || binding.starts_with('_') {
                    *binding = taken.claim(&format!("text{}", place + 1))
                        + binding.trim_start_matches('_');
                }
                ("(", format!(", {}).1", binding.split('@').next().unwrap_or_default()))
            }
            _ => {
                action.needs_input = true;
                ("(&self.input[", "])".to_owned())
            }
        };
        edits.extend([(at..at + 4, opener.to_owned()), (last..end, closer)]);
    }
    edits.sort_by_key(|edit| edit.0.start);
    code.edited(edits)
}
