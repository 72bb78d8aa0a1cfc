//! The types, actions and programs of a grmtools file.

use super::Import;
use super::lrlex::Lexer;
use super::names::{Spellings, Token};
use crate::commands::import::code::{Code, identifier, snake_case};
use crate::commands::import::draft::{Draft, Place};
use crate::commands::import::header::{Header, Parameter};
use crate::read::bison::{Details, Grmtools};
use crate::text::{Names, as_word};
use sentential_core::grammar::{Grammar, ProductionId, RuleId, Symbol};

const CRATES: [&str; 3] = ["cfgrammar", "lrlex", "lrpar"];

const LEXEME: &str = "\
/// A token as the actions see it. One that recovery has inserted is an `Err`.
#[derive(Clone, Copy, Debug)]
pub struct Lexeme(sentential::Span);

impl Lexeme {
    fn at(span: sentential::Span) -> std::result::Result<Self, Self> {
        if span.start < span.end { Ok(Self(span)) } else { Err(Self(span)) }
    }

    pub fn span(&self) -> sentential::Span {
        self.0
    }
}";

/// An action in Rust, and the variables that it needs.
#[derive(Default)]
pub struct Action {
    /// For each symbol, what goes before its colon.
    pub bindings: Vec<String>,
    pub whole: Option<String>,
    pub code: String,
    has_lexeme: bool,
    needs_input: bool,
    /// Whether it still uses `$lexer`.
    pub has_lexer: bool,
}

/// Names the tokens after the rules of the lexer that have their names.
pub fn spellings(grammar: &Grammar, details: &Details, lexer: Option<&Lexer>) -> Spellings {
    let (mut taken, matched) = (Names::default(), super::names::matched_tokens(grammar));
    taken.reserve(["error"]);
    let rules = grammar.rules().map(|rule| taken.claim(&snake_case(grammar.name(rule)))).collect();
    let mut word = |name: &str| match as_word(name) {
        _ if identifier(name) == name => taken.claim(name),
        word => taken.claim(&identifier(&word.to_uppercase())),
    };
    let lexer_rules = lexer.map_or(&[][..], |lexer| &lexer.rules);
    let mut declarations = Vec::from_iter(lexer_rules.iter().map(|_| None));
    let mut tokens = vec![Token::default()];
    for (id, names) in grammar.tokens().zip(&details.tokens).skip(1) {
        let name = names.name.as_ref().or(names.literal.as_ref()).map_or("", String::as_str);
        let label = details.grmtools.as_ref().and_then(|it| it.labels.get(name)).cloned();
        let place = lexer_rules.iter().position(|rule| rule.name.as_deref() == Some(name));
        let (mut token, is_matched) = (Token::default(), matched.contains(id));
        match lexer.zip(place) {
            Some((lexer, place))
                if lexer_rules[place].is_plain(lexer) && is_matched && label.is_none() =>
            {
                token.spelling = lexer_rules[place].pattern.clone();
                declarations[place] = Some(None);
            }
            Some((_, place)) => {
                token.spelling = word(name);
                let label = label.map(|it| format!("#[name = {it:?}] ")).unwrap_or_default();
                declarations[place] = Some(Some(format!("{label}token {} =", token.spelling)));
            }
            None if !is_matched => token.spelling = word(name),
            None if lexer.is_none() && !name.contains(char::is_uppercase) => {
                (token.spelling, token.text) = (format!("{name:?}"), Some(name.to_owned()));
            }
            None => {
                token = Token {
                    spelling: word(name),
                    text: Some(name.into()),
                    is_stand_in: true,
                    label,
                }
            }
        }
        tokens.push(token);
    }
    let unused = |name: &Option<String>, word: &mut dyn FnMut(&str) -> String| {
        Some(name.as_ref().map_or("skip".to_owned(), |name| format!("token {} =", word(name))))
    };
    let declarations = declarations.into_iter().zip(lexer_rules);
    let declarations =
        declarations.map(|(it, rule)| it.unwrap_or_else(|| unused(&rule.name, &mut word)));
    Spellings { tokens, rules, declarations: declarations.collect() }
}

impl<'a> Import<'a> {
    pub fn grmtools(&self) -> Option<&'a Grmtools> {
        self.details()?.grmtools.as_ref()
    }

    pub fn rule_type(&self, rule: RuleId) -> Option<&'a str> {
        let Grmtools { types, settings, .. } = self.grmtools()?;
        types.get(self.model.grammar.name(rule)).or(settings.get("%actiontype")).map(String::as_str)
    }

    /// The fields are those that the file declares, and the input if an action needs all of it.
    pub fn header(&self, actions: &[Option<Action>]) -> Header {
        let setting = |name: &str| self.grmtools()?.settings.get(name);
        let parameter =
            |(name, ty): (&str, &str)| Parameter { name: name.trim().into(), ty: ty.trim().into() };
        let input =
            actions.iter().flatten().any(|it| it.needs_input).then_some(("input", "&'input str"));
        let declared = setting("%parse-param").and_then(|it| it.split_once(':'));
        let generics = Code::of(setting("%parse-generics").map_or("", String::as_str));
        let mut header = Header::default();
        let mut at = 0;
        while generics.kind(at).is_some() {
            let end = generics.end(at, &[","], true);
            header.generics.push(generics.slice(at..end).to_owned());
            at = end + 1;
        }
        header.parameters = declared.into_iter().chain(input).map(parameter).collect();
        header
    }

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

    pub fn write_programs(&self, draft: &mut Draft<'a>, actions: &[Option<Action>]) {
        let Some(Grmtools { programs, dropped, .. }) = self.grmtools() else { return };
        let place = |offset| Place::new(self.source, offset);
        for range in dropped {
            let directive = &self.source.text[range.clone()];
            draft.note_at(
                place(range.start),
                format!("`{directive}` has no counterpart, and is left out."),
            );
        }
        if actions.iter().flatten().any(|action| action.needs_input) {
            draft.advise("Set the parser's field `input` to the text that it parses. It stands in for `$lexer`.");
        }
        if actions.iter().flatten().any(|action| action.has_lexeme) {
            draft.blank_line();
            draft.line(LEXEME);
        }
        let code = Code::of(self.source.text[programs.clone()].trim());
        let start = programs.end - self.source.text[programs.clone()].trim_start().len();
        let imports = code.find("use").filter(|&at| CRATES.contains(&code.get(at + 1))).map(|at| {
            let tokens = at..code.end(at, &[";"], false) + 1;
            let has_span = tokens.clone().any(|it| code.get(it) == "Span");
            let note =
                "This import is left out, but for `Span`, whose `start` and `end` are now fields.";
            draft.note_at(place(start + code.range(at).start), note);
            (tokens, if has_span { "use sentential::Span;" } else { "" }.to_owned())
        });
        let text = code.edited(Vec::from_iter(imports));
        if !text.trim().is_empty() {
            draft.blank_line();
            draft.line(text.trim());
        }
        let mut offset = 0;
        for line in self.source.text.split_inclusive('\n') {
            let has = |name: &&str| line.contains(&format!("{name}::"));
            let is_foreign = CRATES.iter().any(has) || line.contains("DefaultLexeme");
            if is_foreign && !line.trim_start().starts_with("use ") {
                draft.note_at(place(offset), "This still refers to grmtools' crates.");
            }
            offset += line.len();
        }
    }
}

/// Replaces each `$lexer.span_str(span)`: by a token's text if the span can only be that token's,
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
        let near = places(&Code::of(code.slice(at + 3..end)));
        let (opener, closer) = match if near.is_empty() { places(&code) } else { near }[..] {
            [place] if matches!(symbols.get(place), Some(Symbol::Token(_))) => {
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
        let last = end - 1 - usize::from(code.follows(end - 1, ","));
        edits.extend([(at..at + 4, opener.to_owned()), (last..end, closer)]);
    }
    edits.sort_by_key(|edit| edit.0.start);
    code.edited(edits)
}
