//! The tokens, types and programs of a grmtools file.

use super::Import;
use super::actions::Action;
use super::lrlex::Lexer;
use super::names::{Spellings, Token};
use crate::commands::import::code::Code;
use crate::commands::import::draft::{Draft, Place};
use crate::commands::import::header::{Header, Parameter};
use crate::commands::import::spelling::{identifier, snake_case};
use crate::read::bison::{Details, Grmtools};
use crate::text::{Names, as_word};
use sentential_core::grammar::{Grammar, RuleId};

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

    pub fn write_programs(&self, draft: &mut Draft<'a>, actions: &[Option<Action>]) {
        let Some(Grmtools { programs, .. }) = self.grmtools() else { return };
        let place = |offset| Place::new(self.source, offset);
        if actions.iter().flatten().any(|action| action.needs_input) {
            draft.advise("Set the field `input` to the text that is parsed, for `$lexer`.");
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
