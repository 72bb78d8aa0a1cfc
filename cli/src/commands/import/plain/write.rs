//! The text of the imported grammar.

use super::actions::Action;
use super::{Import, last_token};
use crate::commands::import::draft::{ARM, Draft, ITEM};
use crate::commands::import::header::Settings;
use crate::read::Format;
use crate::read::bnf::Spelling;
use sentential_core::grammar::{Associativity, ProductionId, RuleId, TokenId};
use std::collections::BTreeMap;
use std::ops::Range;

impl<'a> Import<'a> {
    pub fn write(&self, settings: Settings) -> Draft<'a> {
        let (grammar, mut draft) = (&self.model.grammar, Draft::new(self.source));
        let actions = Vec::from_iter(grammar.productions().map(|id| self.action(id)));
        self.advise(&mut draft, &actions);
        let algorithm = Some(self.model.options.algorithm);
        self.header(&actions).write(
            &mut draft,
            &self.model.name,
            Settings { algorithm, ..settings },
        );
        self.write_tokens(&mut draft);
        self.write_precedences(&mut draft);
        if let Format::Bnf(_) = self.model.format {
            for (rule, arms) in grammar.rules().zip(&self.model.written.rules) {
                self.write_rule(&mut draft, rule, |draft| {
                    arms.iter().for_each(|arm| self.write_written_arm(draft, arm));
                });
            }
        } else {
            let mut rules: Vec<RuleId> = grammar.rules().collect();
            rules.sort_by_key(|&rule| grammar.alternatives(rule)[0]);
            for rule in rules {
                self.write_rule(&mut draft, rule, |draft| {
                    for &id in grammar.alternatives(rule) {
                        self.write_arm(draft, id, actions[id.index()].as_ref());
                    }
                });
            }
        }
        draft.line("}");
        self.write_programs(&mut draft, &actions);
        draft
    }

    fn write_tokens(&self, draft: &mut Draft<'a>) {
        let tokens = &self.spellings.tokens;
        match self.lexer {
            Some(lexer) => lexer.write(draft, |rule| self.spellings.declarations[rule].clone()),
            None => {
                let blanks: String =
                    " \t\r\n".chars().filter(|&it| !self.begins_token(it)).collect();
                if !blanks.is_empty() {
                    draft.line(format!("{ITEM}skip r\"[{}]+\";", blanks.escape_default()));
                }
            }
        }
        for (token, origin) in
            tokens.iter().zip(&self.model.origins.tokens).filter(|it| it.0.is_stand_in)
        {
            draft.move_to(self.place(origin.site));
            if let Some(label) = &token.label {
                draft.line(format!("{ITEM}#[name = {label:?}]"));
            }
            let text = token.text.as_deref().unwrap_or_default();
            draft.line(format!("{ITEM}token {} = {text:?};", token.spelling));
        }
    }

    fn begins_token(&self, blank: char) -> bool {
        let is_in = |token: &Spelling| match token {
            Spelling::Class(class) => {
                regex::Regex::new(class).is_ok_and(|it| it.is_match(&blank.to_string()))
            }
            _ => false,
        };
        self.spellings
            .tokens
            .iter()
            .flat_map(|token| &token.text)
            .any(|text| text.starts_with(blank))
            || matches!(&self.model.format, Format::Bnf(details) if details.tokens.iter().any(is_in))
    }

    fn write_precedences(&self, draft: &mut Draft) {
        let grammar = &self.model.grammar;
        let mut levels: BTreeMap<u32, (Associativity, Vec<TokenId>)> = BTreeMap::new();
        for token in grammar.tokens() {
            if let Some(precedence) = grammar.precedence(token) {
                let level = levels
                    .entry(precedence.level)
                    .or_insert((precedence.associativity, Vec::new()));
                level.1.push(token);
            }
        }
        draft.blank_line();
        for (associativity, tokens) in levels.into_values() {
            if tokens.iter().any(|&token| !self.deciding.contains(token)) {
                draft.line(format!("{ITEM}#[allow(unused)]"));
            }
            let mut words = vec![match associativity {
                Associativity::Left => "left",
                Associativity::Right => "right",
                Associativity::NonAssoc => "nonassoc",
                _ => "precedence",
            }];
            words.extend(tokens.iter().map(|&token| self.spellings.of(token)));
            draft.words(ITEM, &words, ";");
        }
    }

    fn write_rule(&self, draft: &mut Draft<'a>, rule: RuleId, arms: impl FnOnce(&mut Draft<'a>)) {
        let visibility = if self.model.grammar.starts().contains(&rule) { "pub " } else { "" };
        let ty = self.rule_type(rule).filter(|ty| *ty != "()");
        let ty = ty.map(|ty| format!(" -> {ty}")).unwrap_or_default();
        draft.blank_line();
        draft.move_to(self.place(self.model.origins.rules[rule.index()].site));
        draft.line(format!("{ITEM}{visibility}rule {}{ty} {{", self.spellings.of(rule)));
        arms(draft);
        draft.line(format!("{ITEM}}}"));
    }

    fn write_arm(&self, draft: &mut Draft<'a>, id: ProductionId, action: Option<&Action>) {
        let grammar = &self.model.grammar;
        draft.move_to(self.place_of(id));
        let original = self.details().and_then(|it| it.productions[id.index()].action.as_ref());
        if let Some(range) = original.filter(|_| action.is_none()) {
            self.write_comment(draft, range);
        }
        if action.is_some_and(|action| action.has_lexer) {
            draft.note("Of `$lexer`, only `span_str` is carried over.");
        }
        let production = grammar.production(id);
        let precedence =
            production.precedence_token.filter(|&token| Some(token) != last_token(grammar, id));
        let attribute = precedence.map(|token| format!("#[prec({})]", self.spellings.of(token)));
        let whole = action.and_then(|action| action.whole.as_ref()).map(|name| format!("@{name}"));
        let mut words = Vec::from_iter([attribute, self.weight(id), whole].into_iter().flatten());
        for (place, &symbol) in production.symbols.iter().enumerate() {
            words.push(match action.map_or("", |action| &action.bindings[place]) {
                "" => self.spellings.of(symbol).to_owned(),
                binding => format!("{binding}:{}", self.spellings.of(symbol)),
            });
        }
        words.extend(production.symbols.is_empty().then(|| "()".to_owned()));
        draft.arm(&words, action.map(|action| action.code.as_str()));
    }

    fn write_comment(&self, draft: &mut Draft, action: &Range<usize>) {
        let code = self.source.text[action.clone()].replace('\t', "        ");
        let indentation = |line: &str| line.len() - line.trim_start_matches(' ').len();
        let later_lines = code.lines().skip(1).filter(|line| !line.trim().is_empty());
        let margin = later_lines.map(indentation).min().unwrap_or(0);
        code.lines().for_each(|line| draft.comment(ARM, &line[margin.min(indentation(line))..]));
    }
}
