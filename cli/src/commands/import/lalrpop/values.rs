//! Makes each symbol give the value that it has in LALRPOP.
//!
//! There, `<>` selects the values of a group, and any token has one. In `grammar!` a group gives
//! all but its literals, and an `extern` token only the value that it declares.

use super::tokens::Tokens;
use super::tree::{Arm, Choice, File, Origin, Part, Rule, Symbol, selected};
use crate::text::Names;
use indexmap::IndexMap;
use std::collections::HashSet;

/// What the actions need the value of.
#[derive(Default)]
pub struct Needs {
    pub symbols: HashSet<Symbol>,
    /// Each as its macro and its place.
    parameters: HashSet<(String, usize)>,
}

impl Needs {
    pub fn of(file: &File) -> Self {
        let (mut needs, mut needed) = (Self::default(), Vec::new());
        let mut calls = Vec::new();
        for rule in &file.rules {
            for arm in &rule.arms {
                needed.extend(arm.needed(rule).into_iter().map(|it| (rule, &arm.parts[it].symbol)));
                arm.clone().visit(&mut |symbol| {
                    if matches!(symbol, Symbol::Rule(_, arguments) if !arguments.is_empty()) {
                        calls.push((rule, symbol.clone()));
                    }
                });
            }
        }
        needed.into_iter().for_each(|(rule, symbol)| needs.add(rule, symbol));
        loop {
            let known = needs.parameters.len();
            for (rule, call) in &calls {
                let Symbol::Rule(name, arguments) = call else { continue };
                for (place, argument) in arguments.iter().enumerate() {
                    if needs.parameters.contains(&(name.clone(), place)) {
                        needs.add(rule, argument);
                    }
                }
            }
            if needs.parameters.len() == known {
                return needs;
            }
        }
    }

    fn add(&mut self, rule: &Rule, symbol: &Symbol) {
        self.symbols.insert(symbol.clone());
        match symbol {
            Symbol::Parameter(name) => {
                let place = rule.parameters.iter().position(|it| it == name);
                self.parameters.extend(place.map(|place| (rule.name.clone(), place)));
            }
            Symbol::Group(parts) => {
                selected(parts).into_iter().for_each(|it| self.add(rule, &parts[it].symbol));
            }
            Symbol::Repeat(item, _) => self.add(rule, item),
            _ => {}
        }
    }
}

/// Whether `grammar!` would give just the selected values of these parts by itself.
pub fn is_default(parts: &[Part], tokens: &Tokens) -> bool {
    let gives = |symbol: &Symbol| !symbol.is_location() && !tokens.is_literal(symbol);
    let has_nothing =
        parts.len() > 1 && parts.iter().any(|it| it.symbol == Symbol::Group(Vec::new()));
    !has_nothing
        && selected(parts).into_iter().eq((0..parts.len()).filter(|&it| gives(&parts[it].symbol)))
}

/// Turns each group that would give other values into a template such as `keep_2_of_3<A, B, C>`.
/// Equal groups are treated alike, or two lists that LALRPOP shares could conflict.
pub fn keep(file: &mut File, tokens: &Tokens, needs: &Needs) {
    let mut keeper = Keeper { tokens, needs, names: Names::default(), templates: IndexMap::new() };
    file.rules.iter().for_each(|rule| _ = keeper.names.claim(&rule.name));
    for arm in file.rules.iter_mut().flat_map(|rule| &mut rule.arms) {
        keeper.parts(&mut arm.parts);
    }
    file.rules.extend(keeper.templates.into_values());
}

struct Keeper<'a> {
    tokens: &'a Tokens,
    needs: &'a Needs,
    names: Names,
    /// By their one arm.
    templates: IndexMap<Vec<Part>, Rule>,
}

impl Keeper<'_> {
    fn parts(&mut self, parts: &mut [Part]) {
        let symbols = parts.iter_mut().map(|part| &mut part.symbol);
        symbols.filter(|symbol| !symbol.is_location()).for_each(|symbol| self.symbol(symbol));
    }

    fn symbol(&mut self, symbol: &mut Symbol) {
        let is_needed = self.needs.symbols.contains(symbol);
        match symbol {
            Symbol::Start | Symbol::End => *symbol = self.call(vec![Part::plain(symbol.clone())]),
            Symbol::Repeat(item, _) => self.symbol(item),
            Symbol::Rule(name, arguments) => {
                for (place, argument) in arguments.iter_mut().enumerate() {
                    self.symbol(argument);
                    if self.needs.parameters.contains(&(name.clone(), place)) {
                        self.expose(argument);
                    }
                }
            }
            Symbol::Group(parts) => {
                self.parts(parts);
                if is_needed && !is_default(parts, self.tokens) {
                    *symbol = self.call(std::mem::take(parts));
                }
            }
            _ => {}
        }
    }

    /// A template leaves out an argument that is a bare literal, but not one in parentheses.
    fn expose(&self, argument: &mut Symbol) {
        if self.tokens.is_literal(argument) {
            *argument = Symbol::Group(vec![Part::plain(argument.clone())]);
        }
    }

    fn call(&mut self, mut parts: Vec<Part>) -> Symbol {
        let (kept, mut parameters, mut arguments) = (selected(&parts), Vec::new(), Vec::new());
        for (place, part) in parts.iter_mut().enumerate() {
            part.choice = if kept.contains(&place) { Choice::Chosen } else { Choice::Plain };
            if !part.symbol.is_location() {
                let parameter = format!("T{}", place + 1);
                parameters.push(parameter.clone());
                let mut argument =
                    std::mem::replace(&mut part.symbol, Symbol::Parameter(parameter));
                if kept.contains(&place) {
                    self.expose(&mut argument);
                }
                arguments.push(argument);
            }
        }
        let template = self.templates.entry(parts.clone()).or_insert_with(|| {
            let word = |&place: &usize| match parts[place].symbol {
                Symbol::Start => "_start".to_owned(),
                Symbol::End => "_end".to_owned(),
                _ => format!("_{}", place + 1),
            };
            let words: String = kept.iter().map(word).collect();
            Rule {
                origin: Origin { attributes: vec!["#[inline]".to_owned()], ..Origin::default() },
                name: self.names.claim(&format!("keep{words}_of_{}", parts.len())),
                parameters,
                arms: vec![Arm { parts, ..Arm::default() }],
                ..Rule::default()
            }
        });
        Symbol::Rule(template.name.clone(), arguments)
    }
}
