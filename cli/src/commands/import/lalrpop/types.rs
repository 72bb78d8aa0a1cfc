//! The types that LALRPOP infers, and `grammar!` wants written.

use super::tree::{Fault, File, Part, Symbol, Terminal, selected, tuple};
use crate::commands::import::code::Code;
use std::collections::HashMap;

/// A longer type is not inferred, as each rule can double the length.
const MAX_BYTES: usize = 10_000;

const SPAN: &str = "sentential::Span";

pub fn of_terminal(file: &File, terminal: &Terminal) -> String {
    let Some(token_type) = &file.token_type else { return "&'input str".to_owned() };
    match file.conversions.iter().find(|it| it.terminal == *terminal && !it.payload.is_empty()) {
        Some(token) => tuple(&Vec::from_iter(token.payload.iter().map(|it| it.1.clone()))),
        None => token_type.clone(),
    }
}

/// Where the path to the item of `lalrpop_util` at `at` begins.
pub fn path_start(code: &Code, at: usize) -> usize {
    let prefixes = [": : lalrpop_util : :", "lalrpop_util : :"];
    let prefix = prefixes.into_iter().find(|prefix| code.follows(at, prefix));
    at - prefix.map_or(0, |prefix| prefix.split(' ').count())
}

/// `ty` with `Span`, the value of `error`, for each `ErrorRecovery`, the value of `!`.
pub fn without_recovery(ty: &str) -> String {
    let code = Code::of(ty);
    code.edited(
        code.find("ErrorRecovery <")
            .map(|at| (path_start(&code, at)..code.end(at + 2, &[], true) + 1, SPAN.to_owned())),
    )
}

/// Gives each rule without a type that of an arm without an action.
pub fn infer(file: &mut File) -> Result<(), Fault> {
    let places = file.rules.iter().map(|rule| rule.name.clone()).zip(0..).collect();
    let mut pending =
        Vec::from_iter((0..file.rules.len()).filter(|&it| file.rules[it].ty.is_none()));
    while let Some(&first) = pending.first() {
        let before = pending.len();
        pending.retain(|&place| {
            let inference = Inference { file, places: &places };
            let mut arms = file.rules[place].arms.iter().filter(|arm| arm.action.is_none());
            file.rules[place].ty = arms.find_map(|arm| inference.sequence(&arm.parts));
            file.rules[place].ty.is_none()
        });
        if pending.len() == before {
            let rule = &file.rules[first];
            return Err((rule.origin.range.clone(), format!("`{}` needs a type", rule.name)));
        }
    }
    Ok(())
}

struct Inference<'a> {
    file: &'a File,
    /// Of the rules, by name.
    places: &'a HashMap<String, usize>,
}

impl Inference<'_> {
    fn sequence(&self, parts: &[Part]) -> Option<String> {
        let types = selected(parts).into_iter().map(|place| self.symbol(&parts[place].symbol));
        Some(tuple(&types.collect::<Option<Vec<_>>>()?))
    }

    fn symbol(&self, symbol: &Symbol) -> Option<String> {
        let ty = match symbol {
            Symbol::Terminal(terminal) => of_terminal(self.file, terminal),
            Symbol::Parameter(name) => name.clone(),
            Symbol::Group(parts) => self.sequence(parts)?,
            Symbol::Repeat(item, '?') => format!("Option<{}>", self.symbol(item)?),
            Symbol::Repeat(item, _) => format!("Vec<{}>", self.symbol(item)?),
            Symbol::Start | Symbol::End => {
                self.file.location_type.clone().unwrap_or("usize".into())
            }
            Symbol::Error => SPAN.to_owned(),
            Symbol::Rule(name, arguments) => {
                let rule = &self.file.rules[*self.places.get(name)?];
                let ty = Code::of(rule.ty.as_ref()?);
                let pairs = rule.parameters.iter().zip(arguments).filter(|it| ty.mentions(it.0));
                let pairs = pairs.map(|(name, it)| Some((name.as_str(), self.symbol(it)?)));
                ty.substituted(&pairs.collect::<Option<Vec<_>>>()?)
            }
        };
        (ty.len() <= MAX_BYTES).then_some(ty)
    }
}
