//! Makes the grammar that Bison would: mid-rule actions become rules, and useless rules go.

use super::parse::{Alternative, Element, File};
use super::symbols::Symbols;
use super::{Details, Marks, TokenNames};
use crate::read::written::{Arm, Term, Written};
use crate::read::{Findings, Format, Model};
use crate::source::Source;
use sentential_core::analysis::Analysis;
use sentential_core::diagnostic::Diagnostic;
use sentential_core::diagnostic::origins::{RuleKind, RuleOrigin};
use sentential_core::grammar::{Grammar, ProductionId, RuleId, Symbol};
use sentential_core::machine::options::{Algorithm, ExpectedConflicts};
use std::ops::Range;

pub fn lower(source: &Source, file: &File, findings: &mut Findings) -> Option<Model> {
    let symbols = Symbols::collect(&source.text, file, findings);
    if findings.has_errors() {
        return None;
    }
    let algorithm = if file.grmtools.is_some() { Algorithm::Ielr } else { Algorithm::Lalr };
    let mut lowering = Lowering {
        model: Model::new(source, algorithm),
        details: Details {
            is_glr: file.is_glr,
            ignored: file.ignored.clone(),
            grmtools: file.grmtools.clone(),
            ..Details::default()
        },
        symbols: &symbols,
        findings,
    };
    lowering.add_symbols(&source.text);
    for alternative in &file.alternatives {
        lowering.add_alternative(alternative, file.no_default_precedence);
    }
    lowering.add_options(file);
    lowering.drop_useless()?;
    lowering.model.written = written(&lowering.model);
    Some(Model { format: Format::Bison(Box::new(lowering.details)), ..lowering.model })
}

struct Lowering<'a> {
    model: Model,
    details: Details,
    symbols: &'a Symbols,
    findings: &'a mut Findings,
}

impl Lowering<'_> {
    fn add_symbols(&mut self, text: &str) {
        self.details.tokens.push(TokenNames::default());
        for token in &self.symbols.tokens {
            let written = token.first_use.as_ref().unwrap_or(&token.declaration);
            let name = &text[written.clone()];
            let names = &token.names;
            let literal = names.literal.as_deref().or(names.alias.as_deref());
            let site = self.findings.site(token.declaration.clone());
            let id = self.model.add_token(name, literal.unwrap_or(name), site);
            self.model.grammar.set_precedence(id, token.precedence);
            let words = [&names.name, &names.literal, &names.alias].into_iter().flatten();
            self.model.words.extend(words.map(|word| (word.clone(), id)));
            self.details.tokens.push(names.clone());
            if names.name.as_deref() == Some("error") {
                self.model.vocabulary.error_token = Some(id);
            }
            if names.is_end && token.first_use.is_some() {
                let message = format!("`{name}` is the end of input, but is read as a plain token");
                let warning = Diagnostic::warning(self.findings.site(written.clone()), message);
                self.findings.push(warning.note("a start rule is always followed by the end"));
            }
        }
        for range in self.symbols.rules.values() {
            self.model.add_rule(&text[range.clone()], self.findings.site(range.clone()));
        }
    }

    fn add_alternative(&mut self, alternative: &Alternative, no_default_precedence: bool) {
        let (elements, action) = match alternative.elements.split_last() {
            Some((Element::Action(action), before)) => (before, Some(action.clone())),
            _ => (alternative.elements.as_slice(), None),
        };
        let mut body = Vec::new();
        for element in elements {
            body.extend(match element {
                Element::Symbol(mention) => self.symbols.symbol(mention),
                Element::Action(action) => Some(self.add_mid_rule(action).into()),
            });
        }
        let Some(rule) = self.symbols.rule(&alternative.rule) else { return };
        let site = self.findings.site(alternative.range.clone());
        let production = self.model.add_production(rule, body, site);
        self.details.productions.push(Marks { action, ..alternative.marks.clone() });
        if let Some((weight, _)) = alternative.marks.dprec {
            self.model.grammar.set_weight(production, weight);
        }
        let token = alternative.precedence.as_ref().and_then(|token| self.symbols.token(token));
        if token.is_some() || no_default_precedence {
            self.model.grammar.set_precedence_token(production, token);
        }
    }

    fn add_mid_rule(&mut self, action: &Range<usize>) -> RuleId {
        let number = self.model.grammar.rules().len() - self.symbols.rules.len() + 1;
        let site = self.findings.site(action.clone());
        let rule = self.model.add_rule(&format!("$@{number}"), site);
        self.model.add_production(rule, Vec::new(), site);
        self.details.productions.push(Marks { action: Some(action.clone()), ..Marks::default() });
        rule
    }

    fn add_options(&mut self, file: &File) {
        let first = [file.alternatives[0].rule.clone()];
        let starts = if file.starts.is_empty() { &first } else { file.starts.as_slice() };
        for start in starts.iter().filter_map(|start| self.symbols.rule(start)) {
            self.model.grammar.add_start(start);
        }
        let options = &mut self.model.options;
        options.algorithm_site = self.findings.site(starts[0].range.clone());
        if let Some((algorithm, range)) = &file.algorithm {
            options.algorithm = *algorithm;
            options.algorithm_site = self.findings.site(range.clone());
        }
        if let Some(([shift_reduce, reduce_reduce], range)) = file.expected.clone() {
            let site = self.findings.site(range);
            options.conflicts = Some(ExpectedConflicts { site, shift_reduce, reduce_reduce });
        }
    }

    /// Bison counts states and conflicts without the useless rules. `None` if a start is one.
    fn drop_useless(&mut self) -> Option<()> {
        let old = &self.model.grammar;
        let analysis = Analysis::new(old);
        let is_useful = useful_rules(old, &analysis);
        for rule in old.rules() {
            let (site, name) = (self.model.origins.rules[rule.index()].site, old.name(rule));
            let is_mid_rule = rule.index() >= self.symbols.rules.len();
            self.findings.push(match (analysis.productive(rule), old.starts().contains(&rule)) {
                (false, true) => {
                    Diagnostic::error(site, format!("the start rule `{name}` derives no sentence"))
                }
                (false, false) => Diagnostic::warning(
                    site,
                    format!(
                        "`{name}` derives no sentence, so it is left out with all that uses it"
                    ),
                ),
                _ if is_useful[rule.index()] || is_mid_rule => continue,
                _ => {
                    Diagnostic::warning(site, format!("`{name}` is never used, so it is left out"))
                }
            });
        }
        if self.findings.has_errors() {
            return None;
        }
        let keep = |&production: &ProductionId| {
            is_useful[old.production(production).rule.index()]
                && analysis.production_is_productive(production)
        };
        let productions: Vec<ProductionId> = old.productions().filter(keep).collect();
        self.keep_only(&is_useful, &productions);
        Some(())
    }

    fn keep_only(&mut self, is_kept: &[bool], productions: &[ProductionId]) {
        let old = std::mem::take(&mut self.model.grammar);
        let (grammar, origins) = (&mut self.model.grammar, &mut self.model.origins);
        for token in old.tokens().skip(1) {
            grammar.add_token(old.name(token));
            grammar.set_precedence(token, old.precedence(token));
        }
        let mut new_ids = vec![RuleId::new(0); is_kept.len()];
        let old_origins = std::mem::take(&mut origins.rules);
        for rule in old.rules().filter(|rule| is_kept[rule.index()]) {
            new_ids[rule.index()] = grammar.add_rule(old.name(rule));
            let site = old_origins[rule.index()].site;
            origins.rules.push(RuleOrigin { site, kind: RuleKind::Named });
        }
        old.starts().iter().for_each(|start| grammar.add_start(new_ids[start.index()]));
        for production in productions.iter().map(|&id| old.production(id)) {
            let symbols = production.symbols.iter().map(|&symbol| match symbol {
                Symbol::Rule(rule) => Symbol::Rule(new_ids[rule.index()]),
                token => token,
            });
            let id = grammar.add_production(new_ids[production.rule.index()], symbols);
            grammar.set_precedence_token(id, production.precedence_token);
            grammar.set_weight(id, production.weight);
        }
        let kept = || productions.iter().map(|id| id.index());
        origins.productions = kept().map(|index| origins.productions[index].clone()).collect();
        self.details.productions =
            kept().map(|index| self.details.productions[index].clone()).collect();
    }
}

/// The rules without their mid-rule actions, whose own rules come last.
fn written(Model { grammar, origins, .. }: &Model) -> Written {
    let is_written = |symbol: Symbol| !grammar.name(symbol).starts_with("$@");
    let arm = |&id: &ProductionId| {
        let symbols = grammar.production(id).symbols.iter().copied().filter(|&it| is_written(it));
        Arm::new(symbols.map(Term::Symbol).collect(), origins.productions[id.index()].site)
    };
    let rules = grammar.rules().filter(|&rule| is_written(rule.into()));
    Written {
        rules: rules.map(|rule| grammar.alternatives(rule).iter().map(arm).collect()).collect(),
    }
}

/// For each rule, whether a start reaches it through productions that derive a sentence.
fn useful_rules(grammar: &Grammar, analysis: &Analysis) -> Vec<bool> {
    let mut is_useful = vec![false; grammar.rules().len()];
    let mut pending: Vec<Symbol> = grammar.starts().iter().map(|&start| start.into()).collect();
    while let Some(symbol) = pending.pop() {
        if let Symbol::Rule(rule) = symbol
            && !std::mem::replace(&mut is_useful[rule.index()], true)
        {
            let productions = grammar.alternatives(rule).iter();
            for &production in productions.filter(|&&id| analysis.production_is_productive(id)) {
                pending.extend(&grammar.production(production).symbols);
            }
        }
    }
    is_useful
}
